// Evaluates expressions, and finds the cells that they name.
import type { Expression, ExpressionOf } from '../syntax/ast';
import { usedAt } from '../syntax/places';
import { commonType, convertNumber, numberWritten } from './arithmetic';
import { assign } from './assignments';
import { evaluateBlindly, forget } from './branches';
import { evaluateCall } from './calls';
import { convert, decay } from './convert';
import { stringArray } from './initialisers';
import { sizeOf } from './layout';
import { Jump, type Machine } from './machine';
import {
  blankValue,
  elementOf,
  ENDLESS,
  fill,
  newArray,
  newCell,
  stepFrom,
  structIn,
  targetOf,
  temporary,
} from './memory';
import { callOperator, hasOperator } from './operator-methods';
import { conditionOf, following, operate, operateUnary } from './operators';
import { fold, sizeOfPack } from './packs';
import { innerScope, locateName, memberOf } from './scopes';
import { ANY, INT, isUndeclared, number, pointerTo, SIZE, unknown } from './values';
import type { Cell, Scope, Type, Unknown, Value } from './values';

export function evaluate(machine: Machine, node: Expression, scope: Scope): Value {
  machine.spend(1, node.first);
  switch (node.kind) {
    case 'number':
      node.parsed ??= numberWritten(node);
      return node.parsed as Value;
    case 'name':
    case 'member':
    case 'index':
    case 'string':
    case 'list':
    case 'compound':
      return locate(machine, node, scope).value;
    case 'unary':
      if (node.operator === '*') return locate(machine, node, scope).value;
      if (node.operator === '&') return addressOf(locate(machine, node.operand, scope));
      return operateUnary(node.operator, operand(machine, node.operand, scope), node);
    case 'update': {
      const cell = locate(machine, node.operand, scope);
      const before = cell.value;
      machine.store(cell, operate(node.operator, before, number(1), node));
      return node.isPrefix ? cell.value : before;
    }
    case 'binary':
      return evaluateBinary(machine, node, scope);
    case 'assign':
      return assign(machine, node, scope);
    case 'conditional':
      return evaluateConditional(machine, node, scope);
    case 'cast':
      return convert(
        evaluate(machine, node.operand, scope),
        withoutReference(machine.resolve(node.type, scope)),
      );
    case 'sizeof':
      return evaluateSize(machine.resolve(node.type, scope), node);
    case 'call':
      return evaluateCall(machine, node, scope);
    case 'block':
      return evaluateBlock(machine, node, scope);
    case 'new': {
      const type = machine.resolve(node.type, scope);
      const cell = newCell(type, blankValue(type, 'zero'));
      machine.initialise(cell, node, scope, usedAt(node));
      return cell.value.kind === 'array' ? decay(cell.value) : pointerTo(cell);
    }
    case 'lambda': {
      const { self, owner } = machine.frame;
      return {
        kind: 'function',
        name: 'lambda',
        self,
        overloads: [{ definition: node.definition, scope, owner }],
      };
    }
    case 'value':
      return node.value as Value;
    case 'fold':
      return fold(machine, node, scope);
    case 'pack-size':
      return sizeOfPack(node, scope);
    case 'expansion':
    case 'unreadable':
      return unreadable(machine, node);
  }
}

const withoutReference = (type: Type): Type => (type.kind === 'reference' ? type.to : type);
const operand = (machine: Machine, node: Expression, scope: Scope): Value =>
  decay(evaluate(machine, node, scope));
const addressOf = (cell: Cell): Value =>
  cell.type.kind === 'function' ? cell.value : pointerTo(cell);

function unreadable(machine: Machine, node: Expression): Unknown {
  const at = usedAt(node);
  if (machine.frame.call) {
    const call = { at, caller: machine.frame.call };
    machine.emit({
      kind: 'unknown',
      why: 'This expression could not be parsed.',
      maySend: true,
      call,
    });
  }
  return unknown('an expression could not be parsed', at);
}

function evaluateSize(type: Type, node: ExpressionOf<'sizeof'>): Value {
  // It is mostly meant as the length of an array, and what is sent then differs between targets.
  if (type.kind === 'pointer' && node.type.kind === 'typeof' && node.type.operand.kind === 'name')
    return unknown(
      `\`${node.type.operand.name}\` is a pointer, whose size is not that of its array`,
      usedAt(node),
    );
  if (type.kind === 'array' && (type.length ?? ENDLESS) === ENDLESS)
    return unknown('the length of an array is not known', usedAt(node));
  if (type === ANY)
    return unknown('the size of something that is not defined is asked for', usedAt(node));
  const element = type.kind === 'array' ? type.of : type;
  const objects = type.kind === 'array' ? type.length : 1;
  if (element !== ANY && isUndeclared(element))
    return { ...unknown(`\`${element.name}\` is not defined`, usedAt(node)), objects };
  return number(sizeOf(type), SIZE, node);
}

function evaluateBinary(machine: Machine, node: ExpressionOf<'binary'>, scope: Scope): Value {
  const { operator } = node;
  const left = operand(machine, node.left, scope);
  if (operator === ',') return evaluate(machine, node.right, scope);
  if (operator === '&&' || operator === '||') return evaluateLogical(machine, node, left, scope);
  const right = operand(machine, node.right, scope);
  if (hasOperator(left, operator)) return callOperator(machine, left, operator, [right], node);
  return operate(operator, left, right, node);
}

function evaluateLogical(
  machine: Machine,
  node: ExpressionOf<'binary'>,
  left: Value,
  scope: Scope,
): Value {
  const { operator } = node;
  const settled = number(Number(operator === '||'), INT, node);
  const right = (): Value => {
    const value = operand(machine, node.right, scope);
    const truth = conditionOf(value);
    return truth === undefined ? value : number(Number(truth), INT, node);
  };
  const truth = conditionOf(left);
  if (truth === undefined)
    return evaluateBlindly(machine, { condition: left as Unknown, at: usedAt(node) }, [
      () => settled,
      right,
    ]);
  return truth === (operator === '||') ? settled : right();
}

function evaluateConditional(
  machine: Machine,
  node: ExpressionOf<'conditional'>,
  scope: Scope,
): Value {
  const condition = operand(machine, node.condition, scope);
  const whenTrue = (): Value =>
    node.whenTrue ? evaluate(machine, node.whenTrue, scope) : condition;
  const whenFalse = (): Value => evaluate(machine, node.whenFalse, scope);
  const truth = conditionOf(condition);
  if (truth === undefined)
    return evaluateBlindly(machine, { condition: condition as Unknown, at: usedAt(node) }, [
      whenTrue,
      whenFalse,
    ]);
  const value = truth ? whenTrue() : whenFalse();
  const otherNode = truth ? node.whenFalse : node.whenTrue;
  if (value.kind !== 'number' || value.type.kind === 'pointer' || !otherNode || !isPlain(otherNode))
    return value;
  // The result has the common type of both arms.
  const other = machine.peek(() => evaluate(machine, otherNode, scope));
  return other?.kind === 'number'
    ? convertNumber(value, commonType(value.type, other.type))
    : value;
}

/** Whether it calls nothing, so that a look at its type costs little. */
function isPlain(node: Expression): boolean {
  if (node.kind === 'binary') return isPlain(node.left) && isPlain(node.right);
  if (node.kind === 'unary' || node.kind === 'cast') return isPlain(node.operand);
  if (node.kind === 'conditional')
    return (
      isPlain(node.condition) && isPlain(node.whenFalse) && isPlain(node.whenTrue ?? node.condition)
    );
  return /^(?:number|name|member|index|sizeof)$/.test(node.kind);
}

function evaluateBlock(machine: Machine, node: ExpressionOf<'block'>, outer: Scope): Value {
  const statements = node.body.kind === 'block' ? node.body.statements : [node.body];
  const last = statements.at(-1);
  const scope = innerScope(outer);
  for (const statement of statements) {
    if (statement === last && last.kind === 'expression')
      return evaluate(machine, last.expression, scope);
    const completion = machine.execute(statement, scope);
    if (completion) throw new Jump(completion);
  }
  return number(0);
}

function dereference(pointer: Value, node: Expression): Cell {
  if (pointer.kind === 'pointer') return pointer.cell;
  if (pointer.kind === 'unknown') return targetOf(pointer);
  if (pointer.kind === 'array') return elementOf(pointer, 0);
  if (pointer.kind !== 'number') return temporary(pointer);
  const why =
    pointer.value === 0
      ? 'it is read through a pointer that nothing has set'
      : 'it is a hardware register';
  return targetOf({ ...unknown(why, usedAt(node)), type: pointer.type, names: pointer.names });
}

/** `isWritten`: a store to an element whose index is not known makes the whole array unknown. */
export function locate(machine: Machine, node: Expression, scope: Scope, isWritten = false): Cell {
  switch (node.kind) {
    case 'name':
      return locateName(machine, node, scope);
    case 'member': {
      const object = node.isArrow
        ? dereference(evaluate(machine, node.object, scope), node)
        : locate(machine, node.object, scope, isWritten);
      return memberOf(machine, structIn(object), node.name);
    }
    case 'index':
      return locateElement(machine, node, scope, isWritten);
    case 'string': {
      machine.spend(node.bytes.length >> 2, node.first);
      return Object.assign(temporary(stringArray(node)), { isConst: true });
    }
    case 'list':
    case 'compound': {
      const type = node.kind === 'list' ? ANY : machine.resolve(node.type, scope);
      const cell = newCell(type, blankValue(type, 'zero'));
      machine.initialise(
        cell,
        { value: node.kind === 'list' ? node : node.list },
        scope,
        usedAt(node),
      );
      return cell;
    }
    default:
      if (node.kind === 'unary' && node.operator === '*')
        return dereference(evaluate(machine, node.operand, scope), node);
      return temporary(evaluate(machine, node, scope));
  }
}

function locateElement(
  machine: Machine,
  node: ExpressionOf<'index'>,
  scope: Scope,
  isWritten: boolean,
): Cell {
  const holder = locate(machine, node.array, scope, isWritten);
  // A member of an undeclared struct becomes an array when it is first used as one.
  if (isUndeclared(holder.type) && holder.value.kind === 'number' && !holder.value.written)
    fill(holder, newArray(ANY, ENDLESS, 'zero'));
  const base = holder.value;
  const index = convert(evaluate(machine, node.index, scope), ANY);
  if (hasOperator(base, '[')) return temporary(callOperator(machine, base, '[', [index], node));
  const first = dereference(base, node);
  if (index.kind === 'number') {
    const why = 'it lies past the end of its variable';
    return (
      stepFrom(first, index.value) ??
      newCell(first.type, blankValue(first.type, unknown(why, usedAt(node))))
    );
  }
  const cause = index.kind === 'unknown' ? following(index) : unknown('its index is no number');
  const array = first.parent?.kind === 'array' ? first.parent.owner : undefined;
  if (isWritten && array) forget(machine, array, cause);
  return newCell(first.type, blankValue(first.type, cause));
}
