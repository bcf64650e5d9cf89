// Adds whole writes to a run, and holds the count of a table's row against the bytes that it lists.
import { hexByte } from '../../../model/amount';
import { plural } from '../../../model/names';
import { dataTypeFor } from '../../../model/packets';
import { writeBytes } from '../../../model/registers';
import { excerpt } from '../../../model/source';
import type { Datum } from '../../bus/events';
import { noteRecord } from '../display';
import { datumOf, byteDatum, bytesAt, elementsOf, numberIn, partsOf } from '../inspect';
import type { Invocation } from '../machine/machine';
import type { Value } from '../machine/values';
import { usedAt } from '../syntax/places';
import { busWord } from './wires';

export type Via = 'dcs' | 'generic';

export function emitWrite(
  call: Invocation,
  via: Via,
  bytes: Datum[],
  { dataType }: { dataType?: number } = {},
): void {
  if (bytes.length === 0) return;
  const isUsual = dataType === undefined || dataType === dataTypeFor(via, bytes.length);
  call.machine.emit({
    kind: 'bytes',
    as: 'write',
    via,
    bytes,
    call,
    dataType: isUsual ? undefined : dataType,
  });
}

export function emitOnBus(
  call: Invocation,
  as: 'command' | 'data',
  value: Value | undefined,
): void {
  call.machine.emit({ kind: 'bytes', as, bytes: [busWord(call, value)], call });
}

export const asBytes = (call: Invocation, values: (Value | number | undefined)[]): Datum[] =>
  values.map((value) => byteDatum(call, value));

/**
 * The bytes at `pointer`. A count that stands in one row with them is checked against their number.
 */
export function countedBytes(
  call: Invocation,
  pointer: Value | undefined,
  count: Value | undefined,
  command?: Value,
): Datum[] {
  checkCount(call, pointer, count, command);
  return bytesAt(call, pointer, count);
}

export function checkCount(
  call: Invocation,
  pointer: Value | undefined,
  count: Value | undefined,
  command?: Value,
): void {
  const length = numberIn(count);
  const array =
    pointer?.kind === 'pointer' && pointer.cell.index === 0 ? pointer.cell.parent : undefined;
  const list = array?.kind === 'array' ? array.written : undefined;
  if (length === undefined || array?.kind !== 'array' || list?.kind !== 'list') return;
  const { row } = list;
  const listed = list.items.length;
  const isBeyond = length > array.length;
  const isInRow = row.isOfTable && partsOf(count).some((part) => part.written?.row === row);
  if (!isBeyond && (!isInRow || length === listed)) return;
  if (array.of.kind === 'integer' && array.of.bits > 8) return;

  const values = (elementsOf(pointer, Math.min(listed, array.length)) ?? []).map(numberIn);
  const dropped = values.slice(length).map((value) => value ?? 0);
  const says = `the count says ${plural(length, 'byte')}, but ${listed} ${listed === 1 ? 'is' : 'are'} listed`;
  const fault = {
    subject: hexByte(numberIn(command) ?? values[0] ?? 0),
    at: isInRow ? usedAt(row) : call.at,
  };
  if (isBeyond)
    noteRecord(call, {
      ...fault,
      severity: 'error',
      message: `${says}: the rest is read from beyond the array`,
    });
  else if (dropped.some((value) => value !== 0))
    noteRecord(call, {
      ...fault,
      severity: 'warning',
      message: `${says}: ${writeBytes(dropped)} is never sent`,
    });
  else if (listed < length && values.some((value) => value !== 0))
    noteRecord(call, {
      ...fault,
      severity: 'warning',
      message: `${says}: zeros are sent for the rest`,
    });
}

/** With no declaration to say how wide a parameter is, a number above 255 cannot be cut to fit. */
export function bytesIn(call: Invocation, values: (Value | undefined)[]): Datum[] {
  return values.map((value) => {
    const datum = datumOf(value, call.at);
    return datum.value === ((datum.value ?? 0) & 0xff)
      ? datum
      : { at: datum.at, why: datum.why ?? `${excerpt(datum.at)} is not a byte` };
  });
}
