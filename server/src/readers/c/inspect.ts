// What a library uses to look into the values that it is given, and to add to the run's events.
import type { Datum } from '../bus/events';
import { decay } from './machine/convert';
import { heldType, readByte, sizeOf } from './machine/layout';
import type { Invocation, Machine } from './machine/machine';
import {
  elementOf,
  ENDLESS,
  newCell,
  newStruct,
  ownMember,
  pathTo,
  stepFrom,
  structIn,
  targetOf,
} from './machine/memory';
import { datumOf } from './machine/origins';
import { isUndeclared, number, pointerTo, recordType, unknown } from './machine/values';
import type { Cell, Pointer, StructValue, Value } from './machine/values';

export { datumOf, literalOf, namesOf, partsOf, placeOf } from './machine/origins';
export { outcomeOf } from './machine/handlers';
export { number, unknown } from './machine/values';

/** The most that is read through one pointer. A longer write is a picture. */
const MOST_ELEMENTS = 4096;

export function numberIn(value: Value | undefined): number | undefined {
  return value?.kind === 'number' ? value.value : undefined;
}

/** Whether the program has given it a value, rather than left it at zero. */
export function isSet(value: Value | undefined): value is Value {
  return (
    value !== undefined &&
    (value.kind !== 'number' || value.written !== undefined || value.value !== 0)
  );
}

/** The struct that a value is, or points to. */
export function structOf(value: Value | undefined): StructValue | undefined {
  if (value?.kind === 'struct') return value;
  if (value?.kind === 'unknown') return value.target.cell && structIn(targetOf(value));
  if (value?.kind !== 'pointer') return undefined;
  const { cell } = value;
  return cell.value.kind === 'pointer' || cell.type.kind !== 'record' ? undefined : structIn(cell);
}

/** The cell of a member such as `Init.TotalWidth`. Pointers on the way are followed. */
export function memberCell(value: Value | undefined, path: string): Cell | undefined {
  let cell: Cell | undefined;
  for (const name of path.split('.')) {
    const isBlank = cell && isUndeclared(cell.type) && cell.value.kind === 'number';
    let struct = isBlank ? structIn(cell!) : structOf(cell?.value ?? value);
    if (!struct) return undefined;
    for (const step of pathTo(struct.type, name) ?? [name]) {
      cell = ownMember(struct, step);
      if (step !== name) struct = structIn(cell);
    }
  }
  return cell;
}

/** The value of a member. One that nothing sets is 0 or unknown, as in C: see `isSet`. */
export function member(value: Value | undefined, path: string): Value | undefined {
  return memberCell(value, path)?.value;
}

export function setMember(
  machine: Machine,
  object: Value | undefined,
  path: string,
  value: Value,
): void {
  const cell = memberCell(object, path);
  if (cell) machine.store(cell, value);
}

/** Stores through a pointer, as a function does that hands something back. */
export function storeThrough(machine: Machine, pointer: Value | undefined, value: Value): void {
  if (pointer?.kind === 'pointer') machine.store(pointer.cell, value);
}

/** A pointer to a new object of a library's own, which keeps the library's state in its members. */
export function newObject(
  typeName: string,
  members: Record<string, Value | undefined> = {},
): Pointer {
  const type = recordType(typeName);
  const struct = newStruct(type, 'zero');
  for (const [name, value] of Object.entries(members))
    if (value) ownMember(struct, name).value = value;
  return pointerTo(newCell(type, struct));
}

function firstElement(value: Value | undefined): Cell | undefined {
  if (value?.kind === 'array') return elementOf(value, 0);
  // An array that nothing declares has the elements that were stored in it.
  if (value?.kind === 'unknown') return value.target.cell;
  return value?.kind === 'pointer' ? value.cell : undefined;
}

const lengthFrom = ({ parent, index = 0 }: Cell): number =>
  parent?.kind === 'array' ? parent.length - index : 1;

/** The elements that a pointer or array gives. Without a count: up to the array's end. */
export function elementsOf(value: Value | undefined, count?: number): Value[] | undefined {
  if (count === 0) return [];
  const first = firstElement(value);
  if (!first) return undefined;
  const length = count ?? lengthFrom(first);
  if (length < 0 || (count === undefined && length > ENDLESS / 2)) return undefined;
  const outside = unknown('it lies past the end of its variable');
  const limit = count === undefined ? length : Math.min(length, MOST_ELEMENTS);
  return Array.from({ length: limit }, (_, offset) => stepFrom(first, offset)?.value ?? outside);
}

/**
 * The bytes at a pointer, whatever it points to. One unknown byte if the count or the pointer is
 * not known.
 */
export function bytesAt(
  call: Invocation,
  pointer: Value | undefined,
  count: Value | number | undefined,
): Datum[] {
  const length = typeof count === 'number' ? count : numberIn(count);
  const start =
    pointer?.kind === 'array' ? pointerTo(elementOf(pointer, 0)) : pointer && decay(pointer);
  if (length === 0) return [];
  if (length === undefined || length < 0 || start?.kind !== 'pointer') return [{ at: call.at }];
  const { cell } = start;
  const isBytes =
    cell.parent?.kind === 'array' &&
    (isUndeclared(cell.type) || sizeOf(heldType(cell)) === 1) &&
    cell.value.kind !== 'struct' &&
    cell.value.kind !== 'array';
  const limit = Math.min(length, MOST_ELEMENTS);
  const values = isBytes
    ? elementsOf(start, limit)!
    : Array.from({ length: limit }, (_, byte) => readByte(cell, byte));
  const bytes = values.map((value) => byteDatum(call, value));
  return limit < length ? [...bytes, { at: call.at }] : bytes;
}

/** A value cut to eight bits, as a parameter of that width takes it. */
export function byteDatum(call: Invocation, value: Value | number | undefined): Datum {
  const datum = datumOf(typeof value === 'number' ? number(value) : value, call.at);
  if (datum.value === undefined || datum.value === (datum.value & 0xff)) return datum;
  return { ...datum, value: datum.value & 0xff, literal: undefined };
}

/** The text of a string, if all of it is known. */
export function textOf(value: Value | undefined): string | undefined {
  const first = firstElement(value);
  if (!first) return undefined;
  const length = lengthFrom(first);
  if (length < 0) return undefined;
  let text = '';
  while (text.length < length) {
    const each = stepFrom(first, text.length)?.value;
    if (each?.kind !== 'number' || text.length === MOST_ELEMENTS) return undefined;
    if (each.value === 0) break;
    text += String.fromCharCode(each.value & 0xff);
  }
  return text;
}

/** Adds a wait. `perSecond` is 1000 for a time in milliseconds. */
export function emitWait(call: Invocation, time: Value | undefined, perSecond: number): void {
  call.machine.emit({ kind: 'wait', time: datumOf(time, call.at), perSecond, call });
}
