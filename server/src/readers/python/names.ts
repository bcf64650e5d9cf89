// Looks names up, and assigns to names, attributes, items and patterns.
import type { Location } from '../../model/source';
import { storeAttribute } from './attributes';
import { elementsOf, type Slice, storeAt, storeSlice } from './containers';
import { guessStore } from './libraries/guessed-pins';
import type { Frame, Machine } from './machine';
import { fieldOf, fieldsOf, type Node, textOf } from './syntax';
import { NONE, QUIET, Raised, type Scope, sequence, type Value } from './values';

/**
 * A constant takes the place at which it is used, so that a step is shown on the line that sends
 * it. The literal that a person would edit stays where it is.
 */
export function usedAt(value: Value, name: string, at: Location): Value {
  if (value.kind === 'number')
    return { ...value, at, names: [name, ...(value.names ?? []).slice(0, 3)] };
  if (value.kind !== 'sequence' || value.type !== 'bytes' || value.items.length !== 1) return value;
  return sequence('bytes', [usedAt(value.items[0]!, name, at)]);
}

export function lookUp(machine: Machine, node: Node, frame: Frame): Value {
  const name = textOf(node);
  const start = frame.scope.declared?.get(name) ?? frame.scope;
  for (let scope: Scope | undefined = start; scope; scope = scope.outer) {
    const value = scope.variables.get(name);
    if (value) return scope.outer ? value : usedAt(value, name, node);
  }
  return machine.builtins.get(name) ?? { kind: 'unknown', path: [name] };
}

export function bindName(machine: Machine, name: string, value: Value, { scope }: Frame): void {
  if (value.kind === 'sequence' && value.table && !scope.outer) value.table.name = name;
  // What an unknown call gives is known by the name that it is given here.
  const isNameless = value.kind === 'unknown' && value.path.length === 0;
  const { variables } = scope.declared?.get(name) ?? scope;
  machine.store(variables, name, isNameless ? { ...value, path: [name] } : value);
}

export function sliceIn(machine: Machine, node: Node, frame: Frame): Slice {
  const slice: Slice = [NONE, NONE, NONE];
  let part = 0;
  for (const child of node.children) {
    if (child.type === ':') part++;
    else slice[part] = machine.evaluate(child, frame);
  }
  return slice;
}

/** In `table[a, b]` the key is a tuple. */
export function keyIn(machine: Machine, subscript: Node, frame: Frame): Value {
  const parts = fieldsOf(subscript, 'subscript').map((part) =>
    part.type === 'slice' ? QUIET : machine.evaluate(part, frame),
  );
  return parts.length === 1 ? parts[0]! : sequence('tuple', parts);
}

function assignItem(machine: Machine, target: Node, value: Value, frame: Frame): void {
  const container = machine.evaluate(fieldOf(target, 'value')!, frame);
  const index = fieldOf(target, 'subscript');
  if (index?.type === 'slice')
    storeSlice(machine, container, sliceIn(machine, index, frame), value, target);
  else storeAt(machine, container, keyIn(machine, target, frame), value, target);
}

function unpack(machine: Machine, pattern: Node, value: Value, frame: Frame): void {
  const targets = pattern.children;
  const starred = targets.findIndex(({ type }) => type === 'list_splat_pattern');
  machine.spendOnItems([value], pattern);
  const values = elementsOf(value)?.slice();
  if (values && starred >= 0 && values.length >= targets.length - 1) {
    const rest = values.splice(starred, values.length - targets.length + 1);
    values.splice(starred, 0, sequence('list', rest));
  }
  if (values && values.length !== targets.length) throw new Raised('ValueError', pattern);
  targets.forEach((target, index) => assign(machine, target, values?.[index] ?? QUIET, frame));
}

export function assign(machine: Machine, target: Node, value: Value, frame: Frame): void {
  switch (target.type) {
    case 'identifier':
      return bindName(machine, textOf(target), value, frame);
    case 'attribute': {
      const object = machine.evaluate(fieldOf(target, 'object')!, frame);
      const name = textOf(fieldOf(target, 'attribute')!);
      if (object.kind === 'unknown') return guessStore(machine, object, name, value, target);
      const named =
        value.kind === 'unknown' ? { ...value, path: [...value.path.slice(-3), name] } : value;
      return storeAttribute(machine, object, name, named, target);
    }
    case 'subscript':
      return assignItem(machine, target, value, frame);
    case 'list_splat_pattern':
    case 'as_pattern_target':
    case 'parenthesized_expression':
      return assign(machine, target.children.at(-1)!, value, frame);
    default:
      return unpack(machine, target, value, frame);
  }
}
