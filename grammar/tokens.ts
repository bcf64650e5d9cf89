import { createToken, type IToken, Lexer, type TokenType } from 'chevrotain';

// Letters of any script: all that lies outside ASCII, less Unicode's spaces and the punctuation
// that has a token here.
const LETTER =
  'A-Za-z_\\u00a1-\\u00b0\\u00b2-\\u1fff\\u2070-\\u2211\\u2213-\\u2fff\\u3001-\\ufefe\\uff00-\\uff0b\\uff0d-\\uff19\\uff1c-\\uffff';

// Each pattern names the characters that it can start with, since Chevrotain takes longer to work
// that out than to read a board. A character too many does no harm; a test finds one too few.

/** Chevrotain looks up the characters beyond Latin-1 in groups of 255, so one stands for many. */
function between(first: number, last: number): number[] {
  const codes = [];
  for (let code = first; code < last; code += code < 256 ? 1 : 255) codes.push(code);
  return [...codes, last];
}

const Space = createToken({
  name: 'Space',
  // eslint-disable-next-line no-control-regex -- DOS tools end a file with Ctrl-Z
  pattern: /[ \t\f\v\x1a\u00a0\u2000-\u200f\u2028\u2029\u202f\u205f\u2060\u3000\ufeff]+/,
  start_chars_hint: [...' \t\f\v\x1a\u00a0\u3000\ufeff', ...between(0x2000, 0x2060)],
  group: Lexer.SKIPPED,
});
export const LineEnd = createToken({
  name: 'LineEnd',
  pattern: /[\r\n]+/,
  start_chars_hint: [...'\r\n'],
});
export const Semicolon = createToken({
  name: 'Semicolon',
  pattern: /[;\uff1b]/,
  start_chars_hint: [...';\uff1b'],
});
export const LineComment = createToken({
  name: 'LineComment',
  pattern: /(?:#|\/\/)[^\r\n]*/,
  start_chars_hint: [...'#/'],
});

// Known for the text being read, so that a file full of `/*` with no `*/` is not searched once for
// each.
let lastCommentEnd = -1;
export const BlockComment = createToken({
  name: 'BlockComment',
  pattern: (text, offset) =>
    text.startsWith('/*', offset) && offset + 2 <= lastCommentEnd
      ? [text.slice(offset, text.indexOf('*/', offset + 2) + 2)]
      : null,
  start_chars_hint: ['/'],
  line_breaks: true,
});

export const Open = createToken({ name: 'Open', pattern: '{' });
export const Close = createToken({ name: 'Close', pattern: '}' });

/**
 * Any token that can stand in a statement, so that the rest of a broken line can be passed over.
 */
export const Inline = createToken({ name: 'Inline', pattern: Lexer.NA });
export const Punctuation = createToken({
  name: 'Punctuation',
  pattern: Lexer.NA,
  categories: Inline,
});
export const Dots = createToken({ name: 'Dots', pattern: '..', categories: Inline });
export const Digits = createToken({
  name: 'Digits',
  pattern: /0[xX][0-9a-fA-F]+|[-\u2212\u00b1]?(?:\d+(?:\.\d+)?|\.\d+)/,
  start_chars_hint: [...'0123456789.-\u2212\u00b1'],
  categories: Inline,
});
export const Plus = createToken({ name: 'Plus', pattern: '+', categories: Punctuation });
export const Comma = createToken({
  name: 'Comma',
  pattern: /[,\uff0c]/,
  start_chars_hint: [...',\uff0c'],
  categories: Punctuation,
});
export const Equals = createToken({
  name: 'Equals',
  pattern: /[=:\uff1a]/,
  start_chars_hint: [...'=:\uff1a'],
  categories: Punctuation,
});
/** No pattern makes it: see signs.ts. */
export const Sign = createToken({ name: 'Sign', pattern: Lexer.NA, categories: Punctuation });
export const QuotedText = createToken({
  name: 'QuotedText',
  pattern: /"[^"\\\r\n]*(?:\\.[^"\\\r\n]*)*"/,
  start_chars_hint: ['"'],
  categories: Inline,
});
export const Name = createToken({
  name: 'Name',
  pattern: new RegExp(
    `%|[kKmMgG][bB][iI][tT]/[sS]|-?[${LETTER}][${LETTER}0-9\\-\\u2010\\u2011]*(?:\\.[A-Za-z0-9_][${LETTER}0-9\\-]*)*`,
  ),
  start_chars_hint: [...'%-', ...between(0x41, 0x7a), ...between(0xa1, 0xffff)],
  categories: Inline,
});
/**
 * What is no token: an unclosed string or comment with the rest of its line, or one stray
 * character.
 */
export const Stray = createToken({
  name: 'Stray',
  // eslint-disable-next-line no-control-regex -- control characters must become a token too
  pattern: /(?:"|\/\*)[^\r\n]*|[\x00-\x1f!-~\x7f-\x9f\u00b1\u2010-\u206f\u2212]/,
  start_chars_hint: [...between(0, 0xb1), ...between(0x2010, 0x2212)],
  categories: Inline,
});

export const TOKENS = [
  Space,
  LineEnd,
  Semicolon,
  LineComment,
  BlockComment,
  Open,
  Close,
  Dots,
  Digits,
  Plus,
  Comma,
  Equals,
  QuotedText,
  Name,
  Stray,
  Sign,
  Inline,
  Punctuation,
];

export function createLexer(skipValidations: boolean): Lexer {
  return new Lexer(TOKENS, {
    positionTracking: 'onlyOffset',
    ensureOptimizations: true,
    skipValidations,
  });
}

let lexer: Lexer | undefined;

export function tokenize(text: string): IToken[] {
  lexer ??= createLexer(true);
  lastCommentEnd = text.lastIndexOf('*/');
  return lexer.tokenize(text).tokens;
}

/**
 * A token as the lexer makes them. With no text, it lets the parser see a brace that the author
 * left out.
 */
export function tokenAt(startOffset: number, tokenType: TokenType, image = ''): IToken {
  return { image, startOffset, tokenTypeIdx: tokenType.tokenTypeIdx!, tokenType };
}

export const MAX_TOKENS = 1_000_000;

/**
 * Counts without making tokens, which for a few megabytes of `;` would take more memory than there
 * is.
 */
export function hasTooManyTokens(text: string): boolean {
  if (text.length <= MAX_TOKENS) return false;
  const patterns = TOKENS.flatMap(({ PATTERN }) =>
    PATTERN instanceof RegExp && PATTERN !== Lexer.NA && PATTERN !== Space.PATTERN
      ? PATTERN.source
      : [],
  );
  const token = new RegExp(
    `(?:${(Space.PATTERN as RegExp).source})?(?:(/\\*)|${patterns.join('|')}|[^])`,
    'y',
  );
  const commentsEnd = text.lastIndexOf('*/');
  for (let count = 0; count <= MAX_TOKENS; count++) {
    const match = token.exec(text);
    if (!match) return false;
    if (match[1] && token.lastIndex <= commentsEnd)
      token.lastIndex = text.indexOf('*/', token.lastIndex) + 2;
  }
  return true;
}

/**
 * Chevrotain records the grammar with tokens whose offset is NaN. One such offset in a node would
 * make V8 keep the offsets of all later nodes and locations as boxed floats, a third of their size.
 */
export const startOf = (token: IToken): number => token.startOffset | 0;
export const endOf = (token: IToken): number => startOf(token) + token.image.length;
