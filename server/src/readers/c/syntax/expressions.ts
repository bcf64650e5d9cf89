// Lowers tree-sitter's expression nodes to the interpreter's tree.
import { unquote, type Token } from '../../preprocessor/lexer';
import type { Designator, Expression, ExpressionForm, ListItem, Row } from './ast';
import {
  firstIndex,
  firstToken,
  inRow,
  lastIndex,
  lastToken,
  nameOf,
  required,
  textOf,
  tokensOf,
} from './lowering';
import type { Lowering } from './lowering';
import { child, childOfType, isNumberList, namedChildren, rowsOf, type Node } from './tree';

const unreadable = (): ExpressionForm => ({ kind: 'unreadable' });
const NO_DESIGNATORS: Designator[] = [];
const WORD_OPERATORS = new Map(Object.entries({ and: '&&', or: '||', not: '!' }));

/** Whether the node is the 0 that tree.ts puts after a parenthesis, to show that it is no cast. */
function isFiller(lowering: Lowering, node: Node | undefined): boolean {
  return node?.type === 'number_literal' && firstToken(lowering, node).text === '(';
}

/** What stands in plain parentheses, or after such a 0. */
function wrappedIn(lowering: Lowering, node: Node): Node | undefined {
  if (node.type === 'parenthesized_expression')
    return node.named[0]?.type === 'compound_statement' ? undefined : node.named[0];
  const hasFiller = node.type === 'comma_expression' && isFiller(lowering, child(node, 'left'));
  return hasFiller ? child(node, 'right') : undefined;
}

export function lowerExpression(lowering: Lowering, node: Node): Expression {
  const inner = node.isBroken ? undefined : wrappedIn(lowering, node);
  if (inner) return lowerExpression(lowering, inner);
  // Filled in rather than copied: this runs for every node of every file.
  const expression = (node.isBroken ? unreadable() : formOf(lowering, node)) as Expression;
  expression.first = firstToken(lowering, node);
  expression.last = lastToken(lowering, node);
  expression.row = lowering.row;
  return expression;
}

export function lowerArguments(lowering: Lowering, node: Node | undefined): Expression[] {
  if (!node) return [];
  if (node.isBroken) return [lowerExpression(lowering, node)];
  if (node.type === 'initializer_list') return itemsOf(lowering, node).map((item) => item.value);
  const listed = isFiller(lowering, node.named[0]) ? node.named.slice(1) : node.named;
  return listed.map((argument) => lowerExpression(lowering, argument));
}

function numberOf(token: Token): ExpressionForm {
  const text = token.kind === 'character' ? String(unquote(token).charCodeAt(0)) : token.text;
  return { kind: 'number', text, parsed: undefined };
}

function bytesOf(tokens: Token[]): number[] {
  const encoder = new TextEncoder();
  return tokens.flatMap((token) => {
    const asBytes = token.text.replace(/[^\p{ASCII}]+/gu, (text) =>
      Array.from(encoder.encode(text), (byte) => String.fromCharCode(byte)).join(''),
    );
    return Array.from(unquote({ ...token, text: asBytes }), (each) => each.charCodeAt(0));
  });
}

function stringOf(parts: Token[]): ExpressionForm {
  // A macro of an absent header stands among the strings, so the whole is as unknown as that name.
  const absent = parts.find((token) => token.kind !== 'string');
  return absent ? { kind: 'name', name: absent.text } : { kind: 'string', bytes: bytesOf(parts) };
}

function part(lowering: Lowering, node: Node, field: string): Expression {
  return lowerExpression(lowering, required(node, field));
}

function operatorOf(lowering: Lowering, node: Node): string {
  const text = textOf(lowering, child(node, 'operator'));
  return WORD_OPERATORS.get(text) ?? text;
}

function formOf(lowering: Lowering, node: Node): ExpressionForm {
  switch (node.type) {
    case 'identifier':
      return { kind: 'name', name: textOf(lowering, node), scope: undefined };
    case 'number_literal':
      return numberOf(firstToken(lowering, node));
    case 'string_literal':
    case 'concatenated_string':
      return stringOf(tokensOf(lowering, node));
    case 'true':
    case 'false':
    case 'null':
    case 'this':
    case 'type_identifier':
    case 'primitive_type':
    case 'qualified_identifier':
    case 'template_function':
      return { kind: 'name', ...nameOf(lowering, node) };
    case 'cast_expression':
      return {
        kind: 'cast',
        type: lowering.type(child(node, 'type')!),
        operand: part(lowering, node, 'value'),
      };
    case 'sizeof_expression': {
      if (lowering.file.tokens[firstIndex(lowering, node) + 1]?.text === '...')
        return { kind: 'pack-size' };
      const type = child(node, 'type');
      return {
        kind: 'sizeof',
        type: type
          ? lowering.type(type)
          : { kind: 'typeof', operand: part(lowering, node, 'value') },
      };
    }
    case 'call_expression':
      return callOf(lowering, node, part(lowering, node, 'function'));
    case 'field_expression': {
      const { name, scope } = nameOf(lowering, child(node, 'field')!);
      return {
        kind: 'member',
        object: part(lowering, node, 'argument'),
        isArrow: operatorOf(lowering, node) === '->',
        name,
        scope,
      };
    }
    case 'subscript_expression': {
      const listed = child(node, 'indices')?.named[0];
      const index = listed ? lowerExpression(lowering, listed) : part(lowering, node, 'index');
      return { kind: 'index', array: part(lowering, node, 'argument'), index };
    }
    case 'initializer_list':
      return { kind: 'list', items: itemsOf(lowering, node) };
    case 'compound_literal_expression': {
      const type = child(node, 'type')!;
      const named = type.type === 'type_descriptor' ? type : node;
      return { kind: 'compound', type: lowering.type(named), list: part(lowering, node, 'value') };
    }
    case 'parenthesized_expression':
      return { kind: 'block', body: lowering.statement(namedChildren(node)[0]!) };
    case 'compound_statement':
      // The C grammar takes a list of one element among a call's arguments for a block.
      return unreadable();
    case 'new_expression':
      return newOf(lowering, node);
    case 'lambda_expression':
      return { kind: 'lambda', definition: lowering.lambda(node) };
    case 'parameter_pack_expansion':
      return { kind: 'expansion', pattern: part(lowering, node, 'pattern') };
    case 'fold_expression':
      return foldOf(lowering, node);
    case 'delete_expression':
    case 'gnu_asm_expression':
      return { kind: 'number', text: '0' };
    default:
      return operationOf(lowering, node);
  }
}

function operationOf(lowering: Lowering, node: Node): ExpressionForm {
  switch (node.type) {
    case 'unary_expression':
    case 'pointer_expression':
      return {
        kind: 'unary',
        operator: operatorOf(lowering, node),
        operand: part(lowering, node, 'argument'),
      };
    case 'update_expression': {
      const isPrefix = node.children[0]?.field === 'operator';
      return {
        kind: 'update',
        operator: operatorOf(lowering, node)[0]!,
        isPrefix,
        operand: part(lowering, node, 'argument'),
      };
    }
    case 'binary_expression':
      return {
        kind: 'binary',
        operator: operatorOf(lowering, node),
        left: part(lowering, node, 'left'),
        right: part(lowering, node, 'right'),
      };
    case 'comma_expression':
      return {
        kind: 'binary',
        operator: ',',
        left: part(lowering, node, 'left'),
        right: part(lowering, node, 'right'),
      };
    case 'assignment_expression':
      return {
        kind: 'assign',
        operator: operatorOf(lowering, node).slice(0, -1),
        left: part(lowering, node, 'left'),
        right: part(lowering, node, 'right'),
      };
    case 'conditional_expression': {
      const whenTrue = child(node, 'consequence') && part(lowering, node, 'consequence');
      return {
        kind: 'conditional',
        condition: part(lowering, node, 'condition'),
        whenTrue,
        whenFalse: part(lowering, node, 'alternative'),
      };
    }
    default:
      return unreadable();
  }
}

function callOf(lowering: Lowering, node: Node, callee: Expression): ExpressionForm {
  const list = child(node, 'arguments');
  if (!list || list.isBroken) return unreadable();
  const args = lowerArguments(lowering, list);
  const type = child(child(node, 'function'), 'arguments')?.named[0];
  const operand = args[0];
  if (callee.kind === 'name' && callee.name.endsWith('_cast') && type && operand)
    return { kind: 'cast', type: lowering.type(type), operand };
  return { kind: 'call', callee, args };
}

/** Only a fold with one operand, and with an operator whose grouping does not matter. */
function foldOf(lowering: Lowering, node: Node): ExpressionForm {
  // A comma is kept as no field.
  const operator = operatorOf(lowering, node) || ',';
  const [pattern, other] = namedChildren(node);
  if (!pattern || other || !/^[,|&^+*]$/.test(operator)) return unreadable();
  return { kind: 'fold', operator, pattern: lowerExpression(lowering, pattern) };
}

function newOf(lowering: Lowering, node: Node): ExpressionForm {
  const children = node.children.filter((each) => each.field === 'type');
  const type = lowering.type({ ...node, children, named: children });
  const args = lowerArguments(lowering, child(node, 'arguments'));
  const length = child(childOfType(node, 'new_declarator'), 'length');
  if (!length) return { kind: 'new', type, args };
  return {
    kind: 'new',
    type: { kind: 'array', of: type, length: lowerExpression(lowering, length) },
    args,
  };
}

/** The items of the outermost list without names are the rows of a table. */
function itemsOf(lowering: Lowering, node: Node): ListItem[] {
  const { file } = lowering;
  const open = firstIndex(lowering, node);
  if (isNumberList(file, open)) return numbersOf(lowering, open, lastIndex(lowering, node));
  const rows = rowsOf(file, open);
  if (!rows) return node.named.map((item) => itemOf(lowering, item));
  return rows.map(([from, to]) => {
    const row = lowering.parse(from, to, 'item');
    return itemOf(row, row.root);
  });
}

function rowFor({ row }: Lowering, first: Token, last: Token, isOfTable = true): Row {
  return row.isOfTable ? row : { first, last, isOfTable };
}

function numbersOf(lowering: Lowering, open: number, close: number): ListItem[] {
  const items = new Array<ListItem>((close - open) >> 1);
  for (let index = 0; index < items.length; index++) {
    const token = lowering.file.tokens[open + 1 + 2 * index]!;
    const value: Expression = {
      kind: 'number',
      text: token.text,
      parsed: undefined,
      first: token,
      last: token,
      row: rowFor(lowering, token, token),
    };
    items[index] = { designators: NO_DESIGNATORS, value };
  }
  return items;
}

function itemOf(lowering: Lowering, item: Node): ListItem {
  const first = firstToken(lowering, item);
  const last = lastToken(lowering, item);
  const isPair = item.type === 'initializer_pair' && !item.isBroken;
  const designators = isPair ? designatorsOf(lowering, item) : NO_DESIGNATORS;
  const isMember = designators.some((designator) => 'member' in designator);
  const row = rowFor(lowering, first, last, !isMember);
  const value = (isPair && child(item, 'value')) || item;
  return { designators, value: inRow(lowering, row, value, lowerExpression) };
}

function designatorsOf(lowering: Lowering, pair: Node): Designator[] {
  const nodes = pair.children.filter((each) => each.field === 'designator');
  return nodes.map((node) => {
    if (!node.type.startsWith('subscript')) return { member: textOf(lowering, node) };
    const [index, until] = namedChildren(node).map((each) => lowerExpression(lowering, each));
    return { index: index!, until };
  });
}
