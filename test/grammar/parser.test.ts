import { Lexer } from 'chevrotain';
import { describe, expect, test } from 'vitest';
import { PanelParser, parse } from '../../grammar/parser';
import { createLexer, tokenize, TOKENS } from '../../grammar/tokens';

/** The tree as text: each statement's terms, with blocks in brackets. */
const shape = (text, statements = parse(text).statements) =>
  statements
    .map(
      ({ terms, block }) =>
        terms.map(({ start, end }) => text.slice(start, end)).join('|') +
        (block ? `[${shape(text, block.statements)}]` : ''),
    )
    .join(' / ');
const errors = (text) => parse(text).errors.map(({ message }) => message);

test('the grammar passes the validations that a start skips', () => {
  expect(() => new PanelParser(false)).not.toThrow();
  expect(createLexer(false).lexerDefinitionErrors).toEqual([]);
});

test('every character is some token, so the lexer drops nothing', () => {
  const all = Array.from({ length: 0x10000 }, (_, code) => String.fromCharCode(code))
    .filter((character) => !'#"'.includes(character))
    .join('\n');
  expect(createLexer(true).tokenize(all).errors).toEqual([]);
});

test('each pattern names all the characters that it can start with', () => {
  const withoutHints = new Lexer(TOKENS, { positionTracking: 'onlyOffset', safeMode: true });
  const text = Array.from({ length: 0x10000 }, (_, code) => String.fromCharCode(code))
    .map((first) => `${first}\n${first}1\n${first}a\n${first}${first}\n`)
    .join('');
  const kindsOf = (tokens) =>
    tokens.map((token) => token.startOffset + token.tokenType.name).join();
  expect(kindsOf(tokenize(text)) === kindsOf(withoutHints.tokenize(text).tokens)).toBe(true);
});

test.each([
  ['a 1; b 2\nc', 'a|1 / b|2 / c'],
  ['a\r\n\r\n{\r\n b }', 'a[b]'],
  ['a # note\n{ b }', 'a[b]'],
  ['t 40 ns + 4 UI max 85ns+6UI', 't|40 ns + 4 UI|max|85ns+6UI'],
  ['t 10ms..12 ms', 't|10ms..12 ms'],
  ['t −20 °C .. +60 ℃', 't|−20 °C .. +60 ℃'],
  ['r 1.5 Gbit/s // c', 'r|1.5 Gbit/s'],
  ['a + b min 1 typ 2', 'a|+|b|min|1|typ|2'],
  ['a /* x */ 1', 'a|1'],
  ['a\r\n\x1a', 'a'],
  ['a /* x\n */ b', 'a / b'],
  ['note "a # b \\" c"', 'note|"a # b \\" c"'],
  ['a\u00a01\u202fms\u200b', 'a|1\u202fms'],
])('%j', (text, expected) => {
  expect(shape(text)).toBe(expected);
  expect(errors(text)).toEqual([]);
});

describe('a broken line costs only that line', () => {
  test.each([
    ['a {\n b ) (\n c 1\n}', 'a[b / c|1]', '`)` does not belong here'],
    ['a "open\nb', 'a / b', 'a `"` is missing'],
    ['a /* open\nb', 'a / b', 'a `*/` is missing'],
    ['a 1 ..\nb', 'a|1 / b', 'one value on each side'],
    ['a 1–2\nb', 'a|1 / b', 'a span is written'],
    ['a \x07\nb', 'a / b', 'U+0007'],
    ['a {\n}\n}\nb', 'a[] / b', 'closes no block'],
    [
      'board a {\n  link x {\n    b\n  c 1\n}',
      'board|a[link|x[b] / c|1]',
      '`link x` block is never closed',
    ],
    [
      'board a {\n  link x { b\n  c 1\n}',
      'board|a[link|x[b] / c|1]',
      '`link x` block is never closed',
    ],
    [
      'board a {\nlink x {\nb\ntiming {\nc\n}\n}',
      'board|a[link|x[b] / timing[c]]',
      '`link x` block is never closed',
    ],
    ['board a {\n  b\nboard c {\n}', 'board|a[b] / board|c[]', '`board a` block is never closed'],
    ['board a {\n  timing\n    b\n  }\n  c\n}', 'board|a[timing[b] / c]', '`timing` needs a `{`'],
  ])('%j', (text, expected, message) => {
    expect(shape(text)).toBe(expected);
    expect(errors(text)).toEqual([expect.stringContaining(message)]);
  });
});

test('nesting without end gets one message', () => {
  expect(errors('a {'.repeat(100_000))).toEqual(['blocks are nested more than 64 deep']);
  expect(errors('a {'.repeat(100_000) + '}'.repeat(100_000))).toEqual([
    'blocks are nested more than 64 deep',
  ]);
});
