// Preprocesses and parses the source files of one program, and finds the libraries that it uses.
import type { Source } from '../../model/source';
import type { Budget } from '../limits';
import type { IncludeReader } from '../places';
import { isCode, type Token } from '../preprocessor/lexer';
import { preprocess } from '../preprocessor/preprocess';
import { requireGrammar } from '../syntax-tree';
import type { Library, Program, Unit } from './machine/machine';
import { builtInType } from './machine/types';
import { parseBudget, parseFile } from './syntax/parse';
import { closedOff } from './syntax/tidy';

export interface LoadOptions {
  libraries: readonly Library[];
  readInclude?: IncludeReader;
  /** `NAME` or `NAME=VALUE`, as after a compiler's `-D`. */
  defines?: string[];
  predefined?: Token[][];
  assume?: (name: string) => void;
  /** Gives further source files, once it is known what the last one includes and calls. */
  more?: (program: Program) => Source[];
  /**
   * Changes the preprocessed tokens before they are parsed. A listing is made a function this way.
   */
  rewrite?: (tokens: Token[]) => Token[];
}

const CPP_FILE = /\.(?:cpp|cc|cxx|c\+\+|hpp|hh|hxx|ino|pde)$/i;
const CPP_TEXT =
  /^[ \t]*(?:class[ \t]+\w+[^;\n]*$|namespace\b|template[ \t]*<|(?:static[ \t]+)?constexpr\b|(?:\w+[ \t]+)?\w+::~?\w+[ \t]*\()/m;

function isCpp({ path, text }: Source): boolean {
  return CPP_FILE.test(path) || (!/\.c$/i.test(path) && CPP_TEXT.test(text));
}

/** May throw `StillLoading`. A file that ends at a budget is kept as far as it was read. */
export function loadProgram(sources: readonly Source[], options: LoadOptions): Program {
  const program: Program = {
    units: [],
    libraries: [],
    includes: [],
    sources: [],
  };
  const used = new Set<Library>();
  const budget = parseBudget(sources[0]!.text.length);
  const waiting = [...sources];
  for (const source of waiting) {
    program.units.push(loadUnit(source, program, used, options, budget));
    if (source === waiting.at(-1) && budget.left > 0)
      waiting.push(...(options.more?.(program) ?? []));
  }
  program.libraries = options.libraries.filter((library) => used.has(library));
  return program;
}

function loadUnit(
  source: Source,
  program: Program,
  used: Set<Library>,
  options: LoadOptions,
  budget: Budget,
): Unit {
  const { libraries } = options;
  const here = new Set<Library>();
  const isCalledFor = ({ includes, mentions }: Library, next: Source | string): boolean => {
    if (typeof next === 'string') return includes?.test(next) ?? false;
    return mentions ? mentions.test(next.text) : !includes;
  };
  const preludes = (next: Source | string): Source[] => {
    if (typeof next !== 'string') {
      if (next.builtIn || next.path === '(defines)') return [];
      if (!program.sources.some(({ path }) => path === next.path)) program.sources.push(next);
    }
    const fresh = libraries.filter((library) => !here.has(library) && isCalledFor(library, next));
    for (const library of fresh) {
      here.add(library);
      used.add(library);
    }
    return fresh.flatMap(({ name, header }) =>
      header ? [{ path: `(${name})`, text: header, builtIn: true }] : [],
    );
  };
  const readInclude: IncludeReader = (name, from, angled) => {
    const isSystem = [...here].some(({ systemHeaders }) => systemHeaders?.test(name));
    const own = isSystem
      ? libraries.map(({ configuredBy }) => configuredBy?.(name)).find(Boolean)
      : name;
    const found = own ? options.readInclude?.(own, from, angled && !isSystem) : undefined;
    program.includes.push({ name, from, isFound: found !== undefined });
    return found;
  };
  const constant = (name: string): number | undefined => {
    if (name === 'true' || name === 'false') return Number(name === 'true');
    for (const library of here) {
      const value = library.constant?.(name);
      if (value !== undefined) return value;
    }
    return undefined;
  };
  const cpp = isCpp(source);
  requireGrammar(cpp ? 'cpp' : 'c');
  const defines = [
    ...(cpp ? ['__cplusplus=201703'] : []),
    '__GNUC__=12',
    ...(options.defines ?? []),
  ];
  const { tokens, macros, exceeded, hasError } = preprocess(source, {
    readInclude,
    defines,
    preludes,
    constant,
    predefined: options.predefined,
    assume: options.assume,
    isPartialEnough: true,
    keepsPacking: !options.rewrite,
  });
  const code = exceeded ? closedOff(tokens, exceeded.at) : tokens;
  const isType = (name: string): boolean =>
    name.endsWith('_t') ||
    builtInType(name) !== undefined ||
    [...here].some((library) => library.alias?.(name));
  const comments = tokens.filter((token) => !isCode(token) && !token.source.builtIn);
  const parsed = parseFile(options.rewrite?.(code) ?? code, cpp ? 'cpp' : 'c', isType, budget);
  return {
    ...parsed,
    exceeded: exceeded ?? parsed.exceeded,
    source,
    isCpp: cpp,
    macros,
    comments,
    hasError,
  };
}
