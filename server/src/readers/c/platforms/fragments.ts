// Reads what a file holds where it has no whole start-up: statements at its top, short functions,
// and init tables that nothing sends.
import { DCS } from '../../../model/dcs';
import { plural } from '../../../model/names';
import type { Location } from '../../../model/source';
import { type BytesEvent, known } from '../../bus/events';
import { stemOf } from '../../places';
import {
  frameworkStep,
  gapNote,
  newDisplay,
  sendsAnything,
  type Display,
  type GapNote,
  type Platform,
} from '../display';
import { surroundEspTable } from '../libraries/esp-lcd/loose-table';
import { sendTable } from '../libraries/rows';
import { invocationAt } from '../machine/calls';
import type { Event } from '../machine/events';
import { record, runLimits, startMachine, type Effort } from '../machine/interpreter';
import type { Machine, Program } from '../machine/machine';
import { innerScope } from '../machine/scopes';
import { executeFrom } from '../machine/statements';
import { usedAt } from '../syntax/places';
import { hasNoOwnStartUp } from './frameworks';
import { settleLevels } from './levels';

/** A stretch of steps that stands alone. */
export interface Fragment {
  name: string;
  at: Location;
  events: Event[];
  isListing?: boolean;
}

const STOPS =
  /unprepare|disable|suspend|de_?init|uninit|exit(?!_?sleep)|sleep_?(?:mode_)?in|(?:^|_)off(?:_|$)/i;
const STARTS = /init|prepare|(?:^|_)on(?:_|$)/i;

const hasRole = (name: string): boolean => STARTS.test(name) || STOPS.test(name);

function looseStatements(machine: Machine): Fragment {
  const [unit] = machine.program.units;
  const { source } = unit!;
  const start = { source, start: 0, end: 0 };
  const scope = innerScope(machine.scopes.get(unit!));
  const { events } = record(machine, () => {
    for (const stretch of unit!.loose())
      executeFrom(machine, stretch.kind === 'block' ? stretch.statements : [stretch], 0, scope);
  });
  const first = events.find((event) => event.kind === 'bytes');
  return {
    name: stemOf(source),
    at: first?.kind === 'bytes' ? first.call.at : start,
    events,
    isListing: true,
  };
}

/** Only so many functions are tried, as a file with more has a start-up of its own. */
const MOST_FUNCTIONS = 24;
const MOST_OPERATIONS = 100_000;

/** The functions that send, and that are no part of another one. */
function uncalledSenders(program: Program, effort: Effort): Fragment[] {
  const count = effort.exceeded ? 0 : startMachine(program, effort).functions().length;
  const called = new Set<string>();
  const senders = Array.from({ length: count > MOST_FUNCTIONS ? 0 : count }, (_, index) => {
    // A function that only draws or computes must not spend the whole program's budget.
    const machine = startMachine(program, { operations: runLimits.operations - MOST_OPERATIONS });
    const callee = machine.functions()[index]!;
    const { events } = record(machine, () => machine.call(callee, []));
    // A function that only borrows the start-up, as one that reads the panel's ID may, does not
    // take its place.
    if (hasRole(callee.name))
      for (const name of machine.reached) if (name !== callee.name) called.add(name);
    return { name: callee.name, at: usedAt(callee.overloads[0]!.definition), events };
  });
  const sendsCommands = ({ events }: Fragment): boolean =>
    events.some(
      (event) =>
        event.kind === 'bytes' &&
        event.as &&
        event.as !== 'data' &&
        event.bytes[0]?.value !== undefined,
    );
  const roots = senders.filter((each) => !called.has(each.name) && sendsCommands(each));
  return roots.some(({ name }) => hasRole(name)) ? roots : [];
}

/** Any table of names from an absent header has the form of one, so something more must tell. */
function mayBeInitTable(name: string, events: Event[]): boolean {
  if (/init|cmd|command|seq|lc[dm]|tft|panel|disp/i.test(name)) return true;
  return events.some((event) => event.kind === 'bytes' && event.bytes[0]?.value !== undefined);
}

/**
 * The loose statements. Where those send nothing: the functions, or else the tables of a known
 * form.
 */
export function fragmentsOf(program: Program, effort: Effort): Fragment[] {
  const machine = startMachine(program, effort);
  const loose = looseStatements(machine);
  if (sendsAnything(loose.events)) return [loose];
  const tables = machine.variables().flatMap(({ name, at, type, cell }) => {
    if (type.kind !== 'array' || type.of.kind === 'integer') return [];
    // Rows that are macros of an absent header add their steps as the table is set up.
    const { events } = record(
      machine,
      () => void sendTable(invocationAt(machine, name, [], at), cell().value),
    );
    return sendsAnything(events) && mayBeInitTable(name, events) ? [{ name, at, events }] : [];
  });
  const functions = uncalledSenders(program, effort);
  if (functions.length > 0) return functions;
  return tables.length > 0 ? tables : [loose];
}

function sendsCommand({ events }: Fragment, ...opcodes: number[]): boolean {
  return events.some((event) => {
    if (event.kind !== 'bytes' || event.bytes.length > 2 || event.bytes[1]?.value) return false;
    return opcodes.includes(event.bytes[0]?.value ?? -1);
  });
}

/** What Linux's driver for ILI9881C tables does before and after one. */
function surroundInstructions(display: Display): void {
  const library = 'panel-ilitek-ili9881c';
  const { at } = display;
  const call = { at };
  const wait = (time: number): Event => ({
    kind: 'wait',
    time: known(time, at),
    perSecond: 1000,
    call,
    library,
  });
  const reset = (on: boolean): Event => ({ kind: 'reset', on, call, library });
  const step = (kind: 'power' | 'video', on: boolean): Event =>
    frameworkStep(kind, on, at, library);
  const send = (...bytes: number[]): BytesEvent => ({
    kind: 'bytes',
    as: 'write',
    via: 'dcs',
    bytes: bytes.map((byte) => known(byte, at)),
    call,
    library,
  });
  const page = known(0, { ...at });
  const firstPage: Event[] = [
    { ...send(), bytes: [...[0xff, 0x98, 0x81].map((byte) => known(byte, at)), page] },
    { kind: 'note', topic: 'page', at: page.at },
  ];
  const before = [step('power', true), wait(5), reset(true), wait(20), reset(false), wait(20)];
  const after = [
    ...firstPage,
    send(0x35, 0),
    send(DCS.sleepOut),
    step('video', true),
    wait(120),
    send(DCS.displayOn),
  ];
  display.on = [...before, ...display.on, ...after];
  display.off = [
    send(DCS.displayOff),
    step('video', false),
    send(DCS.sleepIn),
    step('power', false),
    reset(true),
  ];
}

const isInstructionTable = ({ events }: Fragment): boolean =>
  events.some(
    (event) =>
      event.kind === 'bytes' &&
      'name' in event.call &&
      /^ILI9881C?_\w+_INSTR$/.test(String(event.call.name)),
  );

/** Rows of hex numbers that nothing uses may be an init table of a form that is not known. */
function unreadTables({ units: [unit] }: Program): GapNote[] {
  const uses = new Map<string, number>();
  for (const { text } of unit!.tokens) uses.set(text, (uses.get(text) ?? 0) + 1);
  const declarators = unit!.declarations.flatMap((node) =>
    node.kind === 'declaration' ? node.declarators : [],
  );
  return declarators.flatMap(({ name, value, first }) => {
    const rows = value?.kind === 'list' ? value.items : [];
    const row = rows[0]?.value;
    const isNumbers =
      row?.kind === 'list' && row.items.every((item) => item.value.kind === 'number');
    if (!isNumbers || uses.get(name)! > 1 || !/^0x/i.test(row.items[0]?.value.first.text ?? ''))
      return [];
    return [
      gapNote(
        `the table ${name} of ${plural(rows.length, 'row')}`,
        'Nothing sends it, and its form is not known',
        first,
      ),
    ];
  });
}

export const fragments: Platform = (program, effort) => {
  if (hasNoOwnStartUp(program)) return [];
  const all = fragmentsOf(program, effort).filter(({ events }) => sendsAnything(events));
  const stopping = all.filter((each) => all.length > 1 && STOPS.test(each.name));
  const others = all.filter((each) => !stopping.includes(each));
  const choices = [
    others.filter(({ name }) => STARTS.test(name)),
    others.filter((each) => sendsCommand(each, DCS.sleepOut, DCS.displayOn)),
    others.slice(0, 1),
  ];
  const starting = choices.find((choice) => choice.length > 0) ?? [];
  const [off] =
    stopping.length > 0
      ? stopping
      : others.filter(
          (each) => !starting.includes(each) && sendsCommand(each, DCS.sleepIn, DCS.displayOff),
        );
  const unread = all.filter((each) => each !== off && !starting.includes(each));
  return starting.map((fragment, index) => {
    const display = {
      ...newDisplay(fragment.name, fragment.at),
      on: fragment.events,
      off: off?.events ?? [],
      isListing: fragment.isListing,
      others: index === 0 ? unread : [],
    };
    display.notes.push(...unreadTables(program));
    settleLevels(display);
    if (isInstructionTable(fragment)) surroundInstructions(display);
    surroundEspTable(display);
    return display;
  });
};
