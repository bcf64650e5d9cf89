// Sizes and offsets as a little-endian compiler lays them out, for `sizeof`, unions, and casts that
// look at memory as bytes.
import { byteOf, convertNumber, fromBytes } from './arithmetic';
import { activeMember, elementOf, ENDLESS, newArray, newCell, ownMember, typeOf } from './memory';
import { BYTE, isScalar, isUndeclared, number, unknown } from './values';
import type {
  ArrayValue,
  Cell,
  IntegerType,
  NumberValue,
  RecordType,
  Type,
  Unknown,
} from './values';

/** Also stands for the size of a member whose type is not declared. */
const POINTER_BYTES = 4;

interface Layout {
  bytes: number;
  alignment: number;
  /** In bits, for each member. */
  offsets: number[];
}

const layouts = new WeakMap<RecordType, Layout>();
const roundUp = (value: number, unit: number): number => Math.ceil(value / unit) * unit;

function layoutOf(type: RecordType): Layout {
  const known = layouts.get(type);
  if (known) return known;
  // Entered first, so that a type which holds itself ends.
  const layout: Layout = { bytes: 1, alignment: 1, offsets: [] };
  layouts.set(type, layout);
  let end = 0;
  for (const member of type.members) {
    const unit = 8 * Math.min(alignmentOf(member.type), type.packing ?? Infinity);
    const bits = (member.type.kind === 'integer' && member.type.width) || 8 * sizeOf(member.type);
    const sharesUnit = bits < unit && (end % unit) + bits <= unit;
    let offset = sharesUnit ? end : roundUp(end, unit);
    if (type.isUnion) offset = 0;
    layout.offsets.push(offset);
    layout.alignment = Math.max(layout.alignment, unit / 8);
    end = Math.max(end, offset + bits);
  }
  layout.bytes = Math.max(1, roundUp(end / 8, layout.alignment));
  return layout;
}

function alignmentOf(type: Type): number {
  if (type.kind === 'array') return alignmentOf(type.of);
  return type.kind === 'record' && type.isDeclared ? layoutOf(type).alignment : sizeOf(type);
}

export function sizeOf(type: Type): number {
  if (type.kind === 'integer' || type.kind === 'float') return Math.ceil(type.bits / 8);
  if (type.kind === 'array') return (type.length ?? 0) * sizeOf(type.of);
  if (type.kind === 'record' && type.isDeclared) return layoutOf(type).bytes;
  return type.kind === 'void' ? 1 : POINTER_BYTES;
}

/** The type of what a cell holds, which for `auto` and for an array of open length tells more. */
export function heldType(cell: Cell): Type {
  return cell.value.kind === 'array' || isUndeclared(cell.type) ? typeOf(cell.value) : cell.type;
}

/** Some of the bits of one scalar cell, which lie in one byte. */
interface Slice {
  cell: Cell;
  /** The bit of the cell's value that is the byte's lowest. Negative for a bit-field further up. */
  shift: number;
}

function slicesAt(cell: Cell, byte: number): Slice[] {
  const { value } = cell;
  if (value.kind === 'array') {
    const size = sizeOf(value.of) || 1;
    return slicesAt(elementOf(value, Math.floor(byte / size)), byte % size);
  }
  if (value.kind !== 'struct') return [{ cell, shift: 8 * byte }];
  const { offsets } = layoutOf(value.type);
  const active = activeMember(value);
  return value.type.members.flatMap(({ name, type }, index) => {
    const shift = 8 * byte - offsets[index]!;
    const width = (type.kind === 'integer' && type.width) || 8 * sizeOf(type);
    if (shift <= -8 || shift >= width) return [];
    if (active && active.name !== name) return [];
    const member = ownMember(value, name);
    return isScalar(member.value) ? [{ cell: member, shift }] : slicesAt(member, shift / 8);
  });
}

/** Counts from a cell, and on through the array that it is in. */
function slicesFrom(cell: Cell, byte: number): Slice[] {
  if (!Number.isInteger(byte)) return [];
  const size = sizeOf(heldType(cell)) || 1;
  if (cell.parent?.kind !== 'array') return byte >= 0 && byte < size ? slicesAt(cell, byte) : [];
  const element = elementOf(cell.parent, cell.index! + Math.floor(byte / size));
  return slicesAt(element, ((byte % size) + size) % size);
}

const widthOf = ({ type }: NumberValue): number =>
  type.kind === 'integer' ? (type.width ?? Math.max(8, type.bits)) : 0;

export function readByte(start: Cell, byte: number): NumberValue | Unknown {
  const slices = slicesFrom(start, byte);
  if (slices.length === 0) return unknown('it lies outside the members of its variable');
  let sum = 0;
  for (const { cell, shift } of slices) {
    const { value } = cell;
    if (value.kind === 'unknown') return value;
    if (value.kind !== 'number' || widthOf(value) === 0) return unknown('it is no integer');
    const width = widthOf(value);
    if (width === 8 && shift === 0) return convertNumber(value, BYTE);
    if (width % 8 === 0 && shift % 8 === 0)
      return number(byteOf(value, shift / 8), BYTE, value.written);
    const bits = Number(BigInt.asUintN(width, BigInt(value.value)));
    sum |= Math.floor(bits / 2 ** shift) & 0xff;
  }
  return number(sum, BYTE);
}

type Store = (cell: Cell, value: NumberValue | Unknown) => void;

export function writeByte(
  start: Cell,
  byte: number,
  given: NumberValue | Unknown,
  store: Store,
): void {
  for (const { cell, shift } of slicesFrom(start, byte)) {
    const { value: old, type } = cell;
    if (given.kind === 'unknown' || type.kind !== 'integer') {
      store(cell, given.kind === 'unknown' ? given : unknown('it was written byte by byte'));
    } else if (type.bits <= 8 && !type.width) {
      store(cell, convertNumber(given, type));
    } else if (old.kind === 'number') {
      const mask = 0xffn << BigInt(shift);
      const rest = (old.big ?? BigInt(old.value)) & ~mask;
      const exact = rest | (BigInt(given.value & 0xff) << BigInt(shift));
      store(cell, convertNumber({ ...number(Number(exact)), big: exact }, type));
    }
  }
}

function readInteger(start: Cell, byte: number, type: IntegerType): NumberValue | Unknown {
  const bytes = Array.from({ length: sizeOf(type) }, (_, index) => readByte(start, byte + index));
  const gap = bytes.find((each) => each.kind === 'unknown');
  if (gap) return gap;
  const known = bytes as NumberValue[];
  if (known.length === 1) return convertNumber(known[0]!, type);
  return fromBytes(
    known.map((each) => each.value),
    type,
  );
}

/** So many bytes on from a cell that holds its value itself. */
interface Address {
  start: Cell;
  offset: number;
}

const viewed = new WeakMap<ArrayValue, Address>();

/** Looks through a view: a loop that casts to and fro would pile views up, each dearer to read. */
function addressOf(cell: Cell): Address {
  const base = cell.parent?.kind === 'array' ? viewed.get(cell.parent) : undefined;
  if (!base) return { start: cell, offset: 0 };
  return { start: base.start, offset: base.offset + cell.index! * sizeOf(cell.type) };
}

/** The first element of an array of `type` that reads and writes the memory from `first` on. */
export function viewAs(first: Cell, type: IntegerType): Cell {
  const size = sizeOf(type);
  const array = newArray(type, ENDLESS, 'zero');
  const { start, offset } = addressOf(first);
  viewed.set(array, { start, offset });
  array.view = (index) => {
    const plain: Store = (cell, value) => {
      cell.value = value;
    };
    return {
      type,
      name: '',
      get value() {
        return readInteger(start, offset + index * size, type);
      },
      set value(given) {
        if (!isScalar(given)) return;
        for (let byte = 0; byte < size; byte++) {
          const part = given.kind === 'number' && size > 1 ? number(byteOf(given, byte)) : given;
          writeByte(start, offset + index * size + byte, part, plain);
        }
      },
    };
  };
  newCell({ kind: 'array', of: type }, array, start.name).isForeign = start.isForeign;
  return elementOf(array, 0);
}

export const sharedBytes = (a: Cell, b: Cell): number =>
  Math.min(sizeOf(heldType(a)), sizeOf(heldType(b)));

/** Gives the scalars of `target` what the bytes of `source` hold, as far as those go. */
export function overlay(
  target: Cell,
  source: Cell,
  store: (cell: Cell, value: NumberValue | Unknown) => void,
): void {
  const bytes = sharedBytes(target, source);
  for (let byte = 0; byte < bytes; byte++) writeByte(target, byte, readByte(source, byte), store);
}
