// What the three parts of the lowering (expressions, declarations, statements) ask of each other.
import type { Token } from '../../preprocessor/lexer';
import type {
  Expression,
  FunctionDefinition,
  QualifiedName,
  Row,
  Span,
  Statement,
  TypeSyntax,
} from './ast';
import { child, type Node, type ParsedAs, type TokenFile } from './tree';

/** Lowers the tree of one stretch of tokens. */
export interface Lowering {
  readonly file: TokenFile;
  readonly root: Node;
  /** A node's `from` and `to` are looked up here, to give the indices of its tokens in the file. */
  readonly indices: number[];
  /** The statement or table row that is being lowered. */
  row: Row;
  expression(node: Node): Expression;
  statement(node: Node): Statement;
  /** A `type_descriptor`, or any node with the fields `type` and `declarator`. */
  type(node: Node): TypeSyntax;
  lambda(node: Node): FunctionDefinition;
  /** Parses tokens that were left out of this tree. */
  parse(from: number, to: number, as: ParsedAs): Lowering;
  /** Parses the statements in the braces that open at this token. */
  body(open: number): Statement;
  /** Parses the expression in the parentheses that open at this token. */
  operand(open: number): Expression;
}

export const firstIndex = (lowering: Lowering, node: Node): number => lowering.indices[node.from]!;
export const lastIndex = (lowering: Lowering, node: Node): number => lowering.indices[node.to]!;

export function firstToken({ file, indices }: Lowering, node: Node): Token {
  return file.tokens[indices[node.from]!]!;
}

export function lastToken({ file, indices }: Lowering, node: Node): Token {
  return file.tokens[indices[node.to]!]!;
}

export function tokensOf(lowering: Lowering, node: Node): Token[] {
  return lowering.file.tokens.slice(firstIndex(lowering, node), lastIndex(lowering, node) + 1);
}

export function spanOf(lowering: Lowering, node: Node): Span {
  return { first: firstToken(lowering, node), last: lastToken(lowering, node) };
}

export function textOf(lowering: Lowering, node: Node | undefined): string {
  return (node && lastToken(lowering, node)?.text) ?? '';
}

/**
 * A child that the grammar asks for. If it is missing, the node itself stands in, as a syntax
 * error.
 */
export function required(node: Node, field: string): Node {
  return child(node, field) ?? { ...node, type: 'ERROR', isBroken: true };
}

export function nameOf(lowering: Lowering, node: Node): QualifiedName {
  const inner = child(node, 'name');
  if (node.type === 'destructor_name') return { name: `~${textOf(lowering, node)}` };
  if (node.type === 'operator_name')
    return { name: `operator${lowering.file.tokens[firstIndex(lowering, node) + 1]?.text}` };
  if (!inner) return { name: textOf(lowering, node) };
  const named = nameOf(lowering, inner);
  const outer = child(node, 'scope');
  if (!outer) return named;
  const scope = nameOf(lowering, outer).name;
  return { name: named.name, scope: named.scope ?? scope, path: `${scope}::${named.path ?? ''}` };
}

/** Lowers a node as a part of `row`. */
export function inRow<T>(
  lowering: Lowering,
  row: Row,
  node: Node,
  lower: (lowering: Lowering, node: Node) => T,
): T {
  const outer = lowering.row;
  lowering.row = row;
  const result = lower(lowering, node);
  lowering.row = outer;
  return result;
}
