// Runs loops, and leaves those that would never end or that only pass time.
import type { Expression, Statement, StatementOf } from '../syntax/ast';
import { usedAt } from '../syntax/places';
import { loopBlindly, skipLoop } from './branches';
import { decay } from './convert';
import { isBusEvent } from './events';
import type { Completion, Machine } from './machine';
import { elementOf, ENDLESS, newCell } from './memory';
import { conditionOf } from './operators';
import { innerScope } from './scopes';
import { number, unknown, type Cell, type Scope, type Unknown, type Value } from './values';

/** A loop that works this long without a step only passes time, or fills a buffer. */
const QUIET_STEPS = 60_000;
/** The libraries are asked after this many rounds, and again each time that the count doubles. */
const FIRST_ASKED = 32;

function canLeave(node: Statement | undefined, byBreak: boolean): boolean {
  switch (node?.kind) {
    case 'break':
      return byBreak;
    case 'return':
    case 'goto':
      return true;
    case 'block':
    case 'switch':
      return node.statements.some((each) => canLeave(each, byBreak && node.kind === 'block'));
    case 'if':
      return canLeave(node.whenTrue, byBreak) || canLeave(node.whenFalse, byBreak);
    case 'loop':
    case 'each':
      return canLeave(node.body, false);
    default:
      return false;
  }
}

function isAlwaysTrue(condition: Expression | undefined): boolean {
  if (condition?.kind === 'number') return condition.text !== '0';
  return !condition || (condition.kind === 'name' && condition.name === 'true');
}

export function executeLoop(machine: Machine, node: StatementOf<'loop'>, scope: Scope): Completion {
  const { frame, events } = machine;
  const at = usedAt(node.condition ?? node);
  const test = (): Value => {
    if (node.test) machine.execute(node.test, scope);
    return node.condition ? decay(machine.evaluate(node.condition, scope)) : number(1);
  };
  const round = (): Completion => {
    const completion = machine.execute(node.body, scope);
    if (completion && completion.kind !== 'continue') return completion;
    if (node.update) machine.evaluate(node.update, scope);
    return undefined;
  };
  const wholeRound = (): Completion => {
    const completion = round();
    if (!completion) test();
    return completion;
  };
  // A program's main loop never ends. One round shows what it does.
  if (isAlwaysTrue(node.condition) && !canLeave(node.body, true))
    return round() ?? { kind: 'halt', at, within: frame.call?.name ?? '' };

  const since = events.length;
  const doubts = machine.doubts.length;
  const outerBreak = frame.maybeBroke;
  let lastActive = { steps: machine.steps, events: since };
  frame.maybeBroke = undefined;
  machine.openLoops++;
  try {
    for (let count = 0, askAt = FIRST_ASKED; ; count++) {
      const condition = frame.maybeBroke ?? (count === 0 && node.runsFirst ? number(1) : test());
      const truth = frame.maybeBroke ? undefined : conditionOf(condition);
      if (truth === undefined) return skipLoop(machine, condition as Unknown, at, wholeRound);
      if (!truth) return undefined;
      const completion = round();
      if (completion) return completion.kind === 'break' ? undefined : completion;

      if (events.length > lastActive.events)
        lastActive = { steps: machine.steps, events: events.length };
      if (machine.steps - lastActive.steps > QUIET_STEPS) return abandon(machine, node, wholeRound);
      if (count < askAt || events.length === since) continue;
      askAt = count * 2;
      // A library may look through all events for its answer.
      machine.spend(events.length * 2);
      if (machine.program.libraries.some((library) => library.leavesLoop?.(machine, since))) {
        const condition = unknown('a loop that draws was cut short', at);
        loopBlindly(machine, { condition, at }, wholeRound);
        return undefined;
      }
    }
  } finally {
    machine.openLoops--;
    frame.maybeBroke = outerBreak;
    if (!canLeave(node.body, false)) machine.doubts.splice(doubts);
  }
}

function abandon(machine: Machine, node: StatementOf<'loop'>, round: () => Completion): Completion {
  const at = usedAt(node.condition ?? node);
  const before = machine.events.length;
  skipLoop(machine, unknown('a long loop was not followed to its end', at), at, round);
  if (machine.events.slice(before).some(isBusEvent)) return undefined;
  const why = `This loop was left after ${QUIET_STEPS.toLocaleString('en-US')} operations that send nothing, and how long it takes is not known.`;
  machine.emit({ kind: 'unknown', why, call: { at, caller: machine.frame.call } });
  return undefined;
}

export function executeEach(machine: Machine, node: StatementOf<'each'>, outer: Scope): Completion {
  const range = machine.evaluate(node.range, outer);
  const type = machine.resolve(node.variable.type, outer);
  const roundWith = (element: Cell): Completion => {
    const scope = innerScope(outer);
    const cell = type.kind === 'reference' ? element : newCell(type, number(0), node.variable.name);
    if (cell !== element) machine.store(cell, element.value);
    scope.names.set(node.variable.name, cell);
    return machine.execute(node.body, scope);
  };
  if (range.kind !== 'array' || range.length === ENDLESS) {
    const cause =
      range.kind === 'unknown' ? range : unknown('what the loop runs over is not known');
    return skipLoop(machine, cause, usedAt(node.range), () => roundWith(newCell(type, cause)));
  }
  for (let index = 0; index < range.length; index++) {
    const completion = roundWith(elementOf(range, index));
    if (completion?.kind === 'break') break;
    if (completion && completion.kind !== 'continue') return completion;
  }
  return undefined;
}
