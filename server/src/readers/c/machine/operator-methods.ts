// The operators that a C++ class defines as methods, as in `dc = 0` or `bus << byte`.
import type { Expression } from '../syntax/ast';
import { usedAt } from '../syntax/places';
import type { Machine } from './machine';
import { lineageOf, type StructValue, type Value } from './values';

/** `operator()` and `operator[]` go by their first mark. */
export function hasOperator(object: Value, mark: string): object is StructValue {
  return (
    object.kind === 'struct' &&
    lineageOf(object.type).some(({ methods }) => methods.has(`operator${mark}`))
  );
}

export function callOperator(
  machine: Machine,
  object: StructValue,
  mark: string,
  args: Value[],
  node: Expression,
): Value {
  return machine.callMethod(object, `operator${mark}`, args, usedAt(node));
}
