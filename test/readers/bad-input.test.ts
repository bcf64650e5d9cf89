import fc from 'fast-check';
import { READERS } from '../../server/src/readers/formats';
import { whenLoaded } from '../../server/src/readers/loading';
import { describe, expect, test } from 'vitest';
import { convertToSteps } from '../../server/src/writers/panel/import';
import { check } from '../../server/src/rules/check-panel';
import {
  blockOf,
  edidBytes,
  hex,
  imported,
  checkFile,
  problemsOf,
  SAMPLES,
  stepsOf,
  TIMING,
  TIMING_LINES,
} from './harness';

const RUNS = {
  seed: Number(process.env.FUZZ_SEED ?? 6),
  numRuns: Number(process.env.FUZZ_RUNS ?? 150),
};
const samples = Object.entries(SAMPLES);

/** Nothing throws, what is printed is well-formed, and every finding lies inside the input. */
function survives(content: string | Uint8Array, path = 'input.txt', options = {}) {
  const { text, failure } = imported(content, path, options);
  expect(text === '').toBe(failure !== undefined);
  const malformed = check({ path: 'a.panel', text }).findings.filter(({ code }) =>
    /syntax|duplicate|wrong-unit|internal/.test(code),
  );
  expect(
    malformed.map(({ message }) => message),
    text,
  ).toEqual([]);
  for (const { at, code } of checkFile(content, path, options)?.findings ?? []) {
    expect(code).not.toBe('internal-error');
    expect(at.source.path === path && at.start <= at.end && at.end <= at.source.text.length).toBe(
      true,
    );
  }
  if (typeof content === 'string') convertToSteps(content);
}

describe('any input', () => {
  test.each(samples)('every prefix of %s', (path, text) => {
    for (let length = 0; length <= text.length; length += 1 + (text.length >> 8))
      survives(text.slice(0, length), path);
  });

  const pieces = [
    ...new Set(samples.flatMap(([, text]) => text.match(/[\w,#-]+|[^]/g))),
    '__proto__',
    'constructor',
    '#if',
    '#else',
    '/*',
    '\\',
    '\r',
    '1e999',
    '0',
    '-1',
    '0.5',
    '99999999999',
  ];
  const piece = fc.constantFrom(...pieces);

  test.each(samples)('%s with pieces cut, added and replaced', (path, text) => {
    fc.assert(
      fc.property(
        fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.option(piece, { freq: 3 })), {
          minLength: 1,
          maxLength: 4,
        }),
        (edits) => {
          const parts: string[] = text.match(/\w+|[^]/g);
          for (const [at, cut, added] of edits) parts.splice(at % parts.length, cut, added ?? '');
          survives(parts.join(''), path);
        },
      ),
      RUNS,
    );
  });

  test.each(READERS.map(({ format }) => format))('any text as %s', async (from) => {
    await whenLoaded(() => survives('', 'input.txt', { from }));
    const text = fc.oneof(
      fc.string({ unit: 'binary' }),
      fc.array(piece, { maxLength: 60, size: 'max' }).map((parts) => parts.join('')),
    );
    fc.assert(
      fc.property(text, (content) => survives(content, 'input.txt', { from })),
      RUNS,
    );
  });

  test('any bytes, also after the magic of a binary format', () => {
    const magic = fc.constantFrom(
      [],
      [...edidBytes().subarray(0, 8)],
      [...edidBytes().with(126, 1)],
      [...new TextEncoder().encode('MIPI DBI\0\0\0\0\0\0\0\x01')],
    );
    fc.assert(
      fc.property(
        magic,
        fc.constantFrom(2, 0x70),
        fc.uint8Array({ maxLength: 300, size: 'max' }),
        (head, tag, rest) => {
          survives(Uint8Array.from([...head, tag, ...rest]));
        },
      ),
      RUNS,
    );
  });
});

describe('records', () => {
  const record = fc
    .tuple(fc.uint8Array({ minLength: 2, maxLength: 12 }), fc.nat(3))
    .map(([bytes, delay]) => [
      bytes.length === 2 ? 0x15 : 0x39,
      delay * 10,
      bytes.length,
      0xc0 | (bytes[0] & 0xf),
      ...bytes.subarray(1),
    ]);
  const records = fc.array(record, { minLength: 2, maxLength: 8 });
  const property = (lines: Iterable<number>[]) =>
    `panel-init-sequence = [\n${lines.map((line) => hex(line)).join('\n')}\n];`;

  test('good ones come through however the lines are broken', () => {
    fc.assert(
      fc.property(records, fc.integer({ min: 5, max: 40 }), (good, width) => {
        const bytes = good.flat();
        const wrapped = Array.from({ length: Math.ceil(bytes.length / width) }, (_, row) =>
          bytes.slice(row * width, (row + 1) * width),
        );
        expect(problemsOf(property(wrapped))).toEqual([]);
        expect(stepsOf(property(wrapped))).toEqual(stepsOf(property(good)));
      }),
      RUNS,
    );
  });

  test('a wrong length is reported on its own line', () => {
    fc.assert(
      fc.property(records, fc.nat(), fc.integer({ min: 1, max: 40 }), (good, pick, length) => {
        const wrong = pick % good.length;
        fc.pre(length !== good[wrong][2]);
        const errors = problemsOf(property(good.with(wrong, good[wrong].with(2, length)))).filter(
          (problem) => problem.includes('error'),
        );
        expect(errors).toEqual([expect.stringMatching(`^${wrong + 2} error record-length`)]);
      }),
      RUNS,
    );
  });
});

describe('limits', () => {
  const lines = (count: number, line: (index: number) => string) =>
    Array.from({ length: count }, (_, index) => line(index)).join('\n');

  /** Fifty functions, each of which calls the next twice. */
  function doubling(step) {
    const callers = lines(50, (n) => `void init${n}() { init${n + 1}(); init${n + 1}(); ${step} }`);
    return `${callers}\nvoid init50() {}`;
  }

  test.each([
    [
      'a macro that doubles',
      `${lines(50, (n) => `#define A${n} A${n + 1} A${n + 1}`)}\nA0`,
      'macros expand to too many tokens',
    ],
    [
      'a paste that doubles',
      `#define D(x) x##x\n#define E(x) D(x)\n${'E('.repeat(40)}a${')'.repeat(40)}`,
      'macros expand to too many tokens',
    ],
    [
      'a chain of macros',
      `${lines(200, (n) => `#define A${n} A${n + 1}`)}\nA0`,
      'macros nest more than 100 deep',
    ],
    ['nested nodes', `/dts-v1/; ${'a {'.repeat(5000)}`, 'nodes nest more than 100 deep'],
    [
      'nodes nested through labels',
      `/dts-v1/; a0: a {};${lines(200, (n) => `&a${n} { a${n + 1}: a {}; };`)}`,
      'nodes nest more than 100 deep',
    ],
    [
      'nested parentheses',
      `hactive = <${'('.repeat(5000)}1${')'.repeat(5000)}>;`,
      'expressions nest more than 100 deep',
    ],
    ['nested conditions', '#if 1\n'.repeat(200), 'conditions nest more than 100 deep'],
    [
      'nested blocks',
      `void f() {${'if (1) {'.repeat(300)}${'}'.repeat(301)}`,
      'blocks and expressions nest more than 400 deep',
    ],
    ['calls that double', doubling('WriteComm(1);'), 'the program sends more than 12,000 times'],
    [
      'waits that double',
      doubling('delay_ms(1);'),
      'the program sends or waits more than 50,000 times',
    ],
    [
      'unknown calls that double',
      doubling('acme(1);'),
      'the program takes more than 12,000 steps that are not followed',
    ],
    ['too many modes', SAMPLES['xorg.conf'].repeat(2001), 'too many panels and modes'],
    ['a large file', ' '.repeat(8 * 1024 * 1024 + 1), 'larger than 8 MiB'],
  ])('%s is refused with one message', (_, text, message) => {
    expect(checkFile(text, 'input.txt').findings).toEqual([
      expect.objectContaining({ code: 'too-large', message: expect.stringContaining(message) }),
    ]);
  });

  test('includes that never end, or that double', () => {
    const chain = (length, repeats) =>
      Object.fromEntries(
        Array.from({ length }, (_, index) => [
          `a${'x'.repeat(index)}`,
          `#include "a${'x'.repeat(index + 1)}"\n`.repeat(repeats),
        ]),
      );
    const [deeper, twice] = [chain(40, 1), chain(24, 2)];
    expect(imported('#include "a"', 'a.dts', { files: deeper }).failure).toBe(
      'includes nest more than 32 deep',
    );

    expect(imported('#include "a"', 'a.dts', { files: twice }).failure).toContain(
      'too many includes',
    );
  });

  test('an include cycle and a macro that names itself are each read once', () => {
    const root = `#include "b"\n#define hactive hactive\n${TIMING}`;
    const result = imported(root, 'a', {
      files: { a: root, b: '#include "a"' },
    });
    expect(blockOf(result.text, 'timing')).toEqual(TIMING_LINES);
    expect(result.notes).toEqual(['a includes itself; it was read once']);
  });

  test('a function that calls itself is read up to the limit, which is said', () => {
    const code = 'void init() { WriteComm(0x11); WriteComm(0x29); init(); }';
    expect(stepsOf(code).slice(0, 2)).toEqual(['dcs exit_sleep_mode', 'dcs set_display_on']);
    expect(problemsOf(code)).toEqual([
      expect.stringMatching(/warning too-large: calls nest more than 100 deep/),
    ]);
  });

  test.each(['__proto__', 'constructor', 'toString'])('%s is a name like any other', (name) => {
    const { text } = imported(
      `/ { ${name}: ${name} { ${name} = <1>; compatible = "panel-lvds";\ndata-mapping = "${name}";\n${name} {${TIMING}}; }; };`,
    );
    expect(blockOf(text, 'timing')).toEqual(TIMING_LINES);
    expect(text).toContain(`not imported: data-mapping = "${name}"`);
    expect(problemsOf(TIMING.replace('800', name))).toEqual([
      expect.stringContaining(`${name} is not defined`),
    ]);
    expect(stepsOf(`#define ${name} 0x11\nWriteComm(${name});`)).toEqual(['dcs exit_sleep_mode']);
  });

  test('100,000 steps come through', () => {
    expect(stepsOf('mipi_dsi_dcs_write_seq(dsi, 0xC1, 0x01);\n'.repeat(100_000))).toHaveLength(
      100_000,
    );
  });
});
