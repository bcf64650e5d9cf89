// Runs the body of a function, method or constructor that the program defines.
import { type Location, startOf } from '../../../model/source';
import { checkNesting } from '../../limits';
import type { Expression } from '../syntax/ast';
import { usedAt } from '../syntax/places';
import { agreed } from './branches';
import { convert, decay } from './convert';
import { isBusEvent } from './events';
import { askPatterns, keysOf } from './handlers';
import { Jump, type Invocation, type Machine } from './machine';
import { copyOf, newCell, temporary } from './memory';
import { expanded, isExpansion } from './packs';
import { innerScope } from './scopes';
import { ANY, isUndeclared, number, SIZE, unknown } from './values';
import type { Argument, FunctionValue, Overload, Scope, Type, Value } from './values';

const MOST_CALL_DEPTH = 100;
const COST_OF_A_CALL = 8;

export function evaluateArguments(machine: Machine, nodes: Expression[], scope: Scope): Argument[] {
  const all = nodes.some(isExpansion)
    ? nodes.flatMap((node) => expanded(machine, node, scope))
    : nodes;
  return all.map((node) => {
    if (node.kind === 'number' || node.kind === 'binary')
      return { value: machine.evaluate(node, scope) };
    const cell = machine.locate(node, scope);
    return { value: cell.value, cell };
  });
}

function fitOf(type: Type, { value }: Argument): number {
  const wanted = type.kind === 'reference' ? type.to : type;
  if (isUndeclared(wanted)) return 1;
  const given = decay(value);
  if (given.kind === 'pointer') {
    if (wanted.kind !== 'pointer' && wanted.kind !== 'array') return -10;
    return wanted.kind === 'pointer' && wanted.to === given.cell.type ? 3 : 2;
  }
  if (given.kind === 'struct')
    return wanted.kind === 'record' ? 2 + Number(wanted === given.type) : -10;
  if (given.kind !== 'number' && given.kind !== 'unknown') return 0;
  if (given.type === wanted) return 3;
  if (wanted.kind === 'integer' && wanted.isEnum) return 1;
  return given.type?.kind === wanted.kind ? 2 : 0;
}

function defaultOf(
  callee: FunctionValue,
  { definition }: Overload,
  index: number,
): Expression | undefined {
  const { parameters } = definition.type;
  return parameters[index]?.value ?? callee.defaults?.get(parameters.length)?.[index];
}

/** The overload that suits the arguments best. C has only one, which takes any. */
export function chooseOverload(
  machine: Machine,
  callee: FunctionValue,
  args: Argument[],
): Overload | undefined {
  const { overloads } = callee;
  if (overloads.length === 1 && !overloads[0]!.owner) return overloads[0];
  let best: { overload: Overload; fit: number } | undefined;
  for (const overload of overloads) {
    const { parameters, isVariadic } = overload.definition.type;
    if (args.length > parameters.length && !isVariadic) continue;
    const lacksOne = args.length < parameters.length && !defaultOf(callee, overload, args.length);
    // The defaults may stand in a header that is not at hand.
    if (lacksOne && overload.owner?.isDeclared) continue;
    let fit = lacksOne ? -20 : 0;
    // Of two that fit alike, C++ takes the one without a pack.
    if (isVariadic) fit -= 0.5;
    parameters.slice(0, args.length).forEach(({ type }, index) => {
      fit += fitOf(machine.resolve(type, overload.scope), args[index]!);
    });
    if (!best || fit > best.fit) best = { overload, fit };
  }
  return best?.overload;
}

function bindParameters(
  call: Invocation,
  callee: FunctionValue,
  overload: Overload,
  args: Argument[],
): Scope {
  const { machine } = call;
  const scope = innerScope(overload.scope);
  const { parameters, pack } = overload.definition.type;
  if (pack) scope.pack = { name: pack, args: args.slice(parameters.length) };
  parameters.forEach((parameter, index) => {
    const { name, type: syntax } = parameter;
    const fallback = index < args.length ? undefined : defaultOf(callee, overload, index);
    const missing = (): Value =>
      unknown(`\`${name}\` is given by a caller that is not at hand`, usedAt(parameter));
    const argument = args[index] ?? {
      value: fallback ? machine.evaluate(fallback, scope) : missing(),
    };
    if (syntax.kind === 'reference') {
      // A template may take the length of an array: `const uint8_t (&bytes)[N]`.
      const length = syntax.to.kind === 'array' ? syntax.to.length : undefined;
      if (length?.kind === 'name' && argument.value.kind === 'array')
        scope.names.set(length.name, newCell(SIZE, number(argument.value.length, SIZE)));
      scope.names.set(name, argument.cell ?? temporary(argument.value));
      return;
    }
    let type = machine.resolve(syntax, scope);
    if (type.kind === 'array') type = { kind: 'pointer', to: type.of };
    const cell = newCell(type.kind === 'function' ? ANY : type, number(0), name);
    machine.store(cell, argument.value);
    scope.names.set(name, cell);
  });
  return scope;
}

function runBody(call: Invocation, overload: Overload, scope: Scope): Value {
  const { machine } = call;
  const { definition } = overload;
  const completion = machine.execute(definition.body(), scope);
  if (completion?.kind === 'halt') throw new Jump(completion);
  if (completion?.kind === 'goto') {
    const why = `The jump to \`${completion.label}\` leads into a block, and was not followed.`;
    machine.emit({ kind: 'unknown', why, maySend: true, call });
  }
  let result = completion?.kind === 'return' ? completion.value : undefined;
  for (const other of machine.frame.otherResults)
    result = agreed([result, other.value], other.condition);
  if (!result) return unknown(`\`${definition.name}()\` returns no value`, call.at);
  const { returns } = definition.type;
  if (returns.kind === 'reference') return result;
  return copyOf(convert(result, machine.resolve(returns, scope)), () => machine.spend(1));
}

/** `prepare` runs between the binding of the parameters and the body. */
export function callDefined(
  call: Invocation,
  callee: FunctionValue,
  overload: Overload,
  args: Argument[],
  prepare?: (scope: Scope) => void,
): Value {
  const { machine } = call;
  const { definition, owner } = overload;
  const keys = keysOf(call, owner && [owner]);
  const replaced = askPatterns(call, keys, 'overrides');
  if (replaced) return replaced;

  const outer = machine.frame;
  const doubts = machine.doubts.length;
  const since = machine.events.length;
  checkNesting(outer.depth + 1, 'calls', call.at, MOST_CALL_DEPTH);
  machine.spend(COST_OF_A_CALL);
  machine.reached.add(owner ? `${owner.name}::${definition.name}` : definition.name);
  const rest = args.slice(definition.type.parameters.length).map(({ value }) => decay(value));
  machine.frame = { call, self: call.self, owner, rest, otherResults: [], depth: outer.depth + 1 };
  let result: Value;
  try {
    const scope = bindParameters(call, callee, overload, args);
    prepare?.(scope);
    result = runBody(call, overload, scope);
  } finally {
    machine.frame = outer;
    machine.doubts.splice(doubts);
  }
  guessIfSilent(call, keys, since);
  return result;
}

function guessIfSilent(call: Invocation, keys: string[], since: number): void {
  const { events } = call.machine;
  for (let index = since; index < events.length; index++) {
    const event = events[index]!;
    if (isBusEvent(event) && (event.kind !== 'unknown' || event.maySend)) return;
  }
  const vague = events.splice(since);
  const guessed = askPatterns(call, keys, 'whenSilent');
  for (const event of vague) if (!guessed || !isBusEvent(event)) events.push(event);
}

/** Code in a library's header has no place of its own, and stands where the user called it. */
export function placeOfCall(machine: Machine, at: Location | undefined): Location {
  const outer = machine.frame.call?.at;
  if (at && !at.source.builtIn) return at;
  return outer ?? startOf(machine.program.units[0]!.source);
}
