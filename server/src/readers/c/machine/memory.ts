// Makes, finds and copies the cells of arrays and structs.
import { ANY, isScalar, isUndeclared, named, number, recordType, unknown } from './values';
import type { ArrayValue, Cell, RecordType, StructValue, Type, Unknown, Value } from './values';

type Rest = 'zero' | Unknown;

/** The length of an array whose end is not known. */
export const ENDLESS = 2 ** 30;

export function newArray(of: Type, length: number, rest: Rest): ArrayValue {
  return {
    kind: 'array',
    of,
    length,
    cells: [],
    rest,
    owner: undefined,
    written: undefined,
    view: undefined,
    table: undefined,
  };
}

export function newStruct(type: RecordType, rest: Rest): StructValue {
  return { kind: 'struct', type, cells: new Map(), rest, owner: undefined, written: undefined };
}

/** Numbers are never changed in place, so all blank integers of a type can be one. */
const zeros = new WeakMap<Type, Value>();

export function blankValue(type: Type, rest: Rest): Value {
  if (type.kind === 'array') return newArray(type.of, type.length ?? ENDLESS, rest);
  if (type.kind === 'record' && type.isDeclared) return newStruct(type, rest);
  if (rest !== 'zero') return { ...unknown(rest.why, rest.at), type };
  if (type.kind !== 'integer') return isUndeclared(type) ? number(0) : number(0, type);
  if (!zeros.has(type)) zeros.set(type, number(0, type));
  return zeros.get(type)!;
}

/** Puts a value into a cell, with no record of the change. Running code uses `machine.store`. */
export function fill(cell: Cell, value: Value): Cell {
  cell.value = value;
  if (value.kind === 'array' || value.kind === 'struct') value.owner = cell;
  return cell;
}

export function newCell(type: Type, value: Value, name = ''): Cell {
  return fill(
    {
      value,
      type,
      name,
      parent: undefined,
      index: undefined,
      isConst: undefined,
      isForeign: undefined,
    },
    value,
  );
}

/** A cell for a value that is no variable. It does not take an array or struct from its owner. */
export function temporary(value: Value): Cell {
  if (value.kind === 'array' || value.kind === 'struct')
    return value.owner ?? newCell(typeOf(value), value);
  return newCell(typeOf(value), value);
}

export function typeOf(value: Value): Type {
  if (value.kind === 'array') return { kind: 'array', of: value.of, length: value.length };
  if (value.kind === 'pointer') return { kind: 'pointer', to: value.cell.type };
  return value.kind === 'function' ? { kind: 'function' } : (value.type ?? ANY);
}

/** The variable or member that an array or struct is, or is part of. */
export function nameOfPart(part: ArrayValue | StructValue): string {
  const { owner } = part;
  if (owner?.name) return owner.name;
  return owner?.parent ? nameOfPart(owner.parent) : '';
}

function placeIn(array: ArrayValue, index: number, cell: Cell): Cell {
  cell.parent = array;
  cell.index = index;
  cell.isForeign = array.owner?.isForeign;
  return cell;
}

const newElement = (array: ArrayValue, index: number, value: Value): Cell =>
  placeIn(array, index, newCell(array.of, value));

/** An element outside the array is unknown, and says so. */
export function elementOf(array: ArrayValue, index: number): Cell {
  if (index >= 0 && index < array.length) {
    array.cells[index] ??= array.view
      ? placeIn(array, index, array.view(index))
      : newElement(array, index, blankValue(array.of, array.rest));
    return array.cells[index];
  }
  const name = nameOfPart(array);
  const why = `it lies past the end of ${name ? `\`${name}\`` : 'its array'}`;
  const cell = newElement(array, index, blankValue(array.of, unknown(why)));
  if (cell.value.kind === 'unknown') cell.value.element = cell;
  return cell;
}

/** The names of the members that lead to `name`, through structs and unions without a name. */
export function pathTo(type: RecordType, name: string): string[] | undefined {
  for (const member of type.members) {
    if (member.name === name) return [name];
    const inner = member.isAnonymous && member.type.kind === 'record' && pathTo(member.type, name);
    if (inner) return [member.name, ...inner];
  }
  return undefined;
}

/** A direct member. It is made if it is new. */
export function ownMember(struct: StructValue, name: string): Cell {
  const existing = struct.cells.get(name);
  if (existing) return existing;
  const type = struct.type.members.findLast((member) => member.name === name)?.type ?? ANY;
  const blank = blankValue(type, struct.rest);
  const cell = newCell(type, blank.kind === 'unknown' ? named(blank, name) : blank, name);
  cell.parent = struct;
  cell.isForeign = struct.owner?.isForeign;
  struct.cells.set(name, cell);
  return cell;
}

/** A hidden member of a union: which of its members was used last, counted from 1. */
export const ACTIVE = '(active)';

export function activeMember(union: StructValue): Cell | undefined {
  const position = union.cells.get(ACTIVE)?.value;
  const member = position?.kind === 'number' ? union.type.members[position.value - 1] : undefined;
  return member && ownMember(union, member.name);
}

/**
 * The struct in a cell. One of an undeclared type becomes a struct when it is first used as one.
 */
export function structIn(cell: Cell): StructValue {
  const { value, type } = cell;
  if (value.kind === 'struct') return value;
  const record = type.kind === 'record' && type !== ANY ? type : recordType('');
  if (!isScalar(value) || type.kind !== 'record') {
    const why = `the members of \`${record.name || cell.name}\` are not declared`;
    return newCell(record, newStruct(record, unknown(why))).value as StructValue;
  }
  const struct = newStruct(record, value.kind === 'unknown' ? value : 'zero');
  fill(cell, struct);
  return struct;
}

/** The cell that an unknown pointer points to. What is stored there can be read back. */
export function targetOf(pointer: Unknown): Cell {
  if (pointer.target.cell) return pointer.target.cell;
  const to = pointer.type?.kind === 'pointer' ? pointer.type.to : ANY;
  const array = newArray(to.kind === 'void' ? ANY : to, ENDLESS, pointer);
  const name = pointer.symbol ?? pointer.names?.name ?? '';
  newCell(ANY, array, name).isForeign = true;
  pointer.target.cell = elementOf(array, 0);
  return pointer.target.cell;
}

function copyCell(cell: Cell, parent: ArrayValue | StructValue, visit: () => void): Cell {
  visit();
  const copy = newCell(cell.type, copyOf(cell.value, visit), cell.name);
  copy.parent = parent;
  copy.index = cell.index;
  return copy;
}

/** A copy by value. `visit` is told of each cell, so that the work can be counted. */
export function copyOf(value: Value, visit: () => void): Value {
  if (value.kind === 'array') {
    const array: ArrayValue = { ...value, cells: [], owner: undefined, table: undefined };
    for (const cell of Object.values(value.cells))
      array.cells[cell.index!] = copyCell(cell, array, visit);
    return array;
  }
  if (value.kind !== 'struct') return value;
  const struct: StructValue = { ...value, cells: new Map(), owner: undefined };
  for (const [name, cell] of value.cells) struct.cells.set(name, copyCell(cell, struct, visit));
  return struct;
}

/** The cell `count` elements further on. Undefined if it is in no array. */
export function stepFrom(cell: Cell, count: number): Cell | undefined {
  if (count === 0) return cell;
  return cell.parent?.kind === 'array' ? elementOf(cell.parent, cell.index! + count) : undefined;
}

export function isReadOnly(cell: Cell | undefined): boolean {
  return cell !== undefined && (cell.isConst === true || isReadOnly(cell.parent?.owner));
}
