// Reads the rows of an init table by their form, where the loop that sends them is not at hand.
import { plural } from '../../../model/names';
import { noteRecord } from '../display';
import { byteDatum, elementsOf, emitWait, namesOf, number, numberIn } from '../inspect';
import { decay } from '../machine/convert';
import type { Invocation } from '../machine/machine';
import { ownMember } from '../machine/memory';
import { isScalar, type Value } from '../machine/values';
import { usedAt } from '../syntax/places';
import { countedBytes, emitWrite } from './writes';

const TYPES_BY_NAME: [RegExp, number][] = [
  [/DCS_SHORT_WRITE_(?:1_)?PARAM/, 0x15],
  [/DCS_SHORT/, 0x05],
  [/DCS_LONG/, 0x39],
  [/GENERIC_SHORT_WRITE_1/, 0x13],
  [/GENERIC_SHORT_WRITE_2/, 0x23],
  [/GENERIC_LONG/, 0x29],
];

/** The members of a row in the order in which they are declared. */
function membersOf(row: Value): Value[] {
  if (row.kind === 'array') return elementsOf(row) ?? [];
  if (row.kind !== 'struct') return [];
  return row.type.members.map(({ name }) => ownMember(row, name).value);
}

/**
 * Markers go by name: their values differ from file to file, and can be those of real registers.
 */
const markerOf = (value: Value): string | undefined =>
  isScalar(value)
    ? namesOf(value)
        .find((name) => /^REGFLAG_/i.test(name))
        ?.toUpperCase()
    : undefined;

const isList = (value: Value | undefined): boolean =>
  value?.kind === 'array' || value?.kind === 'pointer';

/** Text in words, as in the rows of a menu. Parameters that are written as a string have escapes. */
function isLabel(value: Value): boolean {
  const held = value.kind === 'pointer' ? value.cell.parent : value;
  const written = held?.kind === 'array' ? held.written : undefined;
  return written?.kind === 'string' && /^"[^\\]{3,}"$/.test(written.first.text);
}

/** A list in braces within a row stands for an array that C would fill up with zeros. */
function padded(value: Value | undefined, count: Value | undefined): Value | undefined {
  if (value?.kind === 'array' && value.of.kind === 'record')
    value.length = Math.max(value.length, Math.min(numberIn(count) ?? 0, 0xff));
  return value && decay(value);
}

/** A delay that was cut to the width of its member is shorter than its author thinks. */
export function checkDelayFits(call: Invocation, time: Value | undefined, unit: string): void {
  const written =
    time?.kind === 'number' && time.written?.kind === 'number' && !time.from
      ? time.written
      : undefined;
  const meant = Number(written?.text.replace(/[ul]+$/i, ''));
  if (
    !written?.row.isOfTable ||
    time?.kind !== 'number' ||
    !(meant > 0xff) ||
    meant % 256 !== time.value
  )
    return;
  const message = `the count is one byte, so a delay of ${meant} ${unit} wraps to ${time.value} ${unit}`;
  noteRecord(call, { severity: 'warning', subject: 'delay', message, at: usedAt(written.row) });
}

function sendMarker(call: Invocation, marker: string, amount: Value | undefined): boolean {
  if (marker.includes('END')) return true;
  if (!marker.includes('DELAY')) return false;
  const isShort = /UDELAY|_US/.test(marker);
  checkDelayFits(call, amount, isShort ? 'us' : 'ms');
  emitWait(call, amount, isShort ? 1e6 : 1000);
  return true;
}

/** Renesas: the length with the command, the bytes, the packet type, and flags. */
function sendTyped(call: Invocation, [count, data, type]: Value[]): boolean {
  const name = namesOf(type)[0] ?? '';
  const dataType = TYPES_BY_NAME.find(([pattern]) => pattern.test(name))?.[1];
  if (dataType === undefined) return false;
  const bytes = countedBytes(call, padded(data, count), count);
  // A short packet always has two bytes, and with no parameter the second is padding.
  const isPadded = dataType === 0x05 && bytes.length === 2 && bytes[1]?.value === 0;
  emitWrite(
    call,
    name.includes('GENERIC') ? 'generic' : 'dcs',
    isPadded ? bytes.slice(0, 1) : bytes,
    { dataType },
  );
  return true;
}

/** Adds the steps of a row. False if it has no form that is known. */
export function sendRow(outer: Invocation, row: Value): boolean {
  const written = row.kind === 'array' || row.kind === 'struct' ? row.written : undefined;
  const call = written ? { ...outer, at: usedAt(written), caller: outer } : outer;
  const members = membersOf(row);
  const [first, second, third, fourth] = members;
  if (!isScalar(first) || !second || members.some(isLabel)) return false;
  const markerAt = members.findIndex(markerOf);
  if (markerAt >= 0) {
    // MediaTek: {REGFLAG_DELAY, 120, {}} or {REGFLAG_DELAY, {120}}. Renesas: {120, {0},
    // REGFLAG_DELAY, 0}.
    const next = isList(second) ? elementsOf(second, 1)?.[0] : second;
    return sendMarker(call, markerOf(members[markerAt]!)!, markerAt > 0 ? first : next);
  }
  if (members.length === 3 && isList(third) && !isList(second)) {
    // MediaTek: command, count, parameters.
    emitWrite(call, 'dcs', [
      byteDatum(call, first),
      ...countedBytes(call, padded(third, second), second, first),
    ]);
    return true;
  }
  if (members.length !== 4 || !(isList(second) || namesOf(second)[0] === 'NULL')) return false;
  if (/DSI|DCS|GEN/.test(namesOf(third)[0] ?? '')) return sendTyped(call, members);
  // ESP-IDF: command, data, count, delay.
  emitWrite(call, 'dcs', [
    byteDatum(call, first),
    ...countedBytes(call, decay(second), third, first),
  ]);
  emitWait(call, fourth ?? number(0), 1000);
  return true;
}

/** Adds the steps of a table, up to its end marker. False if its first row has no known form. */
export function sendTable(call: Invocation, table: Value | undefined): boolean {
  // An array that nothing fills is a buffer.
  const rows = table?.kind === 'array' && !table.written ? [] : (elementsOf(table) ?? []);
  for (const [index, row] of rows.entries()) {
    call.machine.spend(8, call.at);
    if (membersOf(row).some((value) => markerOf(value)?.includes('END'))) break;
    if (sendRow(call, row)) continue;
    if (index === 0) return false;
    const written = row.kind === 'array' || row.kind === 'struct' ? row.written : undefined;
    const why = `This row of ${plural(membersOf(row).length, 'member')} has no form that is known.`;
    call.machine.emit({
      kind: 'unknown',
      why,
      maySend: true,
      call: { at: written ? usedAt(written) : call.at },
    });
  }
  return rows.length > 0;
}
