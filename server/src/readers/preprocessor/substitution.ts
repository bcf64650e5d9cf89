// Puts the arguments of one use of a macro into its body, with `#`, `##` and `__VA_OPT__`.
import type { Location } from '../../model/source';
import type { Budget } from '../limits';
import { copyToken, spell, type Expansion, type Token } from './lexer';

export interface Definition {
  /** Undefined for a macro that takes no parentheses. */
  parameters?: string[];
  variadic: boolean;
  body: Token[];
}

export interface MacroCall {
  args: Token[][];
  comments: Token[];
  /** From the macro's name to its closing parenthesis. */
  site: Location;
  /** What separates the name from the token before. */
  after: Token['after'];
  via: Expansion;
}

/** A token of the body, with what its neighbours `#` and `##` ask for. */
interface Piece {
  token: Token;
  /** The position of the parameter that it names, or -1. */
  parameter: number;
  isQuoted: boolean;
  isPastedToLeft: boolean;
  isPastedToRight: boolean;
}

/** A table uses one macro hundreds of times, so each body is studied once. */
const piecesWithRest = new WeakMap<Definition, Piece[]>();
const piecesWithoutRest = new WeakMap<Definition, Piece[]>();

function piecesOf(macro: Definition, args: Token[][]): Piece[] {
  const { parameters = [] } = macro;
  const hasRest = macro.variadic && Boolean(args[parameters.length - 1]?.length);
  const known = hasRest ? piecesWithRest : piecesWithoutRest;
  if (!known.has(macro)) {
    const body = macro.variadic ? withoutOptions(macro.body, hasRest) : macro.body;
    known.set(macro, study(body, parameters));
  }
  return known.get(macro)!;
}

/** The body, with each `__VA_OPT__(...)` opened or left out. */
function withoutOptions(body: Token[], hasRest: boolean): Token[] {
  const kept: Token[] = [];
  let open = 0;
  let inOption = false;
  for (const token of body) {
    if (token.text === '__VA_OPT__') inOption = true;
    else if (!inOption) kept.push(token);
    else if (token.text === '(' && open++ === 0) continue;
    else if (token.text === ')' && --open === 0) inOption = false;
    else if (hasRest) kept.push(token);
  }
  return kept;
}

function study(body: Token[], parameters: string[]): Piece[] {
  const positions = new Map(parameters.map((name, position) => [name, position]));
  const pieces: Piece[] = [];
  body.forEach((token, index) => {
    const before = body[index - 1]?.text;
    const next = body[index + 1]?.text ?? '';
    if (token.text === '##' || (token.text === '#' && positions.has(next))) return;
    const parameter = positions.get(token.text) ?? -1;
    pieces.push({
      token,
      parameter,
      isQuoted: parameter >= 0 && before === '#',
      isPastedToLeft: before === '##',
      isPastedToRight: next === '##',
    });
  });
  return pieces;
}

/** A token of the body stands at the macro's use, and knows where it is spelt. */
function placed(token: Token, { site, via }: MacroCall): Token {
  const { source, start, end } = site;
  const { kind, text, after } = token;
  return { kind, text, source, start, end, after, spelt: token, via };
}

function spaced(token: Token, after: Token['after']): Token {
  if (token.after === after) return token;
  const copy = copyToken(token);
  copy.after = after;
  return copy;
}

function quoted(argument: Token[], parameter: Token, call: MacroCall): Token {
  const token = placed(parameter, call);
  token.kind = 'string';
  token.text = JSON.stringify(spell(argument));
  return token;
}

function pasted(left: Token, right: Token): Token {
  const token = copyToken(left);
  token.text += right.text;
  if (token.isFinal) token.isFinal = false;
  return token;
}

/** Long texts cost more, so that pasting cannot build a huge name cheaply. */
const costOf = (token: Token | undefined): number => (token?.text.length ?? 0) >> 4;

/** `expand` is asked at most once for each argument. */
export function substitute(
  macro: Definition,
  call: MacroCall,
  budget: Budget,
  expand: (argument: Token[]) => Token[],
): Token[] {
  const { args, site } = call;
  const pieces = piecesOf(macro, args);
  const expanded: Token[][] = [];
  const tokensOf = (piece: Piece): Token[] => {
    const { token, parameter } = piece;
    if (parameter < 0) return [placed(token, call)];
    const argument = args[parameter] ?? [];
    if (piece.isQuoted) return [quoted(argument, token, call)];
    if (piece.isPastedToLeft || piece.isPastedToRight) return argument;
    expanded[parameter] ??= expand(argument);
    return expanded[parameter];
  };

  budget.spend(1 + 2 * pieces.length, site);
  const result: Token[] = [];
  let isLeftEmpty = false;
  for (let position = 0; position < pieces.length; position++) {
    const piece = pieces[position]!;
    if (piece.parameter < 0 && !piece.isPastedToLeft) {
      result.push(placed(piece.token, call));
      isLeftEmpty = false;
      continue;
    }
    const tokens = tokensOf(piece);
    const first = tokens[0];
    const left: Token | undefined =
      piece.isPastedToLeft && !isLeftEmpty ? result.at(-1) : undefined;
    isLeftEmpty = !first && !left;
    budget.spend(tokens.length + costOf(first) + costOf(left), site);
    if (!first) {
      // GNU C: `, ## rest` drops the comma when there is no rest.
      if (left?.text === ',') result.pop();
    } else if (left && /^\w/.test(left.text) && /^\w/.test(first.text)) {
      result[result.length - 1] = pasted(left, first);
    } else {
      result.push(spaced(first, left ? 'nothing' : piece.token.after));
    }
    for (let index = 1; index < tokens.length; index++) result.push(tokens[index]!);
  }
  if (result[0]) result[0] = spaced(result[0], call.after);
  return result;
}
