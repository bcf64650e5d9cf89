// Evaluates assignments, and shows the libraries those that may go to hardware.
import type { Expression, ExpressionOf } from '../syntax/ast';
import { usedAt } from '../syntax/places';
import { invocationAt } from './calls';
import { decay } from './convert';
import type { Machine } from './machine';
import { blankValue, newCell } from './memory';
import { callOperator, hasOperator } from './operator-methods';
import { operate } from './operators';
import { findDeclared } from './scopes';
import { ANY, type Cell, type Scope, unknown, type Value } from './values';

/** What looks like a call in `PAout(3) = 1` is a macro for a register, from a header not at hand. */
function registerMacro(machine: Machine, left: Expression, scope: Scope): Cell | undefined {
  if (left.kind !== 'call' || left.callee.kind !== 'name' || machine.frame.self) return undefined;
  if (findDeclared(machine, left.callee, scope)?.value.kind === 'function') return undefined;
  const value = unknown('it is a hardware register', usedAt(left));
  return { ...newCell(ANY, value, left.callee.name), isForeign: true };
}

export function assign(machine: Machine, node: ExpressionOf<'assign'>, scope: Scope): Value {
  const isList = node.right.kind === 'list';
  let value = isList ? undefined : machine.evaluate(node.right, scope);
  const cell = registerMacro(machine, node.left, scope) ?? machine.locate(node.left, scope, true);
  if (value && value.kind !== 'struct' && hasOperator(cell.value, `${node.operator}=`))
    return callOperator(machine, cell.value, `${node.operator}=`, [value], node);
  if (!value) {
    const fresh = newCell(cell.type, blankValue(cell.type, 'zero'));
    machine.initialise(fresh, { value: node.right }, scope, usedAt(node));
    value = fresh.value;
  }
  if (cell.isForeign || (cell.type.kind === 'record' && !cell.type.isDeclared)) {
    const call = invocationAt(machine, cell.name, [], node);
    for (const library of machine.program.libraries) library.onForeignStore?.(cell, value, call);
  }
  if (node.operator !== '') value = operate(node.operator, cell.value, decay(value), node);
  machine.store(cell, value);
  return cell.value;
}
