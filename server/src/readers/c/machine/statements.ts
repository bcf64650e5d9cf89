// Runs statements: blocks with their labels, branches and local declarations.
import type { Expression, Span, Statement, StatementOf } from '../syntax/ast';
import { usedAt } from '../syntax/places';
import { chooseBlindly } from './branches';
import { decay } from './convert';
import { declareLocal } from './declarations';
import { destroy } from './destructors';
import { executeEach, executeLoop } from './loops';
import { Jump, type Completion, type Machine } from './machine';
import { conditionOf, operate } from './operators';
import { innerScope } from './scopes';
import type { Scope, Unknown, Value } from './values';

/** A longer branch that cannot be decided is shown by its condition alone. */
const LONGEST_QUOTED = 100;

export function execute(machine: Machine, node: Statement, scope: Scope): Completion {
  machine.spend(1, node.first);
  try {
    return executePlainly(machine, node, scope);
  } catch (thrown) {
    if (thrown instanceof Jump) return thrown.completion;
    throw thrown;
  }
}

function executePlainly(machine: Machine, node: Statement, scope: Scope): Completion {
  switch (node.kind) {
    case 'expression':
      return executeExpression(machine, node.expression, scope);
    case 'declaration':
      declareLocal(machine, node, scope);
      return undefined;
    case 'block':
      return executeBlock(machine, node, scope);
    case 'if': {
      const condition = decay(machine.evaluate(node.condition, scope));
      const truth = conditionOf(condition);
      if (truth === undefined) return executeIfBlindly(machine, node, condition as Unknown, scope);
      const branch = truth ? node.whenTrue : node.whenFalse;
      return branch && execute(machine, branch, scope);
    }
    case 'loop':
      return executeLoop(machine, node, node.test ? innerScope(scope) : scope);
    case 'each':
      return executeEach(machine, node, scope);
    case 'switch':
      return executeSwitch(machine, node, innerScope(scope));
    case 'goto':
      return { kind: 'goto', label: node.label };
    case 'return':
      return { kind: 'return', value: node.value && machine.evaluate(node.value, scope) };
    case 'break':
    case 'continue':
      return { kind: node.kind };
    case 'case':
    case 'label':
      return undefined;
    case 'function':
    case 'unreadable':
      // Inside a function, what looks like a definition is a loop macro of an absent header.
      return passOver(machine, node, 'This statement could not be parsed.');
  }
}

/** Code that is not followed becomes an unknown step. */
function passOver(machine: Machine, code: Span, why: string): undefined {
  const call = { at: usedAt(code), caller: machine.frame.call };
  machine.emit({ kind: 'unknown', why, maySend: true, call });
}

const isDeclaration = ({ kind }: Statement): boolean => kind === 'declaration';

function executeBlock(machine: Machine, node: StatementOf<'block'>, outer: Scope): Completion {
  const { statements } = node;
  if (!statements.some(isDeclaration)) return executeFrom(machine, statements, 0, outer);
  const scope = innerScope(outer);
  const completion = executeFrom(machine, statements, 0, scope);
  if (scope.objects) destroy(machine, scope.objects, completion, usedAt(node));
  return completion;
}

function executeIfBlindly(
  machine: Machine,
  node: StatementOf<'if'>,
  condition: Unknown,
  scope: Scope,
): Completion {
  const whole = usedAt(node);
  const at = whole.end - whole.start > LONGEST_QUOTED ? usedAt(node.condition) : whole;
  return chooseBlindly(machine, { condition, at }, [
    () => execute(machine, node.whenTrue, scope),
    () => node.whenFalse && execute(machine, node.whenFalse, scope),
  ]);
}

export function executeFrom(
  machine: Machine,
  statements: Statement[],
  start: number,
  scope: Scope,
): Completion {
  for (let index = start; index < statements.length; index++) {
    const completion = execute(machine, statements[index]!, scope);
    if (!completion) continue;
    if (completion.kind !== 'goto') return completion;
    machine.spend(statements.length >> 4);
    index = statements.findIndex(
      (each) => each.kind === 'label' && each.label === completion.label,
    );
    if (index < 0) return completion;
  }
  return undefined;
}

/** An undefined name alone, as in `LCD_DC_LOW;`, is a macro of a header that is not at hand. */
function executeExpression(machine: Machine, node: Expression, scope: Scope): undefined {
  const value = machine.evaluate(node, scope);
  if (node.kind === 'name' && value.kind === 'unknown' && value.symbol === node.name)
    machine.call(value, [], usedAt(node));
}

function matches(machine: Machine, subject: Value, label: Expression, scope: Scope): Value {
  if (label.kind !== 'binary' || label.operator !== '...')
    return operate('==', subject, machine.evaluate(label, scope));
  const [low, high] = [machine.evaluate(label.left, scope), machine.evaluate(label.right, scope)];
  return operate('&', operate('>=', subject, low), operate('<=', subject, high));
}

function hidesCase(node: Statement | undefined): boolean {
  if (node?.kind === 'if') return hidesCase(node.whenTrue) || hidesCase(node.whenFalse);
  if (node?.kind === 'loop') return hidesCase(node.body);
  return (
    node?.kind === 'block' &&
    node.statements.some((each) => each.kind === 'case' || hidesCase(each))
  );
}

function executeSwitch(machine: Machine, node: StatementOf<'switch'>, scope: Scope): Completion {
  const { statements } = node;
  const subject = machine.evaluate(node.subject, scope);
  const from = (index: number) => (): Completion => {
    const outerBreak = machine.frame.maybeBroke;
    const completion = executeFrom(machine, statements, index, scope);
    machine.frame.maybeBroke = outerBreak;
    return completion?.kind === 'break' ? undefined : completion;
  };
  const possible: number[] = [];
  let cause: Unknown | undefined;
  let otherwise = statements.length;
  for (const [index, statement] of statements.entries()) {
    if (statement.kind !== 'case') continue;
    if (!statement.value) {
      otherwise = index;
      continue;
    }
    const match = matches(machine, subject, statement.value, scope);
    if (match.kind === 'number' && match.value !== 0) return from(index)();
    if (match.kind !== 'unknown') continue;
    cause ??= match;
    possible.push(index);
  }
  if (statements.some(hidesCase))
    return passOver(machine, node.subject, 'A case inside a block is not followed.');
  if (!cause) return from(otherwise)();
  return chooseBlindly(
    machine,
    { condition: cause, at: usedAt(node.subject) },
    [...possible, otherwise].map(from),
  );
}
