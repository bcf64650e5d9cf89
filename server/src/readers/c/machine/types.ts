// Turns the syntax of a type into a type, and declares the structs, classes and enums in it.
import {
  type Declarator,
  type Expression,
  type ExpressionOf,
  type FunctionDefinition,
  listsOnlyNumbers,
  type StatementOf,
  type TypeSyntax,
} from '../syntax/ast';
import { usedAt } from '../syntax/places';
import { convert } from './convert';
import { heldType } from './layout';
import type { Machine } from './machine';
import { blankValue, newCell } from './memory';
import { operate } from './operators';
import { findDeclared, findType, innerScope, keysOfName, namespaceOf, ownName } from './scopes';
import {
  ANY,
  BOOL,
  BYTE,
  copyNumber,
  DOUBLE,
  INT,
  integer,
  isUndeclared,
  named,
  number,
  recordType,
  SIZE,
} from './values';
import type { Cell, FunctionValue, RecordType, Scope, Type, Value } from './values';

const CONTAINERS = /^(?:vector|array|initializer_list|span|list|deque)$/;
const FIXED_WIDTH =
  /^(?:__|kal_|rt_|lv_|v)?(u|s|i|uint|int|sint|le|be)_?(?:least|fast)?(8|16|32|64)(?:_t)?$/i;

const BUILT_IN = new Map<string, Type>([
  ['void', { kind: 'void' }],
  ['auto', ANY],
  ['__auto_type', ANY],
  ['float', { kind: 'float', bits: 32 }],
  ['double', DOUBLE],
  ['long double', DOUBLE],
  // As on ARM, RISC-V and Xtensa.
  ['char', BYTE],
  ...['bool', '_Bool', 'boolean', '__bit'].map((name) => [name, BOOL] as const),
  ...['size_t', 'uintptr_t', 'ulong'].map((name) => [name, SIZE] as const),
  ...['ssize_t', 'intptr_t', 'ptrdiff_t'].map((name) => [name, integer(64, true)] as const),
  ...['uchar', 'u_char', 'byte', 'BYTE', 'UCHAR'].map((name) => [name, BYTE] as const),
  ['ushort', integer(16, false)],
  ['uint', integer(32, false)],
  ['int', INT],
]);

/** The types of the language and of `stdint.h`, and their usual short names. */
export function builtInType(name: string): Type | undefined {
  const known = BUILT_IN.get(name);
  if (known) return known;
  const fixed = FIXED_WIDTH.exec(name);
  let type: Type | undefined;
  if (fixed) {
    type = integer(Number(fixed[2]), /^[si]/i.test(fixed[1]!));
  } else if (/^(?:(?:unsigned|signed|char|short|int|long|const) ?)+$/.test(name)) {
    const widths = { char: 8, short: 16, long: 64 };
    const width = Object.entries(widths).find(([word]) => name.includes(word))?.[1] ?? 32;
    type = integer(width, !name.includes('unsigned'));
  }
  if (type) BUILT_IN.set(name, type);
  return type;
}

function defineType(scope: Scope, name: string, type: Type): void {
  scope.types ??= new Map();
  scope.types.set(name, type);
}

/** The record of that name. One that nothing declares yet is shared by the whole program. */
export function recordNamed(machine: Machine, name: string, scope: Scope): RecordType {
  const known = findType(scope, `struct ${name}`) ?? findType(scope, name);
  if (known?.kind === 'record') return known;
  const record = recordType(name);
  defineType(machine.globals, `struct ${name}`, record);
  return record;
}

/** Undefined if the name is not known to be a type. */
export function typeNamed(machine: Machine, name: string, scope: Scope): Type | undefined {
  const declared = findType(scope, name) ?? builtInType(name);
  if (declared) return declared;
  for (const library of machine.program.libraries) {
    const alias = library.alias?.(name);
    if (alias) return findType(scope, alias) ?? builtInType(alias);
  }
  return findType(scope, `struct ${name}`);
}

/** As in `ARRAY_SIZE`: it changes nothing, so there is nothing to undo. */
function isLookUp(node: Expression): boolean {
  return (
    node.kind === 'name' ||
    (node.kind === 'index' && node.index.kind === 'number' && isLookUp(node.array))
  );
}

export function resolveType(machine: Machine, syntax: TypeSyntax, scope: Scope): Type {
  switch (syntax.kind) {
    case 'named': {
      const element = syntax.args?.[0];
      if (element && CONTAINERS.test(syntax.name))
        return { ...recordType(syntax.name), holds: resolveType(machine, element, scope) };
      return typeNamed(machine, syntax.name, scope) ?? recordNamed(machine, syntax.name, scope);
    }
    case 'pointer':
    case 'reference':
      return { kind: syntax.kind, to: resolveType(machine, syntax.to, scope) };
    case 'array': {
      const of = resolveType(machine, syntax.of, scope);
      const length = syntax.length && machine.evaluate(syntax.length, scope);
      const isKnown = length?.kind === 'number' && length.value >= 0;
      return { kind: 'array', of, length: isKnown ? length.value : undefined };
    }
    case 'function':
      return { kind: 'function' };
    case 'typeof':
      return typeOfOperand(machine, syntax.operand, scope);
    case 'enum':
      return resolveEnum(machine, syntax, scope);
    case 'record':
      return machine.definedTypes.get(syntax) ?? resolveRecord(machine, syntax, scope);
  }
}

function typeOfOperand(machine: Machine, operand: Expression, scope: Scope): Type {
  // `sizeof(name)` cannot show that a name which nothing declares is a type's.
  const isUndeclaredName = operand.kind === 'name' && !findDeclared(machine, operand, scope);
  const meant = isUndeclaredName && typeNamed(machine, operand.name, scope);
  if (meant) return meant;
  if (isLookUp(operand)) return typeOfCell(machine.locate(operand, scope));
  const listed = operand.kind === 'compound' ? typeOfList(machine, operand, scope) : undefined;
  return listed ?? machine.peek(() => typeOfCell(machine.locate(operand, scope))) ?? ANY;
}

/** Tables count the bytes of each row with `sizeof((u8[]){ ... })`, which needs none of their values. */
function typeOfList(
  machine: Machine,
  { type, list }: ExpressionOf<'compound'>,
  scope: Scope,
): Type | undefined {
  if (type.kind !== 'array' || type.length || list.kind !== 'list') return undefined;
  const of = resolveType(machine, type.of, scope);
  return listsOnlyNumbers(list.items) && of.kind === 'integer'
    ? { kind: 'array', of, length: list.items.length }
    : undefined;
}

function typeOfCell(cell: Cell): Type {
  // A row of an undeclared type must measure as its table's other rows do.
  const isRow = cell.parent?.kind === 'array' && cell.type !== ANY && isUndeclared(cell.type);
  return isRow ? cell.type : heldType(cell);
}

function resolveEnum(machine: Machine, syntax: TypeSyntax & { kind: 'enum' }, scope: Scope): Type {
  const base = syntax.base ? resolveType(machine, syntax.base, scope) : INT;
  if (!syntax.members) return findType(scope, `struct ${syntax.name}`) ?? base;
  const type = syntax.name && base.kind === 'integer' ? { ...base, isEnum: true } : base;
  if (syntax.name) defineType(scope, `struct ${syntax.name}`, type);
  let next: Value = number(0);
  for (const { name: node, value: given } of syntax.members) {
    let value: Value = given ? machine.evaluate(given, scope) : next;
    if (!given && value.kind === 'number') value = number(value.value, value.type, node);
    if (value.kind === 'number' && type !== base) value = copyNumber(value, value.value, type);
    const cell = { ...newCell(type, named(value, node.name), node.name), isConst: true };
    const namespace = scope.outer === machine.globals ? namespaceOf(node) : '';
    const names = syntax.isScoped ? [] : [node.name];
    if (syntax.name) names.push(`${syntax.name}::${node.name}`);
    for (const key of names.flatMap((name) => keysOfName(name, namespace)))
      scope.names.set(key, cell);
    next = operate('+', value, number(1));
  }
  return type;
}

function resolveRecord(
  machine: Machine,
  syntax: TypeSyntax & { kind: 'record' },
  scope: Scope,
): Type {
  const { name, members } = syntax;
  if (!members) return recordNamed(machine, name ?? '', scope);
  const earlier = name === undefined ? undefined : findType(scope, `struct ${name}`);
  const isFile = scope.outer === machine.globals;
  const first = members[0]?.first;
  const key = `${name} in ${first?.source.path} at ${first?.start}`;
  // A class in a header is one class in all the files that include it.
  const shared = name !== undefined && isFile ? machine.globals.types?.get(key) : undefined;
  const completes = earlier?.kind === 'record' && !earlier.isDeclared;
  const record = shared ?? (completes ? earlier : recordType(name ?? ''));
  machine.definedTypes.set(syntax, record);
  if (name !== undefined) defineType(scope, `struct ${name}`, record);
  if (shared || record.kind !== 'record') return record;
  if (name !== undefined && isFile) {
    defineType(machine.globals, key, record);
    if (!machine.globals.types?.has(`struct ${name}`))
      defineType(machine.globals, `struct ${name}`, record);
  }
  record.isUnion = syntax.isUnion;
  record.packing = syntax.packing;
  record.bases = syntax.bases.map((base) => recordNamed(machine, base, scope));
  record.members = record.bases.flatMap((base) => base.members);
  record.scope = innerScope(scope);
  for (const member of members) {
    if (member.kind === 'function') addMethod(record, member.definition, record.scope);
    else if (member.kind === 'declaration') addMembers(machine, record, member, record.scope);
  }
  // C has no scope inside a struct, and C++ finds these through the class's name as well.
  for (const [inner, type] of record.scope.types ?? [])
    if (!findType(scope, inner)) defineType(scope, inner, type);
  for (const [inner, binding] of record.scope.names)
    if (!scope.names.has(inner)) scope.names.set(inner, binding);
  record.isDeclared = true;
  return record;
}

function methodOf(record: RecordType, name: string): FunctionValue {
  const method = record.methods.get(name) ?? { kind: 'function', name, overloads: [] };
  record.methods.set(name, method);
  return method;
}

function noteVirtual(record: RecordType, name: string, specifiers: ReadonlySet<string>): void {
  if (specifiers.has('virtual') || specifiers.has('override')) record.virtuals.add(name);
}

export function addMethod(record: RecordType, definition: FunctionDefinition, scope: Scope): void {
  methodOf(record, definition.name).overloads.push({ definition, scope, owner: record });
  noteVirtual(record, definition.name, definition.specifiers);
}

export function noteDefaults(callee: FunctionValue, parameters: Declarator[]): void {
  if (!parameters.some((parameter) => parameter.value)) return;
  callee.defaults ??= new Map();
  callee.defaults.set(
    parameters.length,
    parameters.map((parameter) => parameter.value),
  );
}

export function defineAlias(
  machine: Machine,
  { name, type: syntax }: Declarator,
  scope: Scope,
): void {
  const type = resolveType(machine, syntax, scope);
  if (type.kind === 'record' && type.name === '' && type !== ANY) type.name = name;
  defineType(scope, name, type);
}

function addMembers(
  machine: Machine,
  record: RecordType,
  node: StatementOf<'declaration'>,
  scope: Scope,
): void {
  const { base, declarators, specifiers } = node;
  const baseType = base.kind === 'named' ? undefined : resolveType(machine, base, scope);
  if (declarators.length === 0 && baseType && base.kind === 'record' && !base.name)
    record.members.push({ name: `#${record.members.length}`, type: baseType, isAnonymous: true });
  for (const declarator of declarators) {
    const { name, type: syntax, value, bits } = declarator;
    if (specifiers.has('typedef')) {
      defineAlias(machine, declarator, scope);
    } else if (syntax.kind === 'function') {
      noteDefaults(methodOf(record, name), syntax.parameters);
      noteVirtual(record, name, specifiers);
    } else if (specifiers.has('static')) {
      const type = resolveType(machine, syntax, scope);
      const cell = ownName(scope, name) ?? newCell(type, blankValue(type, 'zero'), name);
      scope.names.set(name, cell);
      if (value) machine.initialise(cell, declarator, scope, usedAt(declarator));
    } else {
      let type = resolveType(machine, syntax, scope);
      const width = bits && convert(machine.evaluate(bits, scope), INT);
      if (
        type.kind === 'integer' &&
        width?.kind === 'number' &&
        width.value > 0 &&
        width.value <= type.bits
      )
        type = { ...type, width: width.value };
      record.members.push({ name, type, initial: value });
    }
  }
}
