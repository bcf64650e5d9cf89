// Constructs C++ objects: their bases, their members, and then the constructor's body.
import type { Location } from '../../../model/source';
import type { Expression } from '../syntax/ast';
import { usedAt } from '../syntax/places';
import { invocationAt } from './calls';
import { convert } from './convert';
import { callDefined, chooseOverload, evaluateArguments } from './functions';
import { askLibraries } from './handlers';
import type { Machine } from './machine';
import { blankValue, elementOf, newStruct, ownMember, structIn } from './memory';
import {
  ANY,
  unknown,
  type Argument,
  type Cell,
  type RecordType,
  type Scope,
  type StructValue,
} from './values';

/** An array of objects that is longer is a buffer, and its other elements are left as they are. */
const MOST_CONSTRUCTED = 64;

/** Runs the constructor of `type` on an object, which may be of a class derived from it. */
export function constructAs(
  machine: Machine,
  cell: Cell,
  type: RecordType,
  args: Argument[],
  at: Location,
): void {
  const callee = type.methods.get(type.name);
  const overload = callee && chooseOverload(machine, callee, args);
  if (!overload && !type.isDeclared) {
    const isObject = args.length > 0 || cell.value.kind === 'struct' || type.methods.size > 0;
    const self = isObject ? structIn(cell) : newStruct(type, 'zero');
    self.owner = cell;
    const call = invocationAt(machine, type.name, args, at, self);
    if (askLibraries(call, [`${type.name}::${type.name}`])) cell.value = self;
    return;
  }
  const self = structIn(cell);
  const setUp = (scope: Scope): void => {
    const given = overload?.definition.initialisers ?? [];
    const argsFor = (name: string): Expression[] | undefined =>
      given.find((each) => each.name === name)?.args;
    const delegated = argsFor(type.name);
    if (delegated)
      return constructAs(machine, cell, type, evaluateArguments(machine, delegated, scope), at);
    for (const base of type.bases) {
      const passed = overload ? evaluateArguments(machine, argsFor(base.name) ?? [], scope) : args;
      constructAs(machine, cell, base, passed, at);
    }
    const inherited = type.bases.flatMap((base) => base.members).length;
    for (const { name, type: memberType, initial } of type.members.slice(inherited)) {
      const from = argsFor(name) ? { args: argsFor(name) } : { value: initial };
      if (from.args || from.value || memberType.kind === 'record')
        machine.initialise(ownMember(self, name), from, scope, at);
    }
    if (!type.isDeclared)
      for (const each of given) initialiseUndeclared(machine, self, each, scope);
  };
  if (!overload) return setUp(type.scope ?? machine.globals);
  callDefined(invocationAt(machine, type.name, args, at, self), callee, overload, args, setUp);
}

/** Without the class's declaration, a name with a capital letter is taken for a base. */
function initialiseUndeclared(
  machine: Machine,
  self: StructValue,
  given: { name: string; args: Expression[]; at: Expression },
  scope: Scope,
): void {
  const args = evaluateArguments(machine, given.args, scope);
  const [only] = args;
  if (only && args.length === 1 && !/^[A-Z]/.test(given.name))
    return machine.store(ownMember(self, given.name), only.value);
  const base = machine.resolve({ kind: 'named', name: given.name }, scope);
  if (base.kind !== 'record' || !self.owner || base === self.type) return;
  if (!self.type.bases.includes(base)) self.type.bases.push(base);
  constructAs(machine, self.owner, base, args, usedAt(given.at));
}

export function construct(
  machine: Machine,
  cell: Cell,
  nodes: Expression[],
  scope: Scope,
  at: Location,
): void {
  const { type, value } = cell;
  if (value.kind === 'array' && value.of.kind === 'record' && value.of.methods.size > 0) {
    for (let index = 0; index < Math.min(value.length, MOST_CONSTRUCTED); index++)
      construct(machine, elementOf(value, index), [], scope, at);
  }
  if (type.kind !== 'record') return;
  const args = evaluateArguments(machine, nodes, scope);
  const [first] = args;
  const isCopy = first?.value.kind === 'struct' && first.value.type === type;
  if (first && args.length === 1 && (isCopy || type === ANY))
    return machine.store(cell, convert(first.value, type));
  if (type.holds)
    return machine.store(
      cell,
      args.length === 0
        ? blankValue({ kind: 'array', of: type.holds, length: 0 }, 'zero')
        : unknown(`how a \`${type.name}\` is filled is not known`, at),
    );
  if (type.isUnion || type === ANY) return;
  constructAs(machine, cell, type, args, at);
}
