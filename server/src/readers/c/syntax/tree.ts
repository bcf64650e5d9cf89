// Hands a stretch of tokens to tree-sitter, in a form that its grammar reads rightly and fast.
import type { Budget } from '../../limits';
import type { Token } from '../../preprocessor/lexer';
import { NO_NODES, type Node, shapeOf } from './shapes';
import { KEYWORDS, TYPE_WORDS } from './tidy';

/** The tokens of one source file with its includes. */
export interface TokenFile {
  tokens: Token[];
  closes: Int32Array;
  grammar: 'c' | 'cpp';
  isTypeName: (name: string) => boolean;
  /** Shared by the files of a program. A token costs 1, and so do ten steps of the parser. */
  budget: Budget;
}

export type { Node };

export const TYPEOF = /^(?:_*typeof_*|decltype)$/;
const BEFORE_BODY = /^(?:\)|const|override|final|mutable)$/;

/** Whether the brace at `index`, which is in no function, opens a function's body. */
export function opensBody({ tokens, closes }: TokenFile, index: number): boolean {
  const before = tokens[index - 1]?.text ?? '';
  const after = tokens[closes[index]! + 1]?.text;
  if (before === '}') return after !== ',';
  if (!BEFORE_BODY.test(before)) return false;
  if (before === 'final') return !/^(?:class|struct)$/.test(tokens[index - 3]?.text ?? '');
  // A compound literal has `]` or a type's name before the parenthesis, and no name before the
  // other.
  for (let open = index - 2; before === ')' && open >= Math.max(0, index - 12); open--) {
    if (tokens[open]?.text !== '(' || closes[open] !== index - 1) continue;
    return tokens[open - 1]?.kind === 'word' || /^[)\]>]$/.test(tokens[open - 1]?.text ?? '');
  }
  return true;
}

/** Lists of plain numbers, such as fonts and pictures, are many times faster to read directly. */
export function isNumberList({ tokens, closes }: TokenFile, index: number): boolean {
  const close = closes[index]!;
  for (let inner = index + 1; inner < close; inner += 2) {
    if (tokens[inner]?.kind !== 'number') return false;
    if (inner + 1 < close && tokens[inner + 1]?.text !== ',') return false;
  }
  return close > index + 1;
}

const FEWEST_ROWS = 8;

/**
 * The first and last token of each row of a long table. Rows are parsed apart, as most have one
 * shape.
 */
export function rowsOf(
  { tokens, closes }: TokenFile,
  open: number,
): [number, number][] | undefined {
  const close = closes[open]!;
  if (tokens[open - 1]?.text !== '=' || tokens[close]?.text !== '}') return undefined;
  const rows: [number, number][] = [];
  for (let index = open + 1; index < close; index = closes[index]! + 2) {
    const end = closes[index]!;
    if (tokens[index]!.text !== '{' || (end + 1 !== close && tokens[end + 1]?.text !== ','))
      return undefined;
    rows.push([index, end]);
  }
  return rows.length >= FEWEST_ROWS ? rows : undefined;
}

const STARTS_OPERAND = new Set('-+*&(');

/**
 * The grammar cannot tell a cast from an operand, as in `(a) - b` or `(a[1]) * b`, since it knows
 * no declarations. So `const` is put before a type, and `0,` before anything else.
 */
function openingOf({ tokens, closes, isTypeName }: TokenFile, index: number): string {
  const before = tokens[index - 1];
  const first = tokens[index + 1];
  const close = closes[index]!;
  if (first?.kind !== 'word' || TYPE_WORDS.has(first.text)) return '(';
  const isAlone = close === index + 2;
  if (before?.text === 'sizeof') return isAlone && isTypeName(first.text) ? '( const' : '(';
  const after = tokens[close + 1]?.text ?? '';
  if (!STARTS_OPERAND.has(after) || before?.text === ']' || before?.text === '...') return '(';
  if (before?.kind === 'word' && !/^(?:return|case)$/.test(before.text)) return '(';
  // Nobody puts the name of a function in parentheses, so with a capital letter it is a type's.
  if (isAlone && (isTypeName(first.text) || (after === '(' && /[A-Z]/.test(first.text))))
    return '( const';
  const isKeyword = KEYWORDS.has(first.text) && first.text !== 'sizeof';
  const isType = isKeyword || TYPEOF.test(first.text) || /^[*&>]$/.test(tokens[close - 1]!.text);
  return isType || tokens[index + 2]?.text === '::' ? '(' : '( 0 ,';
}

/** A name with a capital letter means nothing to the grammar, except for these. */
const CAPITALISED_KEYWORD = /^(?:_\w*|TRUE|FALSE|NULL|[LUR]|[LUu]8?R)$/;

/** Names of registers and the like all become one, so that more statements share a shape. */
function pieceOfWord(text: string): string {
  return text[0]! < 'a' && !CAPITALISED_KEYWORD.test(text) ? 'NAME' : text;
}

/** The text for the grammar. Values are taken from the tokens, never from it. */
interface Pieces {
  pieces: string[];
  /** For each piece, the index of its token. */
  indices: number[];
}

const USUAL_PIECES = 128;

function piecesOf(file: TokenFile, from: number, to: number, skipsBodies: boolean): Pieces {
  const { tokens, closes } = file;
  // A body or a table is left out, so the room that the rest needs is not known in advance.
  const pieces = new Array<string>(Math.min(Math.max(0, to - from + 1), USUAL_PIECES));
  const indices = new Array<number>(pieces.length);
  let length = 0;
  let inCase = false;
  for (let index = from; index <= to; index++) {
    const { kind, text } = tokens[index]!;
    // A macro with no further arguments leaves this comma behind.
    if (text === ',' && tokens[index + 1]?.text === ')') continue;
    indices[length] = index;
    if (text === 'case' || text === ':') inCase = text === 'case';
    if (kind === 'number' || kind === 'character') {
      pieces[length++] = '0';
    } else if (kind === 'string') {
      pieces[length++] = '""';
    } else if (kind === 'word' && tokens[index + 1]?.text === '(' && TYPEOF.test(text)) {
      // The C grammar has no `typeof`. Its operand is parsed apart.
      pieces[length++] = 'volatile T';
      index = closes[index + 1]!;
    } else if (kind === 'word') {
      pieces[length++] = pieceOfWord(text);
    } else if ((text === '(' || text === '[') && tokens[index - 1]?.text === 'operator') {
      // The grammar takes these brackets only with no space between them.
      index++;
      pieces[length++] = text === '(' ? '()' : '[]';
    } else if (text === '(') {
      pieces[length++] = openingOf(file, index);
    } else if (text === '{') {
      pieces[length++] = followsDesignator(tokens, index) ? '= {' : '{';
      if (isParsedApart(file, index, skipsBodies))
        index = Math.max(index, Math.min(closes[index]!, to + 1) - 1);
    } else {
      pieces[length++] = text === '...' && inCase ? '||' : text;
    }
  }
  pieces.length = length;
  indices.length = length;
  return { pieces, indices };
}

/** C++ may leave the `=` out of `.flags{...}`, which the grammar does not know. */
function followsDesignator(tokens: Token[], index: number): boolean {
  return index > 2 && tokens[index - 2]!.text === '.' && /^[{,]$/.test(tokens[index - 3]!.text);
}

function isParsedApart(file: TokenFile, open: number, skipsBodies: boolean): boolean {
  if (skipsBodies && opensBody(file, open)) return true;
  return isNumberList(file, open) || rowsOf(file, open) !== undefined;
}

const WRAPPERS = {
  declarations: { opening: '', closing: '' },
  statements: { opening: 'void f(){ ', closing: '; }' },
  item: { opening: 'int x = { ', closing: '};' },
};

export type ParsedAs = keyof typeof WRAPPERS;

/** A tree, which many stretches of tokens may share, and the token of each of its pieces. */
export interface Parsed {
  root: Node;
  indices: number[];
}

/**
 * Parses the tokens `from` to `to`: as declarations, whose function bodies are left empty; as
 * statements, which come back as one block; or as one item of a list.
 */
export function parseTokens(file: TokenFile, from: number, to: number, as: ParsedAs): Parsed {
  const { opening, closing } = WRAPPERS[as];
  const { pieces, indices } = piecesOf(file, from, to, as === 'declarations');
  if (indices.length === 0) indices.push(from);
  const at = file.tokens[from] ?? file.tokens[0]!;
  const whole = shapeOf(file.grammar, { opening, pieces, closing }, file.budget, at);
  const root = as === 'declarations' ? whole : unwrapped(whole, as);
  if (root) return { root, indices };
  return { root: UNREADABLE, indices: [from, to] };
}

const UNREADABLE: Node = {
  type: 'ERROR',
  field: null,
  children: NO_NODES,
  named: NO_NODES,
  from: 0,
  to: 1,
  isNamed: true,
  isBroken: true,
};

/** Undefined if the text has broken out of its wrapper. */
function unwrapped({ children }: Node, as: ParsedAs): Node | undefined {
  if (children.length > 1) return undefined;
  if (as === 'statements') return child(children[0], 'body');
  const list = child(child(children[0], 'declarator'), 'value');
  return list && !list.isBroken && list.named.length === 1 ? list.named[0] : undefined;
}

export function child(node: Node | undefined, field: string): Node | undefined {
  const children = node?.children ?? NO_NODES;
  for (let index = 0; index < children.length; index++)
    if (children[index]!.field === field) return children[index];
  return undefined;
}

export function childOfType(node: Node | undefined, type: string): Node | undefined {
  return node?.children.find((each) => each.type === type);
}

export function namedChildren(node: Node | undefined): readonly Node[] {
  return node?.named ?? NO_NODES;
}
