// Declares variables and functions: those at the top of a file, and those inside a function.
import type { Location } from '../../../model/source';
import type { Declarator, FunctionDefinition, StatementOf } from '../syntax/ast';
import { usedAt } from '../syntax/places';
import { hasDestructor } from './destructors';
import type { Machine, Unit, Variable } from './machine';
import { blankValue, newCell } from './memory';
import { findName, findType, keysOfName, namespaceOf, ownName } from './scopes';
import { addMethod, defineAlias, noteDefaults, recordNamed } from './types';
import { unknown, type Cell, type FunctionValue, type Scope, type Type } from './values';

type Declaration = StatementOf<'declaration'>;

function cellFor(node: Declaration, declarator: Declarator, type: Type, isStatic: boolean): Cell {
  const { name } = declarator;
  const rest = isStatic ? 'zero' : unknown(`nothing has set \`${name}\``, usedAt(declarator));
  const cell = newCell(type, blankValue(type, rest), name);
  const isConst = node.specifiers.has('const') || node.specifiers.has('constexpr');
  cell.isConst = isConst && type.kind !== 'pointer';
  return cell;
}

function setUpForGood(
  machine: Machine,
  cell: Cell,
  declarator: Declarator,
  scope: Scope,
  at: Location,
): void {
  machine.forGood(() => machine.initialise(cell, declarator, scope, at));
}

export function declareLocal(machine: Machine, node: Declaration, scope: Scope): void {
  if (node.base.kind !== 'named') machine.resolve(node.base, scope);
  for (const declarator of node.declarators) {
    const { name, type: syntax, value } = declarator;
    if (node.specifiers.has('typedef')) defineAlias(machine, declarator, scope);
    if (
      node.specifiers.has('typedef') ||
      node.specifiers.has('extern') ||
      syntax.kind === 'function'
    )
      continue;
    const isStatic = node.specifiers.has('static');
    const kept = isStatic ? machine.statics.get(declarator) : undefined;
    if (kept) {
      scope.names.set(name, kept);
    } else if (syntax.kind === 'reference' && value) {
      scope.names.set(name, machine.locate(value, scope));
    } else {
      const cell = cellFor(node, declarator, machine.resolve(syntax, scope), isStatic);
      scope.names.set(name, cell);
      if (isStatic) machine.statics.set(declarator, cell);
      if (isStatic) setUpForGood(machine, cell, declarator, scope, usedAt(node));
      else machine.initialise(cell, declarator, scope, usedAt(node));
      if (!isStatic && hasDestructor(cell.type)) scope.objects = [...(scope.objects ?? []), cell];
    }
  }
}

function functionIn(scope: Scope, name: string, keys: string[]): FunctionValue {
  const binding = scope.names.get(keys[0]!);
  if (typeof binding === 'object' && binding.value.kind === 'function') return binding.value;
  const value: FunctionValue = { kind: 'function', name, overloads: [] };
  for (const key of keys) scope.names.set(key, newCell({ kind: 'function' }, value, name));
  return value;
}

/**
 * The linker takes any other function of the name instead. The mark is gone by the time of parsing.
 */
function isWeak({ first: { source, start } }: FunctionDefinition): boolean {
  return /(?:__weak|__WEAK|\(\(weak\)\))\s*$/.test(
    source.text.slice(Math.max(0, start - 24), start),
  );
}

/** Declares what the files of a program hold at their top. */
export class TopLevel {
  readonly variables = new Map<string, Variable>();
  readonly functions = new Set<FunctionValue>();
  /** Variables that have an initialiser, which a later declaration without one must not replace. */
  private readonly defined = new Set<string>();

  constructor(private readonly machine: Machine) {}

  declare(unit: Unit, scope: Scope): void {
    for (const node of unit.declarations) {
      if (node.kind === 'function') this.define(node.definition, scope, unit);
      if (node.kind !== 'declaration') continue;
      if (node.base.kind !== 'named') this.machine.resolve(node.base, scope);
      for (const declarator of node.declarators) this.declareOne(node, declarator, scope, unit);
    }
  }

  private define(definition: FunctionDefinition, scope: Scope, unit: Unit): void {
    const { name, scope: className, specifiers } = definition;
    if (className !== undefined && !unit.namespaces.has(className))
      return addMethod(recordNamed(this.machine, className, scope), definition, scope);
    const isOwn = !definition.first.source.builtIn;
    const keys = keysOfName(name, namespaceOf(definition) + (definition.path ?? ''));
    const shared = ownName(this.machine.globals, keys[0]!)?.value;
    if (shared?.kind === 'function' && shared.overloads.length > 0) {
      if (isWeak(definition)) return;
      shared.overloads = shared.overloads.filter((each) => !isWeak(each.definition));
    }
    // Two C files that define one name are two programs, and each keeps its own.
    const isTaken = !unit.isCpp && shared?.kind === 'function' && shared.overloads.length > 0;
    const isLocal = specifiers.has('static') || isTaken || (isOwn && scope.names.has(keys[0]!));
    const value = functionIn(isLocal ? scope : this.machine.globals, name, keys);
    if (isOwn)
      value.overloads = value.overloads.filter((each) => !each.definition.first.source.builtIn);
    if (!isOwn && value.overloads.length > 0 && this.functions.has(value)) return;
    value.overloads.push({ definition, scope });
    if (isOwn) this.functions.add(value);
  }

  private declareOne(node: Declaration, declarator: Declarator, scope: Scope, unit: Unit): void {
    const { machine } = this;
    const { name, type: syntax } = declarator;
    const isStatic = node.specifiers.has('static');
    if (node.specifiers.has('typedef')) return defineAlias(machine, declarator, scope);
    const home = isStatic ? scope : machine.globals;
    const keys = keysOfName(name, namespaceOf(declarator) + (declarator.path ?? ''));
    const exact = keys[0]!;
    if (syntax.kind === 'function')
      return noteDefaults(functionIn(home, name, keys), syntax.parameters);

    const type = machine.resolve(syntax, scope);
    const hasValue = declarator.value !== undefined || declarator.args !== undefined;
    const isExtern = node.specifiers.has('extern') && !hasValue;
    const owner =
      declarator.scope === undefined ? undefined : findType(scope, `struct ${declarator.scope}`);
    const key = `${isStatic ? unit.source.path : ''} ${exact}`;
    if (!hasValue && (this.defined.has(key) || (isExtern && home.names.has(exact)))) return;
    if (hasValue) this.defined.add(key);

    let cell: Cell | undefined;
    const at = usedAt(declarator);
    const setUp = (): Cell => {
      if (cell) return cell;
      if (isExtern) {
        const absent = unknown(`\`${name}\` is defined in a file that is not at hand`, at);
        cell = { ...newCell(type, absent, name), isForeign: true };
        machine.store(cell, blankValue(type, absent));
        return cell;
      }
      cell = cellFor(node, declarator, type, true);
      setUpForGood(machine, cell, declarator, scope, at);
      return cell;
    };
    if (owner?.kind === 'record' && owner.scope) owner.scope.names.set(name, setUp);
    else for (const each of keys) home.names.set(each, setUp);
    if (!isStatic && hasValue) for (const each of keys) scope.names.set(each, setUp);
    if (isExtern || at.source.builtIn) return;
    const current = (): Cell => (hasValue ? setUp() : (findName(scope, exact) ?? setUp()));
    this.variables.set(key, { name, type, at, cell: current });
  }
}
