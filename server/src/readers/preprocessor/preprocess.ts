// Follows a file's includes, conditions and definitions.
import type { Source } from '../../model/source';
import { Budget, checkNesting, importLimits, LimitExceeded } from '../limits';
import { between, type IncludeReader } from '../places';
import { evaluate } from './expression';
import { isCode, spell, tokenize, type Token } from './lexer';
import { Macros } from './macros';

export interface PreprocessOptions {
  readInclude?: IncludeReader;
  /** `NAME` or `NAME=VALUE`, as after a compiler's `-D`. */
  defines?: string[];
  /** Macros that a build's settings define: for each, the tokens that would follow `#define`. */
  predefined?: Token[][];
  /**
   * Takes `#if NAME` and `#ifdef NAME` as true where NAME is not defined, and is told of each such
   * name.
   */
  assume?: (name: string) => void;
  /** Takes the place of `tokenize`. */
  tokensOf?: (source: Source, budget: Budget) => readonly Token[];
  /** Macros that the reader knows by name, and that are not expanded. */
  keeps?: (name: string) => boolean;
  /** Leaves each `#pragma pack(...)` among the tokens, as `_Pragma(pack(...))`. */
  keepsPacking?: boolean;
  /** Texts to read before a file, or before an include of this name is looked for. */
  preludes?: (next: Source | string) => Source[];
  /** At a limit, gives the tokens up to there, where otherwise it throws. */
  isPartialEnough?: boolean;
  /** The value in `#if` of a name that is no macro. Without one it is 0. */
  constant?: (name: string) => number | undefined;
}

export interface Preprocessed {
  tokens: Token[];
  macros: Macros;
  /** A macro was removed or given another body, so `macros` does not hold for all of the text. */
  hasChangedMacro?: boolean;
  /** An `#error` was reached, so no build takes the conditions as they were taken. */
  hasError?: boolean;
  missingIncludes: Set<string>;
  /** Includes that were left out because they include themselves. */
  cycles: Set<string>;
  /** The limit at which the tokens end. */
  exceeded?: LimitExceeded;
}

interface Condition {
  /** The branch that is being read counts. */
  live: boolean;
  /** No later branch can count. */
  settled: boolean;
}

// Any other `#word` is a device-tree property such as #address-cells, or a comment in a listing.
const directives = new Set([
  'include',
  'define',
  'undef',
  'if',
  'ifdef',
  'ifndef',
  'elif',
  'else',
  'endif',
  'pragma',
  'error',
  'warning',
]);

/** C's preprocessor, and dtc's `/include/`. It goes on past an include that is missing. */
export function preprocess(source: Source, options: PreprocessOptions): Preprocessed {
  const preprocessor = new Preprocessor(options);
  for (const tokens of options.predefined ?? []) preprocessor.macros.define(tokens);
  const definitions = (options.defines ?? []).map(
    (each) => `#define ${each.includes('=') ? each.replace('=', ' ') : `${each} 1`}`,
  );
  preprocessor.read({ path: '(defines)', text: definitions.join('\n') });
  try {
    preprocessor.read(source);
  } catch (thrown) {
    if (!options.isPartialEnough || !(thrown instanceof LimitExceeded)) throw thrown;
    const { macros, missingIncludes, cycles, tokens } = preprocessor;
    const { source: file, start } = thrown.at;
    const end = tokens.findLastIndex((token) => token.source !== file || token.start < start);
    return { macros, missingIncludes, cycles, tokens: tokens.slice(0, end + 1), exceeded: thrown };
  }
  return preprocessor;
}

class Preprocessor implements Preprocessed {
  readonly tokens: Token[] = [];
  readonly macros: Macros;
  readonly missingIncludes = new Set<string>();
  readonly cycles = new Set<string>();
  hasChangedMacro = false;
  hasError = false;
  private readonly reading: string[] = [];
  private readonly once = new Set<string>();
  private readonly tokenBudget = new Budget(
    importLimits.tokens,
    'the file and its includes hold too many tokens',
  );
  private readonly includeBudget = new Budget(importLimits.includes, 'too many includes');

  constructor(private readonly options: PreprocessOptions) {
    this.macros = new Macros(options.keeps ?? (() => false));
  }

  read(source: Source): void {
    for (const prelude of this.options.preludes?.(source) ?? []) this.read(prelude);
    this.reading.push(source.path);
    const tokens = (this.options.tokensOf ?? tokenize)(source, this.tokenBudget);
    const conditions: Condition[] = [];
    const isLive = (): boolean => conditions.at(-1)?.live ?? true;
    let skippedUnder = '';
    // Live tokens wait here over conditions, which may stand among a macro's arguments.
    let waiting: Token[] = [];
    const flush = (): void => {
      this.macros.expand(waiting, this.tokens);
      waiting = [];
    };

    for (let start = 0; start < tokens.length;) {
      const index = findDirective(tokens, start, isLive());
      if (isLive()) for (let each = start; each < index; each++) waiting.push(tokens[each]!);
      else if (index > start)
        waiting.push(skipped(tokens[start]!, tokens[index - 1]!, skippedUnder));
      const name = tokens[index + 1];
      if (!name) break;
      if (tokens[index]!.text === '/') {
        flush();
        this.include(name, [tokens[index + 3]!]);
        start = index + 4;
        continue;
      }
      start = endOfLine(tokens, index + 2);
      const rest = tokens.slice(index + 2, start).filter(isCode);
      if (/^(?:if|el|endif)/.test(name.text)) {
        this.branch(name, rest, conditions);
        if (conditions.at(-2)?.live ?? true)
          skippedUnder = `#${spell([name, ...rest.slice(0, 30)])}`;
      } else if (isLive()) {
        flush();
        this.directive(name, rest);
      }
    }
    flush();
    this.reading.pop();
  }

  private branch(name: Token, rest: Token[], conditions: Condition[]): void {
    if (name.text.startsWith('if')) {
      conditions.push({ live: false, settled: !(conditions.at(-1)?.live ?? true) });
      checkNesting(conditions.length, 'conditions', name);
    }
    const condition = conditions.at(-1);
    if (!condition) return;
    if (name.text === 'endif') {
      conditions.pop();
      return;
    }
    condition.live = !condition.settled && this.holds(name.text, rest);
    condition.settled ||= condition.live;
  }

  private holds(directive: string, rest: Token[]): boolean {
    const isDefined = (token: Token | undefined): boolean =>
      this.macros.defined.has(token?.text ?? '');
    if (directive === 'else') return true;
    if (directive === 'ifndef') return !isDefined(rest[0]);
    const tested = /^(?:defined ?\(? ?)?([A-Za-z_]\w*) ?\)?$/.exec(spell(rest.slice(0, 6)))?.[1];
    if (
      this.options.assume &&
      tested !== undefined &&
      !this.macros.defined.has(tested) &&
      tested !== '__cplusplus'
    ) {
      this.options.assume(tested);
      return true;
    }
    if (directive === 'ifdef') return isDefined(rest[0]);
    const tokens: Token[] = [];
    for (let index = 0; index < rest.length; index++) {
      const token = rest[index] as Token;
      if (token.text === '__has_include') {
        const close = rest.findIndex((each, position) => position > index && each.text === ')');
        const end = close < 0 ? rest.length : close;
        const isThere = this.find(token, spell(rest.slice(index + 2, end))) !== undefined;
        tokens.push({ ...token, kind: 'number', text: isThere ? '1' : '0' });
        index = end;
        continue;
      }
      if (token.text !== 'defined') {
        tokens.push(token);
        continue;
      }
      const parenthesised = rest[index + 1]?.text === '(';
      tokens.push({
        ...token,
        kind: 'number',
        text: isDefined(rest[index + (parenthesised ? 2 : 1)]) ? '1' : '0',
      });
      index += parenthesised ? 3 : 1;
    }
    const constant = (name: string): number => this.options.constant?.(name) ?? 0;
    return Boolean(evaluate(this.macros.expand(tokens), constant).value);
  }

  private directive(name: Token, rest: Token[]): void {
    const before = this.macros.defined.get(rest[0]?.text ?? '');
    if (name.text === 'define') this.macros.define(rest);
    else if (name.text === 'undef') this.macros.defined.delete(rest[0]?.text ?? '');
    else if (name.text === 'include')
      this.include(name, rest[0]?.kind === 'word' ? this.macros.expand(rest) : rest);
    else if (name.text === 'error') this.hasError = true;
    else if (name.text === 'pragma' && rest[0]?.text === 'once') this.once.add(name.source.path);
    else if (name.text === 'pragma' && this.options.keepsPacking && rest[0]?.text === 'pack')
      this.tokens.push(...asPragmaOperator(name, rest.slice(0, 10)));
    if (!before || before.name === rest[0]) return;
    const now = this.macros.defined.get(before.name.text);
    this.hasChangedMacro ||= !now || spell(now.body) !== spell(before.body);
  }

  private find(at: Token, spelt: string): Source | undefined {
    const name = includedName(spelt);
    this.includeBudget.spend(1, at);
    if (name === undefined) return undefined;
    return this.options.readInclude?.(name, at.source, spelt.startsWith('<'));
  }

  private include(at: Token, operand: Token[]): void {
    const spelt = spell(operand);
    const name = includedName(spelt);
    for (const prelude of this.options.preludes?.(name ?? spelt) ?? []) this.read(prelude);
    const source = this.find(at, spelt);
    if (!source) {
      this.missingIncludes.add(name ?? spelt);
    } else if (this.reading.includes(source.path)) {
      this.cycles.add(source.path);
    } else if (!this.once.has(source.path)) {
      checkNesting(this.reading.length, 'includes', at, importLimits.includeDepth);
      // A file that is one long comment has few tokens, but still takes time to read.
      this.tokenBudget.spend(source.text.length >> 5, at);
      this.read(source);
    }
  }
}

function includedName(spelt: string): string | undefined {
  return /^["<]([^">]+)[">]/.exec(spelt)?.[1];
}

function isDirective(name: Token, next: Token | undefined): boolean {
  return (
    directives.has(name.text) &&
    name.after !== 'newline' &&
    !(next?.text === '-' && next.after === 'nothing')
  );
}

/**
 * The index of the next `#` that starts a directive, or `/` that starts `/include/`; or else the
 * end.
 */
function findDirective(tokens: readonly Token[], start: number, isLive: boolean): number {
  for (let index = start; index < tokens.length - 1; index++) {
    const { text, after } = tokens[index]!;
    const name = tokens[index + 1]!;
    if (text === '#' && after === 'newline' && isDirective(name, tokens[index + 2])) return index;
    if (text === '/' && isLive && name.text === 'include' && tokens[index + 3]?.kind === 'string')
      return index;
  }
  return tokens.length;
}

function endOfLine(tokens: readonly Token[], start: number): number {
  let end = start;
  while (end < tokens.length && tokens[end]!.after !== 'newline') end++;
  return end;
}

function skipped(first: Token, last: Token, directive: string): Token {
  return { ...between(first, last), kind: 'skipped', text: directive, after: 'newline' };
}

function asPragmaOperator(name: Token, rest: Token[]): Token[] {
  const mark = (text: string): Token => ({ ...name, kind: 'mark', text });
  return [{ ...name, text: '_Pragma' }, mark('('), ...rest, mark(')')];
}
