// The parameter packs of variadic templates: `send(bytes...)`, `{ bytes... }` and `(send(bytes), ...)`.
import type { Expression, ExpressionOf } from '../syntax/ast';
import { usedAt } from '../syntax/places';
import type { Machine } from './machine';
import { temporary } from './memory';
import { operate } from './operators';
import { innerScope } from './scopes';
import { number, type Pack, type Scope, SIZE, unknown, type Value } from './values';

function packIn(innermost: Scope): Pack | undefined {
  for (let scope: Scope | undefined = innermost; scope; scope = scope.outer)
    if (scope.pack) return scope.pack;
  return undefined;
}

/** The pattern's value for each argument of the pack. */
function valuesOf(machine: Machine, pattern: Expression, scope: Scope): Value[] {
  const pack = packIn(scope);
  if (!pack) return [unknown('what this pack holds is not known', usedAt(pattern))];
  return pack.args.map(({ value, cell }) => {
    const inner = innerScope(scope);
    inner.names.set(pack.name, cell ?? temporary(value));
    return machine.evaluate(pattern, inner);
  });
}

export const isExpansion = (node: Expression): boolean => node.kind === 'expansion';

export function expanded(machine: Machine, node: Expression, scope: Scope): Expression[] {
  if (node.kind !== 'expansion') return [node];
  const { first, last, row } = node;
  return valuesOf(machine, node.pattern, scope).map((value) => ({
    kind: 'value',
    value,
    first,
    last,
    row,
  }));
}

export function fold(machine: Machine, node: ExpressionOf<'fold'>, scope: Scope): Value {
  const [first = number(0), ...others] = valuesOf(machine, node.pattern, scope);
  if (node.operator === ',') return others.at(-1) ?? first;
  return others.reduce((left, right) => operate(node.operator, left, right, node), first);
}

export function sizeOfPack(node: Expression, scope: Scope): Value {
  const pack = packIn(scope);
  return pack
    ? number(pack.args.length, SIZE)
    : unknown('the size of a pack is not known', usedAt(node));
}

export function withPacksExpanded(
  machine: Machine,
  list: ExpressionOf<'list'>,
  scope: Scope,
): ExpressionOf<'list'> {
  // A long table would be searched in vain, each time that it is set up.
  if (!packIn(scope)) return list;
  const items = list.items.flatMap(({ designators, value }) =>
    expanded(machine, value, scope).map((each) => ({ designators, value: each })),
  );
  return { ...list, items };
}
