// Branches and loops whose condition is not known. Each way is tried and undone. What the ways
// disagree on becomes unknown, and if one of them sends or waits, so does the step.
import type { Location } from '../../../model/source';
import { mayReachPanel, startsWithData } from '../../bus/doubt';
import { isBusEvent } from './events';
import type { Completion, Doubt, Machine, Trial, Way } from './machine';
import { blankValue } from './memory';
import { following } from './operators';
import { datumOf, namesOf } from './origins';
import type { Cell, Unknown, Value } from './values';

const FAILURE_LABEL = /err|fail|bail|abort|free|clean|undo|unlock|disable|off/i;
const FAILURE_NAME = /^E[A-Z]{2,}$|ERR|FAIL|INVALID|TIMEOUT/i;

export function doubtEvent(
  machine: Machine,
  { condition, at }: Doubt,
  maySend: boolean,
  mayContinue?: boolean,
): void {
  const why = `It depends on a value that is not known, as ${condition.why}.`;
  const { cell } = datumOf(condition, at);
  machine.emit({
    kind: 'unknown',
    why,
    maySend,
    mayContinue,
    cell,
    call: { at, caller: machine.frame.call },
  });
}

function isSame(a: Value | undefined, b: Value | undefined): boolean {
  if (a?.kind === 'number' && b?.kind === 'number') return a.value === b.value && a.big === b.big;
  if (a?.kind === 'pointer' && b?.kind === 'pointer') return a.cell === b.cell;
  return a === b;
}

/** The one value that all ways give, or an unknown. */
export function agreed(values: (Value | undefined)[], condition: Unknown): Value | undefined {
  const [first] = values;
  return values.every((value) => isSame(value, first)) ? first : following(condition);
}

export function forget(machine: Machine, cell: Cell, why: Unknown): void {
  const { value } = cell;
  if (value.kind === 'array')
    machine.store(cell, { ...value, cells: [], rest: why, view: undefined });
  else machine.store(cell, blankValue(value.kind === 'struct' ? value.type : cell.type, why));
}

function mergeWrites(machine: Machine, trials: Trial[], condition: Unknown): void {
  for (const cell of new Set(trials.flatMap((trial) => [...trial.writes.keys()]))) {
    const values = trials.map((trial) => trial.writes.get(cell) ?? cell.value);
    if (values.every((value) => isSame(value, values[0]))) machine.store(cell, values[0]!);
    else forget(machine, cell, condition);
  }
}

function reportSteps(machine: Machine, trials: Trial[], doubt: Doubt): void {
  const events = trials.flatMap((trial) => trial.events.filter(isBusEvent));
  const maySend = events.some(mayReachPanel);
  const mayContinue = trials.some((trial) => startsWithData(trial.events.filter(isBusEvent)));
  if (maySend || events.some(({ kind }) => kind !== 'pin'))
    doubtEvent(machine, doubt, maySend, mayContinue);
}

/** Code with a single exit only notes the error, as in `ret = BSP_ERROR_UNKNOWN_COMPONENT`. */
function onlyNotesFailure({ writes, events }: Trial): boolean {
  const [cell, value] = [...writes][0] ?? [];
  if (writes.size !== 1 || events.length > 0 || !/^(?:ret|res|err|stat)/.test(cell!.name))
    return false;
  return namesOf(value).some(
    (name) => /^[A-Z_]*(?:ERR|FAIL)[A-Z_]*$/.test(name) && !/NONE|NO_?ERR/.test(name),
  );
}

function isFailure(trial: Trial, condition: Unknown): boolean {
  const { completion } = trial;
  if (!completion) return onlyNotesFailure(trial);
  if (completion.kind === 'halt') return true;
  if (completion.kind === 'goto') return FAILURE_LABEL.test(completion.label);
  const value = completion.kind === 'return' ? completion.value : undefined;
  if (value?.kind === 'number') {
    if (value.value < 0 || FAILURE_NAME.test(value.names?.name ?? '')) return true;
    return condition.isOutcome === true && /^(?:false|NULL|nullptr)$/.test(value.names?.name ?? '');
  }
  if (value?.kind !== 'unknown') return false;
  const operand = value.from?.right ?? value;
  if (operand.kind === 'unknown' && FAILURE_NAME.test(operand.symbol ?? '')) return true;
  return condition.isOutcome === true && value.why === condition.why;
}

/** Notes that the program may have left here, and goes on as if it had not. */
function assumeStaying(machine: Machine, left: Trial, doubt: Doubt): void {
  const { completion } = left;
  const { condition } = doubt;
  if (completion?.kind === 'return')
    machine.frame.otherResults.push({ value: completion.value, condition });
  if (completion?.kind === 'break') machine.frame.maybeBroke = condition;
  for (const cell of left.writes.keys()) forget(machine, cell, condition);
  if (left.events.some(isBusEvent)) reportSteps(machine, [left], doubt);
  // A guard before anything has been done only says whether the sequence runs at all.
  else if (machine.events.some(isBusEvent)) machine.doubts.push(doubt);
}

/** Runs what can be run of ways between which `doubt.condition` chooses. */
export function chooseBlindly(machine: Machine, doubt: Doubt, all: Way[]): Completion {
  const guide = machine.program.libraries.find(({ waysToTry }) => waysToTry);
  const ways = guide?.waysToTry?.(machine, doubt, all) ?? all;
  if (ways.length === 1 && all.length > 1) return ways[0]!();
  const { condition } = doubt;
  const tried = ways.map((run) => ({ run, ...machine.attempt(run) }));
  const succeeding = tried.filter((trial) => !isFailure(trial, condition));
  const trials = succeeding.length > 0 ? succeeding : tried;
  if (trials.length === 1) return trials[0]!.run();

  const staying = trials.filter((trial) => trial.completion === undefined);
  const returning = trials.filter((trial) => trial.completion?.kind === 'return');
  const main = [staying, returning, trials.slice(0, 1)].find((group) => group.length > 0)!;
  for (const trial of trials) if (!main.includes(trial)) assumeStaying(machine, trial, doubt);
  if (main.length === 1) return main[0]!.run();
  mergeWrites(machine, main, condition);
  reportSteps(machine, main, doubt);
  if (main === staying) return undefined;
  const results = main.map(({ completion }) =>
    completion?.kind === 'return' ? completion.value : undefined,
  );
  return { kind: 'return', value: agreed(results, condition) };
}

/** The value of one of two expressions. */
export function evaluateBlindly(machine: Machine, doubt: Doubt, ways: (() => Value)[]): Value {
  const values: Value[] = [];
  const trials = ways.map((way) =>
    machine.attempt(() => {
      values.push(way());
      return undefined;
    }),
  );
  mergeWrites(machine, trials, doubt.condition);
  reportSteps(machine, trials, doubt);
  return agreed(values, doubt.condition) ?? following(doubt.condition);
}

const MOST_ROUNDS = 4;

/** Passes over a loop of unknown length: all that a round may change is unknown afterwards. */
export function loopBlindly(machine: Machine, doubt: Doubt, round: () => Completion): Trial[] {
  const forgotten = new Set<Cell>();
  const trials: Trial[] = [];
  for (let count = 0; count < MOST_ROUNDS; count++) {
    const trial = machine.attempt(round);
    trials.push(trial);
    const changed = [...trial.writes.keys()].filter((cell) => !forgotten.has(cell));
    const wasKnown = changed.some((cell) => cell.value.kind !== 'unknown');
    for (const cell of changed) {
      forgotten.add(cell);
      forget(machine, cell, doubt.condition);
    }
    if (!wasKnown) break;
  }
  return trials;
}

export function skipLoop(
  machine: Machine,
  condition: Unknown,
  at: Location,
  round: () => Completion,
): undefined {
  const doubt = { condition, at };
  const trials = loopBlindly(machine, doubt, round);
  for (const { completion } of trials) {
    if (completion?.kind === 'return')
      machine.frame.otherResults.push({ value: completion.value, condition });
  }
  reportSteps(machine, trials, doubt);
}
