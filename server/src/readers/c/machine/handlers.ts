// Hands a call whose body is not at hand to the libraries.
import { forget } from './branches';
import { PASS, type Handler, type Invocation, type Program } from './machine';
import { isReadOnly, nameOfPart } from './memory';
import {
  isScalar,
  lineageOf,
  number,
  unknown,
  type RecordType,
  type Argument,
  type Value,
} from './values';

const NO_MATCH = /(?:)/.exec('')!;
/** Longer names are no library's, and would only make the patterns slow. */
const LONGEST_NAME = 200;
/** In operations. */
const COST_OF_A_LOOK_UP = 12;

/** The names under which a call is looked up, the most exact first. */
export function keysOf(call: Invocation, classes: RecordType[] = []): string[] {
  const { name, self } = call;
  if (!self && classes.length === 0) return [name];
  if (!self) return [...classes.map((each) => `${each.name}::${name}`), name];
  const lineage = classes.length > 0 ? classes.flatMap(lineageOf) : lineageOf(self.type);
  const owners = [...lineage.map((each) => each.name), nameOfPart(self), '*'];
  return owners.filter((owner) => owner !== '').map((owner) => `${owner}::${name}`);
}

function run(handler: Handler, call: Invocation, match: RegExpExecArray): Value | undefined {
  const result = handler(call, match);
  if (result === PASS) return undefined;
  return typeof result === 'object' ? result : number(result ?? 0);
}

type PatternKind = 'patterns' | 'guesses' | 'whenSilent' | 'overrides';
type Match = [handler: Handler, match: RegExpExecArray];

const matchesByProgram = new WeakMap<Program, Record<PatternKind, Map<string, Match[]>>>();

/** A table's loop makes the same call hundreds of times, so each name is matched once. */
function matchesOf(program: Program, keys: string[], kind: PatternKind): Match[] {
  if (!matchesByProgram.has(program)) {
    const caches = {
      patterns: new Map(),
      guesses: new Map(),
      whenSilent: new Map(),
      overrides: new Map(),
    };
    matchesByProgram.set(program, caches);
  }
  const cache = matchesByProgram.get(program)![kind];
  const id = keys.length === 1 ? keys[0]! : keys.join(' ');
  const known = cache.get(id);
  if (known) return known;
  const matches: Match[] = [];
  cache.set(id, matches);
  for (const [pattern, handler] of program.libraries.flatMap((library) => library[kind] ?? [])) {
    for (const key of keys) {
      const match = pattern.exec(key);
      if (match) matches.push([handler, match]);
    }
  }
  return matches;
}

export function askPatterns(
  call: Invocation,
  keys: string[],
  kind: PatternKind,
): Value | undefined {
  if (call.name.length > LONGEST_NAME) return undefined;
  for (const [handler, match] of matchesOf(call.machine.program, keys, kind)) {
    const result = run(handler, call, match);
    if (result) return result;
  }
  return undefined;
}

/** Undefined if no library knows the call. */
export function askLibraries(call: Invocation, keys: string[]): Value | undefined {
  for (const key of keys) {
    for (const { calls } of call.machine.program.libraries) {
      const result =
        calls && Object.hasOwn(calls, key) ? run(calls[key]!, call, NO_MATCH) : undefined;
      if (result) return result;
    }
  }
  return askPatterns(call, keys, 'patterns');
}

/** What a call gives that is not followed. It may have written to what its arguments point to. */
export function outcomeOf(call: Invocation): Value {
  const why = `what \`${call.name}()\` gives is not known`;
  for (const argument of call.args) {
    if (argument.kind !== 'pointer' || !isScalar(argument.cell.value) || isReadOnly(argument.cell))
      continue;
    const { cell } = argument;
    const isBlankStruct = cell.type.kind === 'record' && cell.value.kind === 'number';
    const whole = cell.parent?.kind === 'array' ? cell.parent.owner : cell;
    if (whole && !isBlankStruct) forget(call.machine, whole, unknown(why, call.at));
  }
  return { ...unknown(why, call.at), isOutcome: true, written: call.expression };
}

const CHANGES_A_BIT =
  /(?:set|clr|clear|toggle|write)_?bits?$|bit_?(?:set|clr|clear|toggle)$|^[cs]bi$/i;
const SWAPS = /(?:^|_)swap(?:_|$)/i;

/** A macro, or a function that takes references, changes variables without being given pointers. */
function forgetChanged({ machine, name, at }: Invocation, args: Argument[]): void {
  if (args.length < 2 || args.some(({ value }) => value.kind === 'pointer')) return;
  const changed = SWAPS.test(name) ? args : args.slice(0, CHANGES_A_BIT.test(name) ? 1 : 0);
  for (const { cell } of changed) {
    if (cell && !isReadOnly(cell))
      forget(machine, cell, unknown(`what \`${name}()\` does to it is not known`, at));
  }
}

/** A call that nothing knows is an unknown step. */
export function callAbsent(call: Invocation, keys: string[], args: Argument[]): Value {
  call.machine.spend(COST_OF_A_LOOK_UP);
  const known = askLibraries(call, keys) ?? askPatterns(call, keys, 'guesses');
  if (known) return known;
  const callee = call.name === '' ? 'its callback' : `\`${call.name}()\``;
  call.machine.emit({ kind: 'unknown', why: `What ${callee} does is not known.`, call });
  forgetChanged(call, args);
  return outcomeOf(call);
}
