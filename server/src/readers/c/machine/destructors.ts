// Runs the destructors of a block's objects, such as a guard that holds the chip select low.
import type { Location } from '../../../model/source';
import type { Completion, Machine } from './machine';
import { type Cell, lineageOf, type RecordType, type Type } from './values';

function destructorsOf(type: RecordType): string[] {
  return lineageOf(type).flatMap(({ name, methods }) =>
    methods.get(`~${name}`)?.overloads.length ? `~${name}` : [],
  );
}

export const hasDestructor = (type: Type): boolean =>
  type.kind === 'record' && destructorsOf(type).length > 0;

export function destroy(machine: Machine, objects: Cell[], left: Completion, at: Location): void {
  if (left?.kind === 'halt') return;
  const returned = left?.kind === 'return' ? left.value : undefined;
  for (const { value } of objects.toReversed()) {
    // An object that is returned lives on in the caller.
    if (value.kind !== 'struct' || value === returned) continue;
    for (const name of destructorsOf(value.type)) machine.callMethod(value, name, [], at);
  }
}
