// Parses one preprocessed source file. Each declaration is parsed alone, so that one which the
// grammar cannot read spoils no other, and a function's body only when the function is run.
import { LimitExceeded, Budget } from '../../limits';
import type { Token } from '../../preprocessor/lexer';
import type { Expression, FunctionDefinition, Row, Statement, TypeSyntax } from './ast';
import { isOpening, matchBrackets } from './brackets';
import { lowerFunction, lowerType } from './declarations';
import { lowerExpression } from './expressions';
import { type Lowering, spanOf } from './lowering';
import { markNamespaces } from './namespaces';
import { declaredTypes, isStatement, topLevelOf } from './outline';
import { lowerStatement } from './statements';
import { tidy } from './tidy';
import { type Node, type ParsedAs, parseTokens, type TokenFile } from './tree';

export interface ParsedFile {
  declarations: Statement[];
  /** Statements outside any function: a fragment, or macros of an absent header. */
  loose: () => Statement[];
  tokens: Token[];
  namespaces: ReadonlySet<string>;
  /** The budget that ended the reading before the end of the file. */
  exceeded?: LimitExceeded;
}

/** In tokens: several times what the largest panel driver of Linux takes. */
const MOST_PARSED = 600_000;

/** Each whole megabyte of the file brings a million more. */
export function parseBudget(characters = 0): Budget {
  return new Budget(
    MOST_PARSED + Math.floor(characters / 1e6) * 1e6,
    'there is too much code to parse',
  );
}

/** Takes the preprocessed `tokens` over, and changes them. */
export function parseFile(
  tokens: Token[],
  grammar: TokenFile['grammar'],
  isKnownType: (name: string) => boolean,
  budget = parseBudget(),
): ParsedFile {
  tidy(tokens);
  const namespaces = grammar === 'cpp' ? markNamespaces(tokens) : new Set<string>();
  const closes = matchBrackets(tokens);
  const declared = declaredTypes(tokens, closes, grammar);
  const isTypeName = (name: string): boolean => declared.has(name) || isKnownType(name);
  const file = { tokens, closes, grammar, isTypeName, budget };
  const declarations: Statement[] = [];
  const stretches: [number, number][] = [];
  let loose: Statement[] | undefined;
  const parseLoose = (): Statement[] => {
    loose ??= stretches.map(([from, to]) => parseStatements(file, from, to));
    return loose;
  };
  const parsed = { declarations, loose: parseLoose, tokens, namespaces };
  try {
    for (const [from, to] of topLevelOf(file)) {
      const previous = stretches.at(-1);
      if (!isStatement(file, from, to)) {
        const stretch = new Stretch(file, from, to, 'declarations');
        const { root } = stretch;
        const nodes = root.type === 'ERROR' ? [root] : root.named;
        for (const node of nodes) declarations.push(stretch.statement(node));
      } else if (previous?.[1] === from - 1) {
        previous[1] = to;
      } else {
        stretches.push([from, to]);
      }
    }
  } catch (thrown) {
    if (thrown instanceof LimitExceeded) return { ...parsed, exceeded: thrown };
    throw thrown;
  }
  return parsed;
}

function endsStatement(tokens: Token[], index: number): boolean {
  const next = tokens[index + 1]?.text;
  return tokens[index]!.text === ';' && next !== 'else' && next !== 'while';
}

/** Each statement is parsed alone, so that one which the grammar cannot read spoils no other. */
function parseStatements(file: TokenFile, from: number, to: number): Statement {
  const { tokens, closes } = file;
  const statements: Statement[] = [];
  let start = from;
  for (let index = from; index <= to; index++) {
    if (isOpening(tokens[index]!.text)) index = Math.min(closes[index]!, to);
    if (index < to && !endsStatement(tokens, index)) continue;
    const stretch = new Stretch(file, start, index, 'statements');
    const part = stretch.statement(stretch.root);
    for (const statement of part.kind === 'block' ? part.statements : [part])
      statements.push(statement);
    start = index + 1;
  }
  const first = tokens[Math.min(from, tokens.length - 1)]!;
  return { kind: 'block', statements, first, last: tokens[to] ?? first };
}

class Stretch implements Lowering {
  readonly root: Node;
  readonly indices: number[];
  row: Row;

  constructor(
    readonly file: TokenFile,
    from: number,
    to: number,
    as: ParsedAs,
  ) {
    const { root, indices } = parseTokens(file, from, to, as);
    this.root = root;
    this.indices = indices;
    this.row = spanOf(this, root);
  }

  expression(node: Node): Expression {
    return lowerExpression(this, node);
  }

  statement(node: Node): Statement {
    return lowerStatement(this, node);
  }

  type(node: Node): TypeSyntax {
    return lowerType(this, node);
  }

  lambda(node: Node): FunctionDefinition {
    return lowerFunction(this, node);
  }

  parse(from: number, to: number, as: ParsedAs): Lowering {
    const inner = new Stretch(this.file, from, to, as);
    inner.row = this.row;
    return inner;
  }

  operand(open: number): Expression {
    const inner = this.parse(open, this.file.closes[open] ?? open, 'statements');
    const statement = inner.root.named[0];
    const node = statement?.type === 'expression_statement' ? statement.named[0] : undefined;
    if (node) return inner.expression(node);
    const token = this.file.tokens[open - 1]!;
    return { kind: 'unreadable', first: token, last: token, row: this.row };
  }

  body(open: number): Statement {
    const close = this.file.closes[open]!;
    const to = this.file.tokens[close]?.text === '}' ? close - 1 : close;
    return parseStatements(this.file, open + 1, to);
  }
}
