// What the libraries are made of: modules, classes, and the acts of driving a pin, sending and
// waiting.
import type { Location } from '../../../model/source';
import { type Datum, known, type Pin, type Table } from '../../bus/events';
import { elementsOf } from '../containers';
import type { Machine } from '../machine';
import {
  type Arguments,
  type Class,
  datumOf,
  type Instance,
  itemsOf,
  lengthOf,
  type Module,
  native,
  NONE,
  QUIET,
  truthOf,
  type Value,
} from '../values';

/** Makes the modules of one library, by their names. */
export type Library = (machine: Machine) => Record<string, Record<string, Value>>;

/** A method is given its instance, and the arguments after that. */
export type Methods = Record<string, (self: Instance, args: Arguments) => Value | void>;

export function libraryModule(name: string, attributes: Record<string, Value>): Module {
  const other = (attribute: string): Value => ({ ...QUIET, path: [name, attribute] });
  return { kind: 'module', name, attributes: new Map(Object.entries(attributes)), other };
}

/** Its other methods and constants are taken to do nothing to the panel. */
export function libraryClass(name: string, methods: Methods): Class {
  const attributes = new Map<string, Value>();
  for (const [method, run] of Object.entries(methods)) {
    const withSelf = ({ positional: [self, ...positional], ...rest }: Arguments): Value =>
      self?.kind === 'instance' ? (run(self, { ...rest, positional }) ?? NONE) : QUIET;
    attributes.set(method, native(method, withSelf));
  }
  return { kind: 'class', name, ancestors: [], attributes, rest: QUIET };
}

export const libraryFunction = (name: string, run: (args: Arguments) => Value | void): Value =>
  native(name, (args) => run(args) ?? NONE);

/** A library keeps what it knows of an object in attributes that no program can name. */
export const ID = ' id';
/** Whether a 1 drives the pin low. */
export const INVERTS = ' inverts';

const ids = new WeakMap<Value, string>();
let lastId = 0;

/** Tells one pin or bus from another: by its number, its name on the board, or else the object. */
export function idOf(value: Value): string {
  if (value.kind === 'number') return String(value.value);
  if (value.kind === 'text') return value.text;
  if (value.kind === 'unknown' && value.path.length > 0) return value.path.at(-1)!;
  const inner = value.kind === 'instance' ? value.attributes.get(ID) : undefined;
  if (inner) return idOf(inner);
  if (!ids.has(value)) ids.set(value, `object ${++lastId}`);
  return ids.get(value)!;
}

export function namesOf(value: Value): readonly string[] {
  if (value.kind === 'number' || value.kind === 'instance') return value.names ?? [];
  return value.kind === 'unknown' ? value.path.toReversed() : [];
}

/** For the constructor of a pin, which is made from a number or from another pin. */
export function identify(self: Instance, id: Value | undefined): void {
  if (!id || (id.kind === 'unknown' && id.path.length === 0)) return;
  self.attributes.set(ID, id);
  self.names.push(...namesOf(id));
}

export function drive(
  machine: Machine,
  pin: Value | Pin,
  level: Value | number,
  at: Location,
): void {
  const target = 'kind' in pin ? { id: idOf(pin), names: namesOf(pin) } : pin;
  const truth = typeof level === 'number' ? level !== 0 : truthOf(level);
  const place = typeof level === 'number' ? at : datumOf(level, at).at;
  const setting =
    'kind' in pin && pin.kind === 'instance' ? pin.attributes.get(INVERTS) : undefined;
  const inverts = setting ? truthOf(setting) : false;
  const isKnown = truth !== undefined && inverts !== undefined;
  const datum = isKnown ? known(Number(truth !== inverts), place) : { at };
  machine.emit({ kind: 'pin', pin: target, level: datum }, at);
}

/** No command takes more. A longer buffer holds pixels. */
const MOST_BYTES = 300;

/** A buffer that is not known, or that holds pixels, counts as one unknown byte. */
export function bytesIn(value: Value | undefined, at: Location): Datum[] {
  if (!value || value.kind === 'none') return [];
  if (value.kind === 'number') return [value];
  if ((lengthOf(value) ?? 0) > MOST_BYTES) return [{ at }];
  return elementsOf(value)?.map((element) => datumOf(element, at)) ?? [{ at }];
}

/** For a call that is only guessed, where nothing shows how a wider number is sent. */
export function guessedBytes(parts: readonly Value[], at: Location): Datum[] {
  const numbers = parts.flatMap((part) => bytesIn(part, at));
  return numbers.map((number) => ((number.value ?? 0) > 0xff ? { at } : number));
}

export function transfer(
  machine: Machine,
  bus: Value,
  data: Value | undefined,
  at: Location,
): void {
  machine.emit({ kind: 'bytes', bytes: bytesIn(data, at), bus: idOf(bus) }, at);
}

export function setClock(
  machine: Machine,
  bus: Value,
  rate: Value | undefined,
  at: Location,
): void {
  if (rate) machine.emit({ kind: 'clock', bus: idOf(bus), rate: datumOf(rate, at) }, at);
}

export const waitFunction = (machine: Machine, name: string, perSecond: number): Value =>
  libraryFunction(name, ({ positional: [time], at }) => {
    machine.emit({ kind: 'wait', time: datumOf(time, at), perSecond }, at);
  });

export function setFigure(
  machine: Machine,
  id: string,
  value: Value | undefined,
  at: Location,
): void {
  if (value) machine.emit({ kind: 'figure', id, value: datumOf(value, at) }, at);
}

export function tableOf(list: Value | undefined, at: Location): Table | undefined {
  if (list?.kind !== 'sequence') return undefined;
  const isAsWritten = list.table?.cells.length === list.items.length;
  return {
    name: list.table?.name ?? 'the sequence',
    at: (isAsWritten && list.table?.at) || at,
    length: itemsOf(list).length,
    cells: itemsOf(list).map((item) => datumOf(item, at)),
  };
}
