// Finds what a name means: a variable, a member, a library's constant, or nothing that is known.
import type { ExpressionOf, Span } from '../syntax/ast';
import { namespacesAt } from '../syntax/namespaces';
import { speltAt, usedAt } from '../syntax/places';
import { forget } from './branches';
import { overlay, sharedBytes } from './layout';
import type { Machine } from './machine';
import { ACTIVE, activeMember, newCell, ownMember, pathTo, structIn } from './memory';
import {
  copyNumber,
  ANY,
  BOOL,
  DOUBLE,
  INT,
  integer,
  lineageOf,
  named,
  number,
  pointerTo,
  unknown,
} from './values';
import type { Cell, NumberValue, RecordType, Scope, StructValue, Type } from './values';

const LANGUAGE_CONSTANTS = new Map([
  ['true', number(1, BOOL)],
  ['false', number(0, BOOL)],
  ['TRUE', number(1)],
  ['FALSE', number(0)],
  ['NULL', number(0)],
  ['nullptr', number(0)],
]);

export const innerScope = (outer: Scope | undefined): Scope => ({ names: new Map(), outer });

export function ownName(scope: Scope | undefined, name: string): Cell | undefined {
  const binding = scope?.names.get(name);
  return typeof binding === 'function' ? binding() : binding;
}

export function findName(innermost: Scope | undefined, name: string): Cell | undefined {
  for (let scope = innermost; scope; scope = scope.outer) {
    const cell = ownName(scope, name);
    if (cell) return cell;
  }
  return undefined;
}

export function findType(innermost: Scope | undefined, name: string): Type | undefined {
  for (let scope = innermost; scope; scope = scope.outer) {
    const type = scope.types?.get(name);
    if (type) return type;
  }
  return undefined;
}

/** A larger union is a frame buffer, whose content no check needs. */
const MOST_OVERLAID = 4096;

/** Using another member of a union gives all of them the bytes of the one that was used last. */
function activate(machine: Machine, union: StructValue, cell: Cell): void {
  const previous = activeMember(union);
  if (previous === cell) return;
  const { members } = union.type;
  machine.store(
    ownMember(union, ACTIVE),
    number(1 + members.findIndex(({ name }) => name === cell.name)),
  );
  if (!previous) return;
  for (const other of members.map(({ name }) => ownMember(union, name))) {
    if (other === previous) continue;
    const bytes = sharedBytes(other, previous);
    if (bytes > MOST_OVERLAID) {
      forget(machine, other, unknown('it shares a large union with another member'));
      continue;
    }
    machine.spend(bytes);
    if (previous.type.kind === 'pointer' && other.type.kind === 'pointer')
      machine.store(other, previous.value);
    else overlay(other, previous, (target, value) => machine.store(target, value));
  }
}

export function memberOf(machine: Machine, struct: StructValue, name: string): Cell {
  const existing = struct.cells.get(name);
  if (existing && !struct.type.isUnion) return referent(existing);
  const path = pathTo(struct.type, name);
  const shared = path ? undefined : staticMember(struct.type, name);
  if (shared) return shared;
  const first = path?.[0] ?? name;
  const cell = ownMember(struct, first);
  if (struct.type.isUnion) activate(machine, struct, cell);
  return first === name ? cell : memberOf(machine, structIn(cell), name);
}

/** A reference holds a pointer to the cell that it stands for. */
function referent(cell: Cell): Cell {
  return cell.type.kind === 'reference' && cell.value.kind === 'pointer' ? cell.value.cell : cell;
}

function staticMember(type: RecordType, name: string): Cell | undefined {
  for (const each of lineageOf(type)) {
    const cell = ownName(each.scope, name);
    if (cell) return cell;
  }
  return undefined;
}

function libraryConstant(machine: Machine, name: string): NumberValue | undefined {
  const builtIn = LANGUAGE_CONSTANTS.get(name);
  if (builtIn) return builtIn;
  for (const library of machine.program.libraries) {
    const value = library.constant?.(name);
    if (value === undefined) continue;
    if (!Number.isInteger(value)) return number(value, DOUBLE);
    return number(value, Math.abs(value) < 2 ** 31 ? INT : integer(64, true));
  }
  return undefined;
}

function findInObject(machine: Machine, name: string): Cell | undefined {
  const { self, owner } = machine.frame;
  if (name === 'this' && self?.owner) return newCell(ANY, pointerTo(self.owner));
  if (self && (self.cells.has(name) || pathTo(self.type, name)))
    return memberOf(machine, self, name);
  return owner && staticMember(owner, name);
}

/** What a namespace declares is also kept under this, for a use whose namespace is not clear. */
const ANY_NAMESPACE = '*::';

/** The keys of a name that is declared at the top of a file, the exact one first. */
export function keysOfName(name: string, namespace: string): string[] {
  return namespace === '' ? [name] : [namespace + name, ANY_NAMESPACE + name];
}

export const namespaceOf = ({ first }: Span): string => namespacesAt(first)?.own ?? '';

function findInNamespaces(node: ExpressionOf<'name'>, scope: Scope): Cell | undefined {
  const { name, path = '' } = node;
  for (const namespace of namespacesAt(node.first)?.visible ?? []) {
    const cell = findName(scope, namespace + path + name);
    if (cell) return cell;
  }
  return path === '' ? undefined : findName(scope, path + name);
}

/** In `Outer::Inner::name`, another class may have an `Inner` too. */
function findInClass(
  { name, path = '' }: ExpressionOf<'name'>,
  inner: string,
  scope: Scope,
): Cell | undefined {
  const outerName = path.split('::').at(-3) ?? '';
  const outer = findType(scope, outerName) ?? findType(scope, `struct ${outerName}`);
  const within = (outer?.kind === 'record' && outer.scope) || scope;
  const type = findType(within, inner) ?? findType(within, `struct ${inner}`);
  if (type?.kind === 'record') return staticMember(type, name);
  return within === scope ? undefined : ownName(within, `${inner}::${name}`);
}

/** The cell of a name that the program declares. */
export function findDeclared(
  machine: Machine,
  node: ExpressionOf<'name'>,
  innermost: Scope,
): Cell | undefined {
  const { name } = node;
  if (node.scope !== undefined) {
    const scoped =
      findInClass(node, node.scope, innermost) ??
      findInNamespaces(node, innermost) ??
      findName(innermost, `${node.scope}::${name}`) ??
      findName(innermost, `${ANY_NAMESPACE}${node.scope}::${name}`);
    if (scoped) return scoped;
  }
  for (let scope: Scope | undefined = innermost; scope; scope = scope.outer) {
    // A method's members come between its locals and the names of its file.
    const isFile = scope.outer === machine.globals;
    const cell =
      (isFile && machine.frame.owner && findInObject(machine, name)) ||
      (isFile && findInNamespaces(node, scope)) ||
      ownName(scope, name);
    if (cell) return cell;
  }
  return findName(innermost, ANY_NAMESPACE + name);
}

/**
 * An enumerator or a constant stands where it is used, as a macro does. Its number stays the one to
 * edit.
 */
function constantAt(cell: Cell, node: ExpressionOf<'name'>): Cell {
  const { value } = cell;
  if (value.kind !== 'number' || value.element || value.names?.count !== 1) return cell;
  const { written } = value;
  if (!written || written.first.source.builtIn) return cell;
  const via = { name: node.name, at: speltAt(node), via: node.first.via };
  const token = { ...node.first, ...usedAt(node), spelt: speltAt(written), via };
  const used = copyNumber(value);
  used.written = { ...written, first: token, last: token, row: node.row };
  return { ...cell, value: used };
}

export function locateName(machine: Machine, node: ExpressionOf<'name'>, scope: Scope): Cell {
  const { name } = node;
  const declared = findDeclared(machine, node, scope);
  if (declared) return declared.isConst ? constantAt(declared, node) : declared;
  const constant = libraryConstant(machine, name);
  if (constant) return newCell(constant.type, named({ ...constant, written: node }, name), name);
  const value = named(
    { ...unknown(`\`${name}\` is not defined`, usedAt(node)), symbol: name, written: node },
    name,
  );
  const cell = { ...newCell(ANY, value, name), isForeign: true };
  machine.globals.names.set(name, cell);
  return cell;
}
