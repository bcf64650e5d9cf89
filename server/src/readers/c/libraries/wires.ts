// What the libraries of microcontrollers have in common: driving a pin, sending on SPI, and tables.
import type { BusEvent, Datum, Table } from '../../bus/events';
import { wordsOf, roleOfPin } from '../../bus/pin-names';
import {
  byteDatum,
  bytesAt,
  datumOf,
  elementsOf,
  namesOf,
  numberIn,
  outcomeOf,
  structOf,
} from '../inspect';
import type { Handler, Invocation } from '../machine/machine';
import { nameOfPart } from '../machine/memory';
import { lineageOf, type Value } from '../machine/values';
import type { Expression } from '../syntax/ast';
import { macrosOf } from '../syntax/places';

export const harmless: Handler = () => 0;

/** It neither sends nor waits, and what it gives is not known. */
export const reads: Handler = (call) => outcomeOf(call);

/** It reads a clock or a pin. In a loop, a program does that to wait for a time that is not known. */
export const watches: Handler = (call) => {
  if (call.machine.openLoops > 0)
    call.machine.emit({
      kind: 'unknown',
      why: `The program may wait here, by watching \`${call.name}()\`.`,
      call,
    });
  return outcomeOf(call);
};

export function emitAll(call: Invocation, events: readonly BusEvent[]): void {
  for (const event of events) call.machine.emit(event);
}

/**
 * Tells one port, pin or bus from another: by its number, or else by the name that it first had.
 */
export function idOf(value: Value | undefined): string {
  if (value?.kind === 'number' && (value.written ?? value.value !== 0)) return String(value.value);
  if (value?.kind === 'unknown' && value.symbol) return value.symbol;
  if (value?.kind === 'struct') return nameOfPart(value);
  return namesOf(value)[0] ?? '';
}

/** A wrapper such as `lcd_rst_low()` names a pin that has no name of its own. */
const PIN_WRAPPER =
  /(low|high|set|clr|clear|on|off|select|pin|reset)$|^set|_(?:set|unset|clr|clear)_/i;

/** The names in an expression such as `lcd->dc.pin` or `pins[RESET]`, the last one first. */
export function namesIn(node: Expression | undefined): string[] {
  switch (node?.kind) {
    case 'name':
      return [node.name, ...macrosOf(node.first).toReversed()];
    case 'number':
      return macrosOf(node.first).toReversed();
    case 'member':
      return [node.name, ...namesIn(node.object)];
    case 'index':
      return [...namesIn(node.index), ...namesIn(node.array)];
    case 'unary':
    case 'cast':
      return namesIn(node.operand);
    case 'binary':
    case 'assign':
      return [...namesIn(node.right), ...namesIn(node.left)];
    default:
      return [];
  }
}

export function pinNames(call: Invocation, pin: Value | undefined): string[] {
  const macros = call.expression ? macrosOf(call.expression.first).toReversed() : [];
  const { expression } = call;
  const written =
    expression?.kind === 'call' ? pin && expression.args[call.args.indexOf(pin)] : expression;
  const names = [...namesOf(pin), ...namesIn(written), ...macros];
  const wrapper = call.caller?.name ?? '';
  const isWrapper =
    /_dc_/i.test(wrapper) || (PIN_WRAPPER.test(wrapper) && !/data|cmd|command/i.test(wrapper));
  // A `reset()` also parks the read strobe of a parallel bus, which has no role of its own.
  const isReadStrobe = isWrapper && names.flatMap(wordsOf).includes('rd');
  return isWrapper && !isReadStrobe && !roleOfPin(names) ? [...names, wrapper] : names;
}

function levelOf(call: Invocation, level: Value | number | undefined): Datum {
  if (typeof level === 'number') return { value: level, at: call.at };
  const { value, at } = datumOf(level, call.at);
  return { value: value === undefined ? undefined : Number(value !== 0), at };
}

export function drive(
  call: Invocation,
  pin: Value | undefined,
  level: Value | number | undefined,
  port = '',
): void {
  if ((numberIn(pin) ?? 0) < 0) return;
  const names = pinNames(call, pin);
  // A pin that nothing has set has no number, and only its name tells it from the others.
  const id = `${port} ${idOf(pin) || names[0]}`;
  call.machine.emit({
    kind: 'pin',
    pin: { id, names },
    level: levelOf(call, level),
    call,
  });
}

export function driveByName(
  call: Invocation,
  names: string[],
  level: Value | number | undefined,
  isAbstract = false,
): boolean {
  const named = roleOfPin(names);
  // `LCD_RES_Clr()` and `LCD_RES_Set()` are one pin, which only its role identifies.
  if (named)
    call.machine.emit({
      kind: 'pin',
      pin: { id: `${named.owner} ${named.role}`, names, isAbstract },
      level: levelOf(call, level),
      call,
    });
  return named !== undefined;
}

/** Drives each pin of a mask. A mask of several pins does not say which name is whose. */
export function driveMask(
  call: Invocation,
  port: string,
  mask: Value | undefined,
  level: Value | number | undefined,
): void {
  const bits = numberIn(mask);
  // A pin that stands in for a caller's is no mask, but has its name.
  const isNamedPin = mask?.kind === 'number' && !mask.written && roleOfPin(namesOf(mask));
  if (bits === undefined || isNamedPin || (bits & (bits - 1)) === 0)
    return drive(call, mask, level, port);
  for (let bit = 1; bit <= bits; bit *= 2) {
    if (bits & bit)
      call.machine.emit({
        kind: 'pin',
        pin: { id: `${port} ${bit}`, names: [] },
        level: levelOf(call, level),
        call,
      });
  }
  return undefined;
}

/** No command takes more. A longer buffer holds pixels, and stands as one unknown byte. */
const MOST_BYTES = 300;

export function bufferAt(
  call: Invocation,
  pointer: Value | undefined,
  count: Value | number | undefined,
): Datum[] {
  const length = typeof count === 'number' ? count : numberIn(count);
  return bytesAt(call, pointer, length !== undefined && length <= MOST_BYTES ? length : undefined);
}

export function transfer(call: Invocation, bus: string, bytes: Datum[]): void {
  if (bytes.length > 0) call.machine.emit({ kind: 'bytes', bytes, bus, call });
}

export function sendAs(call: Invocation, as: 'command' | 'data' | 'write', bytes: Datum[]): void {
  if (bytes.length > 0) call.machine.emit({ kind: 'bytes', as, bytes, call });
}

export function setClock(call: Invocation, bus: string | undefined, rate: Value | undefined): void {
  if (rate) call.machine.emit({ kind: 'clock', bus, rate: datumOf(rate, call.at), call });
}

export function setFigure(call: Invocation, id: string, value: Value | string | undefined): void {
  if (value === undefined) return;
  call.machine.emit({
    kind: 'figure',
    id,
    value: typeof value === 'string' ? value : datumOf(value, call.at),
    call,
  });
}

/** A figure that a 0 or a 1 chooses. */
export function setFlag(
  call: Invocation,
  id: string,
  flag: Value | undefined,
  [ifZero, ifOne]: [string, string],
): void {
  const { value, at, literal } = flag
    ? datumOf(flag, call.at)
    : { value: 0, at: call.at, literal: undefined };
  if (value === undefined) return setFigure(call, id, flag);
  const spellings = literal && { [ifZero]: '0', [ifOne]: '1' };
  return call.machine.emit({
    kind: 'figure',
    id,
    value: value ? ifOne : ifZero,
    spellings,
    call: { at: literal?.at ?? at },
  });
}

/** The list that a pointer gives, from there to its end. */
export function tableAt(
  call: Invocation,
  pointer: Value | undefined,
  length?: number,
): Table | undefined {
  const elements = elementsOf(pointer, length);
  if (!elements) return undefined;
  call.machine.spend(elements.length, call.at);
  const cells = elements.map((element) => datumOf(element, call.at));
  const whole = cells[0]?.cell?.table;
  return { name: whole?.name ?? 'the list', at: whole?.at ?? call.at, length: cells.length, cells };
}

export function unknownList(call: Invocation): BusEvent {
  return {
    kind: 'unknown',
    why: 'The list of commands that is given here is not known.',
    maySend: true,
    call,
  };
}

/** The names of an object's class and of its bases. */
export function classesOf(object: Value | undefined): string[] {
  const struct = structOf(object);
  return struct ? lineageOf(struct.type).map(({ name }) => name) : [];
}

/**
 * A word on a parallel bus. One that is wider than a byte is no command or parameter as it stands.
 */
export function busWord(call: Invocation, value: Value | undefined): Datum {
  const word = datumOf(value, call.at);
  return (word.value ?? 0) > 0xff ? { at: word.at, wide: word.value } : byteDatum(call, value);
}

/** For a method that sends its only argument as a command, or as a byte of data. */
export function sendsByte(as: 'command' | 'data'): Handler {
  return (call) => sendAs(call, as, [byteDatum(call, call.args[0])]);
}
