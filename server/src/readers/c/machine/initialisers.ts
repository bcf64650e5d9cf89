// Gives new variables their values from lists in braces, with designators and with braces left out.
import type { Location } from '../../../model/source';
import {
  type Designator,
  type Expression,
  type ExpressionOf,
  type ListItem,
  listsOnlyNumbers,
} from '../syntax/ast';
import { usedAt } from '../syntax/places';
import { numberWritten } from './arithmetic';
import { convert } from './convert';
import type { Machine } from './machine';
import {
  blankValue,
  copyOf,
  elementOf,
  ENDLESS,
  fill,
  newArray,
  newCell,
  newStruct,
  structIn,
} from './memory';
import { withPacksExpanded } from './packs';
import { memberOf } from './scopes';
import {
  ANY,
  BYTE,
  copyNumber,
  isScalar,
  isUndeclared,
  lineageOf,
  named,
  number,
  pointerTo,
  unknown,
} from './values';
import type { ArrayValue, Cell, Scope, Type, Value } from './values';

export function stringArray(node: ExpressionOf<'string'>, of: Type = BYTE): ArrayValue {
  const array = { ...newArray(of, node.bytes.length + 1, 'zero'), written: node };
  node.bytes.forEach((byte, index) =>
    fill(elementOf(array, index), convert(number(byte, BYTE, node), of)),
  );
  return array;
}

function put(machine: Machine, cell: Cell, given: Value): void {
  let value = named(convert(given, cell.type), cell.name);
  if (!isScalar(value)) value = copyOf(value, () => machine.spend(1));
  else if (cell.parent?.kind === 'array' && !value.element) {
    // A conversion has made a copy already.
    if (value === given) value = value.kind === 'number' ? copyNumber(value) : { ...value };
    value.element = cell;
  }
  fill(cell, value);
}

function hasConstructor(type: Type): boolean {
  return type.kind === 'record' && type.methods.has(type.name);
}

export function initialise(
  machine: Machine,
  cell: Cell,
  from: { value?: Expression; args?: Expression[] },
  scope: Scope,
  at: Location,
): void {
  const { value, args } = from;
  const { type } = cell;
  machine.spend(1, at);
  if (!value) {
    if (type.kind !== 'record' && args?.[0])
      initialise(machine, cell, { value: args[0] }, scope, at);
    else machine.construct(cell, args ?? [], scope, at);
  } else if (type.kind === 'reference') {
    fill(cell, pointerTo(machine.locate(value, scope)));
  } else if (value.kind === 'list' && hasConstructor(type)) {
    const listed = value.items.map((item) => item.value);
    machine.construct(cell, listed, scope, at);
  } else if (value.kind === 'list') {
    initialiseFromList(machine, cell, withPacksExpanded(machine, value, scope), scope);
  } else if (value.kind === 'string' && type.kind === 'array') {
    const array = stringArray(value, type.of);
    array.length = type.length ?? array.length;
    fill(cell, array);
  } else {
    initialiseFromValue(machine, cell, machine.evaluate(value, scope));
  }
}

function initialiseFromValue(machine: Machine, cell: Cell, given: Value): void {
  const { type } = cell;
  const isAggregate = type.kind === 'array' || (type.kind === 'record' && type.isDeclared);
  if (isAggregate && given.kind === 'unknown') fill(cell, blankValue(type, given));
  else put(machine, cell, given);
}

function emptyAggregate(type: Type, list: ExpressionOf<'list'>): Value {
  if (type.kind === 'array') return newArray(type.of, type.length ?? ENDLESS, 'zero');
  if (type.kind !== 'record') return blankValue(type, 'zero');
  if (type.isDeclared) return newStruct(type, 'zero');
  const isNamed = list.items.some(
    ({ designators }) => designators[0] && 'member' in designators[0],
  );
  const isStruct = isNamed || (list.items.length === 0 && !type.holds);
  return isStruct ? newStruct(type, 'zero') : newArray(type.holds ?? ANY, ENDLESS, 'zero');
}

function isZeroList({ items }: ExpressionOf<'list'>): boolean {
  const [first] = items;
  return (
    items.length === 1 &&
    first?.designators.length === 0 &&
    first.value.kind === 'number' &&
    first.value.text === '0'
  );
}

function initialiseFromList(
  machine: Machine,
  cell: Cell,
  list: ExpressionOf<'list'>,
  scope: Scope,
): void {
  const { type } = cell;
  const first = list.items[0];
  // `{0}` clears a struct of any type, also one that is not declared.
  const clears = isUndeclared(type) && type !== ANY && !type.holds && isZeroList(list);
  const value = emptyAggregate(type, clears ? { ...list, items: [] } : list);
  fill(cell, value);
  if (value.kind !== 'array' && value.kind !== 'struct') {
    if (first) initialise(machine, cell, { value: first.value }, scope, usedAt(list));
    return;
  }
  if (value.kind === 'array' && value.of.kind === 'integer' && first?.value.kind === 'string')
    return initialise(machine, cell, { value: first.value }, scope, usedAt(list));
  value.written = list;
  if (
    type.kind === 'record' &&
    lineageOf(type).some((each) => each.members.some((member) => member.initial))
  )
    machine.construct(cell, [], scope, usedAt(list));
  if (clears || fillWithNumbers(value, list)) return;
  new ListFiller(machine, cell, scope).run(list.items);
  if (value.kind === 'array' && value.length === ENDLESS && value.rest === 'zero')
    value.length = value.cells.length;
}

/**
 * Most of a driver is arrays of integers that list nothing but numbers, and pictures have a million.
 * So each element is made only when it is used. False if the list is of another kind.
 */
function fillWithNumbers(array: Value, { items }: ExpressionOf<'list'>): boolean {
  if (array.kind !== 'array' || array.of.kind !== 'integer' || !listsOnlyNumbers(items))
    return false;
  if (array.length === ENDLESS) array.length = items.length;
  array.view = (index) => {
    const node = items[index]?.value as ExpressionOf<'number'> | undefined;
    if (!node) return newCell(array.of, blankValue(array.of, 'zero'));
    const cell = newCell(array.of, convert(numberWritten(node), array.of));
    if (isScalar(cell.value)) cell.value.element = cell;
    return cell;
  };
  return true;
}

/** An aggregate that is being filled, and the position in it that the next item goes to. */
interface Level {
  cell: Cell;
  position: number;
}

class ListFiller {
  private levels: Level[];

  constructor(
    private readonly machine: Machine,
    private readonly root: Cell,
    private readonly scope: Scope,
  ) {
    this.levels = [{ cell: root, position: 0 }];
  }

  run(items: ListItem[]): void {
    for (const item of items) {
      if (item.designators.length === 0) this.fillFrom(item, this.next());
      else for (const target of this.designate(item)) this.fillFrom(item, target);
      this.innermost.position++;
    }
  }

  private get innermost(): Level {
    return this.levels[this.levels.length - 1]!;
  }

  private fillFrom(item: ListItem, target: Cell | undefined): void {
    if (!target) return;
    initialise(this.machine, this.descend(target, item.value), item, this.scope, item.value.first);
  }

  private childAt({ cell, position }: Level): Cell | undefined {
    const { value } = cell;
    if (value.kind === 'array')
      return position < value.length ? elementOf(value, position) : undefined;
    if (value.kind !== 'struct' || (value.type.isUnion && position > 0)) return undefined;
    const member = value.type.members[position];
    return member && memberOf(this.machine, value, member.name);
  }

  private next(): Cell | undefined {
    for (;;) {
      const child = this.childAt(this.innermost);
      if (child || this.levels.length === 1) return child;
      this.levels.pop();
      this.innermost.position++;
    }
  }

  /** Where braces are left out, a plain value goes to the first scalar of an aggregate. */
  private descend(target: Cell, value: Expression): Cell {
    const { kind } = target.value;
    if (value.kind === 'list' || (kind !== 'array' && kind !== 'struct')) return target;
    if (value.kind === 'string' && kind === 'array' && target.value.of.kind === 'integer')
      return target;
    if (hasConstructor(target.type) || (value.kind !== 'number' && this.isAggregate(value, kind)))
      return target;
    const level = { cell: target, position: 0 };
    const first = this.childAt(level);
    if (!first) return target;
    this.levels.push(level);
    return this.descend(first, value);
  }

  private isAggregate(value: Expression, kind: string): boolean {
    const found = this.machine.peek(() => this.machine.evaluate(value, this.scope).kind);
    // A call that gives something unknown may be a macro of an absent header for a whole row.
    return (found === kind && kind === 'struct') || (found === 'unknown' && value.kind === 'call');
  }

  private designate({ designators, value }: ListItem): Cell[] {
    this.levels = [];
    let cells = [this.root];
    for (const designator of designators) {
      const holder = cells[0];
      if (!holder) break;
      if ('member' in designator) {
        const struct = structIn(holder);
        const position = struct.type.members.findIndex(({ name }) => name === designator.member);
        this.levels.push({ cell: holder, position: position < 0 ? ENDLESS : position });
        cells = cells.map((cell) => memberOf(this.machine, structIn(cell), designator.member));
      } else {
        cells = this.elements(holder, designator, value.first);
      }
    }
    if (this.levels.length === 0) this.levels.push({ cell: this.root, position: ENDLESS });
    return cells;
  }

  private elements(
    holder: Cell,
    range: Exclude<Designator, { member: string }>,
    at: Location,
  ): Cell[] {
    if (holder.value.kind !== 'array') fill(holder, newArray(ANY, ENDLESS, 'zero'));
    const array = holder.value as ArrayValue;
    const from = this.machine.evaluate(range.index, this.scope);
    const to = range.until ? this.machine.evaluate(range.until, this.scope) : from;
    if (from.kind !== 'number' || to.kind !== 'number') {
      array.rest =
        from.kind === 'unknown' ? from : unknown('an index of its list is not known', at);
      return [newCell(array.of, blankValue(array.of, 'zero'))];
    }
    this.levels.push({ cell: holder, position: to.value });
    const length = Math.max(0, to.value - from.value + 1);
    this.machine.spend(length, at);
    return Array.from({ length }, (_, offset) => elementOf(array, from.value + offset));
  }
}
