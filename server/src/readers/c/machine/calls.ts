// Works out what a call calls: a function, a method, a constructor, or something that is absent.
import type { Location } from '../../../model/source';
import type { Datum } from '../../bus/events';
import type { Expression, ExpressionOf } from '../syntax/ast';
import { usedAt } from '../syntax/places';
import { decay } from './convert';
import { callDefined, chooseOverload, evaluateArguments, placeOfCall } from './functions';
import { callAbsent, keysOf } from './handlers';
import type { Invocation, Machine } from './machine';
import { blankValue, elementOf, newCell, newStruct, pathTo, structIn, targetOf } from './memory';
import { hasOperator } from './operator-methods';
import { datumOf } from './origins';
import { findDeclared, findType, memberOf } from './scopes';
import { typeNamed } from './types';
import { isScalar, lineageOf, number, pointerTo, recordType, SIZE, unknown } from './values';
import type {
  Argument,
  ArrayValue,
  Cell,
  FunctionValue,
  Overload,
  RecordType,
  Scope,
  StructValue,
  Value,
} from './values';

type Where = Expression | Location | undefined;

export function invocationAt(
  machine: Machine,
  name: string,
  args: Argument[],
  where: Where,
  self?: StructValue,
): Invocation {
  const expression = where && 'row' in where ? where : undefined;
  const at = placeOfCall(
    machine,
    expression ? usedAt(expression) : (where as Location | undefined),
  );
  const values = args.map(({ value }) => decay(value));
  const numbers = (): Datum[] => values.filter(isScalar).map((value) => datumOf(value, at));
  return { name, args: values, self, at, expression, caller: machine.frame.call, machine, numbers };
}

export function callValue(
  machine: Machine,
  callee: Value,
  args: Argument[],
  where: Where,
  name = '',
): Value {
  if (callee.kind === 'pointer') return callValue(machine, callee.cell.value, args, where, name);
  if (hasOperator(callee, '(')) return callMethod(machine, callee, 'operator(', args, where);
  if (callee.kind !== 'function') {
    // A callback that nothing fills has only the name of its member to go by.
    const called = (callee.kind === 'unknown' && callee.symbol) || name;
    return callAbsent(invocationAt(machine, called, args, where), [called], args);
  }
  const overload = chooseOverload(machine, callee, args);
  const place =
    where ?? (overload && !machine.frame.call ? usedAt(overload.definition) : undefined);
  const call = invocationAt(machine, callee.name, args, place, callee.self);
  return overload
    ? callDefined(call, callee, overload, args)
    : callAbsent(call, [callee.name], args);
}

function findMethod(
  machine: Machine,
  type: RecordType,
  name: string,
  args: Argument[],
): { callee: FunctionValue; overload: Overload } | undefined {
  for (const each of lineageOf(type)) {
    const callee = each.methods.get(name);
    const overload = callee && chooseOverload(machine, callee, args);
    if (callee && overload) return { callee, overload };
  }
  return undefined;
}

/** `named` is the class before `::`, which turns a virtual call off. */
export function callMethod(
  machine: Machine,
  self: StructValue,
  name: string,
  args: Argument[],
  where: Where,
  named?: RecordType,
): Value {
  const found = findMethod(machine, named ?? self.type, name, args);
  const place =
    where ?? (found && !machine.frame.call ? usedAt(found.overload.definition) : undefined);
  const call = invocationAt(machine, name, args, place, self);
  if (found) return callDefined(call, found.callee, found.overload, args);
  return callAbsent(call, [...keysOf(call, named && [named]), name], args);
}

/** The class whose method an unqualified call means, unless it is virtual. */
function staticOwner(owner: RecordType, name: string): RecordType | undefined {
  const isPlain = lineageOf(owner).every((each) => each.isDeclared && !each.virtuals.has(name));
  return isPlain ? owner : undefined;
}

function callName(
  machine: Machine,
  node: ExpressionOf<'call'>,
  callee: ExpressionOf<'name'>,
  scope: Scope,
): Value {
  const { name } = callee;
  const { self, owner } = machine.frame;
  const declared = findDeclared(machine, callee, scope);
  const type = declared ? undefined : typeNamed(machine, name, scope);
  if (type) {
    const cell = newCell(type, blankValue(type, 'zero'));
    machine.initialise(cell, node, scope, usedAt(node));
    return cell.value;
  }
  const args = evaluateArguments(machine, node.args, scope);
  if (callee.scope !== undefined) {
    const known = findType(scope, `struct ${callee.scope}`) ?? findType(scope, callee.scope);
    const named = known?.kind === 'record' ? known : recordType(callee.scope);
    const isOwn = self && (lineageOf(self.type).includes(named) || !self.type.isDeclared);
    if (isOwn && !declared) return callMethod(machine, self, name, args, node, named);
    const found = findMethod(machine, named, name, args);
    const call = invocationAt(machine, name, args, node, isOwn ? self : undefined);
    if (found) return callDefined(call, found.callee, found.overload, args);
    if (!declared) return callAbsent(call, keysOf(call, [named]), args);
  } else if (owner) {
    const isMethod = lineageOf(self?.type ?? owner).some((each) => each.methods.has(name));
    const object = self ?? newStruct(owner, 'zero');
    if (isMethod) return callMethod(machine, object, name, args, node, staticOwner(owner, name));
    const mayInherit = lineageOf(owner).some((each) => !each.isDeclared);
    if (!declared && mayInherit) return callMethod(machine, object, name, args, node);
  }
  return callValue(machine, declared?.value ?? number(0), args, node, name);
}

/** The methods of `std::vector` and `std::array` that tables are read with. */
function callContainer(machine: Machine, array: ArrayValue, name: string, args: Argument[]): Value {
  const [first] = args;
  if (name === 'size') return number(array.length, SIZE);
  if (name === 'empty') return number(Number(array.length === 0));
  if (name === 'data' || name === 'begin') return pointerTo(elementOf(array, 0));
  if (name === 'end') return pointerTo(elementOf(array, array.length));
  if (name === 'at' && first?.value.kind === 'number')
    return elementOf(array, first.value.value).value;
  const changed = unknown(`what \`${name}()\` does to a container is not known`);
  if (!array.owner) return changed;
  if (name === 'push_back' && first) {
    machine.store(array.owner, { ...array, length: array.length + 1 });
    // A variable of a type that is no known container does not keep the longer array.
    const grown = array.owner.value;
    if (grown.kind === 'array') machine.store(elementOf(grown, array.length), first.value);
    else machine.store(array.owner, changed);
  } else if (name !== 'reserve') {
    machine.store(array.owner, changed);
  }
  return changed;
}

function objectOf(machine: Machine, callee: ExpressionOf<'member'>, scope: Scope): Cell {
  const holder = machine.locate(callee.object, scope);
  const { value } = holder;
  if (!callee.isArrow) return holder;
  if (value.kind === 'pointer') return value.cell;
  if (value.kind === 'unknown') return targetOf(value);
  if (value.kind !== 'number') return holder;
  const unset = unknown(`nothing has set \`${holder.name}\``, usedAt(callee));
  return targetOf({ ...unset, type: holder.type, symbol: holder.name });
}

function callMember(
  machine: Machine,
  node: ExpressionOf<'call'>,
  callee: ExpressionOf<'member'>,
  scope: Scope,
): Value {
  const { name } = callee;
  const object = objectOf(machine, callee, scope);
  const args = evaluateArguments(machine, node.args, scope);
  if (object.value.kind === 'array') return callContainer(machine, object.value, name, args);
  const self = structIn(object);
  const isMember = self.cells.has(name) || pathTo(self.type, name);
  const held = isMember ? memberOf(machine, self, name).value : undefined;
  if (held && held.kind !== 'number' && (held.kind !== 'unknown' || held.symbol))
    return callValue(machine, held, args, node, name);
  const named = callee.scope === undefined ? undefined : findType(scope, `struct ${callee.scope}`);
  return callMethod(machine, self, name, args, node, named?.kind === 'record' ? named : undefined);
}

export function evaluateCall(machine: Machine, node: ExpressionOf<'call'>, scope: Scope): Value {
  const { callee } = node;
  if (callee.kind === 'name') return callName(machine, node, callee, scope);
  if (callee.kind === 'member') return callMember(machine, node, callee, scope);
  const target = machine.evaluate(
    callee.kind === 'unary' && callee.operator === '*' ? callee.operand : callee,
    scope,
  );
  return callValue(
    machine,
    target,
    evaluateArguments(machine, node.args, scope),
    node,
    callee.last.text,
  );
}
