// Takes a program's own functions for commands and data at their word. It is tried where their
// bodies lead to no bytes, because they end in PIO or in a library that is not known.
import { guessFromName, mayWaitLong, senderKindOf } from '../bus/name-guesses';
import { guessedBytes } from './libraries/parts';
import type { Machine } from './machine';
import { fieldOf, textOf } from './syntax';
import type { Arguments, UserFunction } from './values';

/** A parameter that chooses between command and data, or that says how much is sent. */
const UNCLEAR = /(?:^|_)(?:dc|rs|is|type|mode|flag|delay|wait|len|length|size|count|n)(?:_|$)/i;

function namesCalledBy({ node }: UserFunction): string[] {
  const body = textOf(fieldOf(node, 'body') ?? node);
  return [...body.matchAll(/\b(\w+)\(/g)].map(([, name]) => name!);
}

/** False if the function is to be run. Only the innermost sender is replaced. */
export function sendByName(machine: Machine, callee: UserFunction, args: Arguments): boolean {
  const { name, owner, parameters } = callee;
  const kind = senderKindOf(name);
  const guessed = guessFromName(name);
  const isWide = guessed !== undefined && 'width' in guessed && guessed.width > 1;
  if (!kind || isWide || parameters.some((each) => UNCLEAR.test(each.name))) return false;
  const called = namesCalledBy(callee);
  if (called.some(senderKindOf)) return false;

  const { at } = args;
  const given = [...args.positional.slice(owner ? 1 : 0), ...args.named.values()];
  const bytes = guessedBytes(given, at);
  machine.emit(
    { kind: 'bytes', as: kind === 'command' && given.length > 1 ? 'write' : kind, bytes },
    at,
  );
  const text = `The body of \`${name}()\` could not be followed, so what it sends is taken from its name.`;
  machine.emit({ kind: 'guess', text }, at);
  if (called.some(mayWaitLong))
    machine.emit({ kind: 'unknown', why: `\`${name}()\` may also wait.` }, at);
  return true;
}
