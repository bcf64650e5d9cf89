// The types and values of a running program. Memory is a tree of typed cells, not a run of bytes.
import type { Location } from '../../../model/source';
import type { Table } from '../../bus/events';
import type { Expression, FunctionDefinition } from '../syntax/ast';

export interface IntegerType {
  kind: 'integer';
  /** 1 for `bool`. */
  bits: number;
  isSigned: boolean;
  /** The width of a bit-field. */
  width?: number;
  /** Each enum is a type of its own, by which C++ tells overloads apart. */
  isEnum?: boolean;
}

export interface Member {
  name: string;
  type: Type;
  /** What a C++ class gives it at construction. */
  initial?: Expression;
  /** A struct or union without a name, whose members count as the outer one's. */
  isAnonymous?: boolean;
}

/**
 * A struct, union or class. A name that nothing declares is one too, and its cells take any value.
 */
export interface RecordType {
  kind: 'record';
  name: string;
  isDeclared: boolean;
  isUnion: boolean;
  /** The most bytes to which a member is aligned, if it is packed. */
  packing?: number;
  bases: RecordType[];
  /** With those of the bases first. */
  members: Member[];
  methods: Map<string, FunctionValue>;
  virtuals: Set<string>;
  /** Its static members, enumerators and types. */
  scope?: Scope;
  /** The element type of `std::vector` and its like. */
  holds?: Type;
}

export type Type =
  | IntegerType
  | RecordType
  | { kind: 'float'; bits: number }
  | { kind: 'void' | 'function' }
  | { kind: 'pointer' | 'reference'; to: Type }
  | { kind: 'array'; of: Type; length?: number };

/** The variables, members and constants that a value has come through, the latest first. */
export interface Names {
  name: string;
  earlier?: Names;
  count: number;
}

export interface Derivation {
  operator: string;
  left: NumberValue | Unknown;
  right: NumberValue | Unknown;
  depth: number;
}

interface Scalar {
  /** The expression that gave it. Absent for the zero of a member that nothing sets. */
  written?: Expression;
  /** The operation that gave it. Long chains, such as a loop's counter, are not kept. */
  from?: Derivation;
  names?: Names;
  /** The array element that it was first read from. */
  element?: Cell;
}

/** A null pointer is the number 0. */
export interface NumberValue extends Scalar {
  kind: 'number';
  value: number;
  /** The exact value, where `value` cannot hold it. */
  big?: bigint;
  type: Type;
}

export interface Unknown extends Scalar {
  kind: 'unknown';
  /** A clause without a full stop, such as "`LCD_ID` is not defined". */
  why: string;
  at?: Location;
  type?: Type;
  /** It is the value of this name, which nothing defines. */
  symbol?: string;
  /** It is what a call into absent code gave, or a test of that against zero. */
  isOutcome?: boolean;
  /** It is the size of so many objects of a type that nothing declares. */
  objects?: number;
  /** What it points to, once it has been used as a pointer. Copies share it. */
  target: { cell?: Cell };
}

export interface Pointer {
  kind: 'pointer';
  cell: Cell;
}

export interface ArrayValue {
  kind: 'array';
  of: Type;
  length: number;
  /** Sparse: an element is made when it is first used. */
  cells: Cell[];
  /** What an element that nothing has set holds. */
  rest: 'zero' | Unknown;
  owner?: Cell;
  written?: Expression;
  /** Makes the elements: from a list of numbers, or as a view on other memory after a cast. */
  view?: (index: number) => Cell;
  /** The array as the events show it, once one of its elements has been sent. */
  table?: Table;
}

export interface StructValue {
  kind: 'struct';
  type: RecordType;
  /** A member is made when it is first used, even one that the type does not declare. */
  cells: Map<string, Cell>;
  rest: 'zero' | Unknown;
  owner?: Cell;
  written?: Expression;
}

/** An argument keeps its cell, for a parameter that is a reference. */
export interface Argument {
  value: Value;
  cell?: Cell;
}

export interface Overload {
  definition: FunctionDefinition;
  scope: Scope;
  owner?: RecordType;
}

/** With no overloads, its body is not at hand. */
export interface FunctionValue {
  kind: 'function';
  name: string;
  overloads: Overload[];
  /** Default arguments from prototypes, by the number of parameters. */
  defaults?: Map<number, (Expression | undefined)[]>;
  /** The object of a lambda that was made in a method. */
  self?: StructValue;
}

export type Value = NumberValue | Unknown | Pointer | ArrayValue | StructValue | FunctionValue;

export interface Cell {
  value: Value;
  type: Type;
  name: string;
  parent?: ArrayValue | StructValue;
  /** Its place in `parent`, which may lie outside the array. */
  index?: number;
  isConst?: boolean;
  /** It belongs to code that is not at hand: an undeclared name, or a hardware register. */
  isForeign?: boolean;
  /** Allocated memory, which takes its type from the first typed pointer to it. */
  allocation?: { bytes?: number };
}

/** A global is set up when it is first used. */
export type Binding = Cell | (() => Cell);

export interface Scope {
  names: Map<string, Binding>;
  /** Tags of structs and enums have `struct ` before them. */
  types?: Map<string, Type>;
  outer?: Scope;
  /** The local objects whose destructors run when the scope is left. */
  objects?: Cell[];
  pack?: Pack;
}

/** The arguments that a variadic template's last parameter stands for. */
export interface Pack {
  name: string;
  args: Argument[];
}

export const integer = (bits: number, isSigned: boolean): IntegerType => {
  return { kind: 'integer', bits, isSigned };
};
export const INT = integer(32, true);
export const BYTE = integer(8, false);
export const BOOL = integer(1, false);
export const SIZE = integer(64, false);
export const DOUBLE: Type = { kind: 'float', bits: 64 };

export function recordType(name: string): RecordType {
  return {
    kind: 'record',
    name,
    isDeclared: false,
    isUnion: false,
    bases: [],
    members: [],
    methods: new Map(),
    virtuals: new Set(),
  };
}

/** The type of `auto`, and of a member that no declaration names. */
export const ANY = recordType('');

export function isUndeclared(type: Type): type is RecordType & { isDeclared: false } {
  return type.kind === 'record' && !type.isDeclared;
}

export function number(value: number, type: Type = INT, written?: Expression): NumberValue {
  return {
    kind: 'number',
    value,
    big: undefined,
    type,
    written,
    from: undefined,
    names: undefined,
    element: undefined,
  };
}

export function unknown(why: string, at?: Location): Unknown {
  return {
    kind: 'unknown',
    why,
    at,
    target: {},
    type: undefined,
    symbol: undefined,
    isOutcome: undefined,
    written: undefined,
    from: undefined,
    names: undefined,
    element: undefined,
  };
}

/** Several times faster than a spread, which matters because every store makes a copy. */
export function copyNumber(
  given: NumberValue,
  value = given.value,
  type = given.type,
): NumberValue {
  const { written, from, names, element } = given;
  const big = value === given.value ? given.big : undefined;
  return { kind: 'number', value, big, type, written, from, names, element };
}

export const pointerTo = (cell: Cell): Pointer => ({ kind: 'pointer', cell });

export function isScalar(value: Value | undefined): value is NumberValue | Unknown {
  return value?.kind === 'number' || value?.kind === 'unknown';
}

const MOST_NAMES = 8;

export function named<T extends Value>(value: T, name: string): T {
  if (!isScalar(value) || name === '') return value;
  const earlier = value.names;
  if (earlier && (earlier.name === name || earlier.count >= MOST_NAMES)) return value;
  const copy = value.kind === 'number' ? copyNumber(value) : { ...value };
  copy.names = { name, earlier, count: (earlier?.count ?? 0) + 1 };
  return copy as T;
}

/** The class and all of its bases, the nearest first. */
export function lineageOf(type: RecordType): RecordType[] {
  if (type.bases.length === 0) return [type];
  const found = new Set([type]);
  for (const each of found) for (const base of each.bases) found.add(base);
  return [...found];
}
