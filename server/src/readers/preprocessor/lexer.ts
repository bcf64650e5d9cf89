import type { Location, Source } from '../../model/source';
import type { Budget } from '../limits';

export interface Token extends Location {
  /**
   * `skipped` stands for the lines that a false condition leaves out, with the directive as its
   * text.
   * `folded` is a stretch that is split only when it is needed, with its first word as its text.
   */
  kind: 'word' | 'number' | 'string' | 'character' | 'mark' | 'comment' | 'skipped' | 'folded';
  text: string;
  /** What separates it from the token before. */
  after: 'nothing' | 'space' | 'newline';
  /**
   * Where a token from a macro's body stands in the `#define`. Its own range is the macro's use.
   */
  spelt?: Location;
  /** The use of the macro whose body gave this token. */
  via?: Expansion;
  /** It names a macro inside that macro's own expansion, and so stays as it is for good. */
  isFinal?: boolean;
}

/** One use of a macro. */
export interface Expansion {
  name: string;
  /** Where the use is spelt, which may be in the body of the macro `via`. */
  at: Location;
  via?: Expansion;
}

const PUNCTUATION = new Set(',;(){}[]');
const otherSpace = /[\s\u200B]/y;
const continuation = /\\[ \t]*(?:\r\n?|\n)/y;
const lineComment = /\/\/[^\r\n]*/y;
const word = /[A-Za-z_]\w*/y;
const number = /\d\w*(?:\.\d\w*)?/y;
const character = /'(?:[^'\\\r\n]|\\.\w{0,2})'/y;
const mark = /<<|>>|<=|>=|==|!=|&&|\|\||->|##|\.\.\.|[^\s\p{ASCII}（），；]+|[^]/uy;

// Listings typed with a Chinese keyboard hold these.
const fullWidth = new Map([
  ['（', '('],
  ['）', ')'],
  ['，', ','],
  ['；', ';'],
]);

export interface TokenizeOptions {
  /** Splits only this stretch, which lies within a line's code. */
  within?: { start: number; end: number };
  /**
   * Is asked before each token, and may give the stretch that starts there as one `folded` token.
   */
  fold?: (offset: number, after: Token['after']) => { text: string; end: number } | undefined;
}

/** Splits C, device-tree source or prose into C's tokens, keeping comments. Any text has tokens. */
export function tokenize(
  source: Source,
  budget: Budget,
  { within, fold }: TokenizeOptions = {},
): Token[] {
  const scanner = new Scanner(source, within?.start ?? 0, within ? 'nothing' : 'newline');
  const stop = within?.end ?? source.text.length;
  const tokens: Token[] = [];
  while (scanner.skipSpace() < stop) {
    const folded = fold?.(scanner.offset, scanner.after);
    const token = folded ? scanner.take('folded', folded.end, folded.text) : scanner.next();
    budget.spend(1, token);
    tokens.push(token);
  }
  return tokens;
}

class Scanner {
  private readonly text: string;
  /** Once a string is found unclosed, the rest of its line is not searched again. */
  private unclosedUntil = 0;

  constructor(
    private readonly source: Source,
    public offset: number,
    public after: Token['after'],
  ) {
    this.text = source.text;
  }

  /** Gives the offset of the next token. */
  skipSpace(): number {
    for (;;) {
      const first = this.text[this.offset];
      let end = 0;
      if (first === ' ' || first === '\t' || first === '\n' || first === '\r')
        end = this.offset + 1;
      else if (first === '\\') end = this.endOf(continuation);
      else if (first !== undefined && (first < ' ' || first > '~')) end = this.endOf(otherSpace);
      if (end === 0) return this.offset;
      if (first === '\n' || first === '\r') this.after = 'newline';
      else if (this.after === 'nothing') this.after = 'space';
      this.offset = end;
    }
  }

  /** The first character tells which pattern can match. */
  next(): Token {
    const first = this.text[this.offset]!;
    if (PUNCTUATION.has(first)) return this.take('mark', this.offset + 1, first);
    if (first >= '0' && first <= '9') return this.take('number', this.endOf(number));
    const wordEnd = this.endOf(word);
    if (wordEnd > 0) return this.take('word', wordEnd);
    const commentEnd = first === '/' ? this.endOfComment() : 0;
    if (commentEnd > 0) return this.take('comment', commentEnd);
    const stringEnd = first === '"' ? this.endOfString() : 0;
    if (stringEnd > 0) return this.take('string', stringEnd);
    const characterEnd = first === "'" ? this.endOf(character) : 0;
    if (characterEnd > 0) return this.take('character', characterEnd);
    return this.take('mark', this.endOf(mark), fullWidth.get(first));
  }

  take(kind: Token['kind'], end: number, text = this.text.slice(this.offset, end)): Token {
    const { source, offset: start, after } = this;
    this.offset = end;
    this.after = 'nothing';
    return {
      kind,
      text,
      source,
      start,
      end,
      after,
      spelt: undefined,
      via: undefined,
    };
  }

  /** 0 if the pattern does not match here. */
  private endOf(pattern: RegExp): number {
    pattern.lastIndex = this.offset;
    return pattern.test(this.text) ? pattern.lastIndex : 0;
  }

  private endOfString(): number {
    const { text, offset } = this;
    if (offset < this.unclosedUntil) return 0;
    let index = offset + 1;
    for (; index < text.length && text[index] !== '\n' && text[index] !== '\r'; index++) {
      if (text[index] === '"') return index + 1;
      if (text[index] === '\\') index += text.startsWith('\r\n', index + 1) ? 2 : 1;
    }
    this.unclosedUntil = index;
    return 0;
  }

  private endOfComment(): number {
    const { text, offset } = this;
    if (!text.startsWith('/*', offset)) return this.endOf(lineComment);
    const close = text.indexOf('*/', offset + 2);
    return close < 0 ? text.length : close + 2;
  }
}

/**
 * A copy with the layout of every other token, which a spread would not have. Reading it is then
 * faster.
 */
export function copyToken(token: Token): Token {
  if (token.isFinal) return { ...token };
  const { kind, text, source, start, end, after, spelt, via } = token;
  return { kind, text, source, start, end, after, spelt, via };
}

export function isCode(token: Token): boolean {
  return token.kind !== 'comment' && token.kind !== 'skipped';
}

/** The tokens as one line of text. */
export function spell(tokens: Token[]): string {
  return tokens
    .map((token, index) => (index > 0 && token.after !== 'nothing' ? ' ' : '') + token.text)
    .join('');
}

const escapes = new Map([
  ['a', '\x07'],
  ['b', '\b'],
  ['t', '\t'],
  ['n', '\n'],
  ['v', '\v'],
  ['f', '\f'],
  ['r', '\r'],
]);

/** The content of a string or character token. */
export function unquote(token: Token): string {
  return token.text
    .slice(1, -1)
    .replace(/\\\r?\n/g, '')
    .replace(/\\(x[\da-fA-F]{1,2}|[0-7]{1,3}|.)/g, (_, escape: string) => {
      if (/^x./.test(escape)) return String.fromCharCode(parseInt(escape.slice(1), 16));
      return /^[0-7]/.test(escape)
        ? String.fromCharCode(parseInt(escape, 8) & 0xff)
        : (escapes.get(escape) ?? escape);
    });
}
