// What the language takes over from a datasheet's tables.
import { describe, expect, test } from 'vitest';
import { applyEdits } from '../../../server/src/model/source';
import { check } from '../../../server/src/rules/check-panel';
import { exportBoard } from '../../../server/src/writers/export';
import { formatEdits } from '../../../server/src/writers/panel/format';
import { block, findings, fixed } from '../../harness/check';

const checked = (text) => check({ path: 'a.panel', text });
const messages = (text) => checked(text).findings.map(({ message }) => message);
const file = (limits, ...lines) => block('panel P', limits) + block('board b', 'panel P', ...lines);
const on = (steps) => `sequence on { ${steps} }`;
const timing = (clock) =>
  `timing { clock ${clock}; hactive 800; hfront-porch 100; hsync-len 20; hback-porch 80; vactive 480; vfront-porch 10; vsync-len 2; vback-porch 8 }`;

describe('> and <', () => {
  test.each([
    ['supply VDD > 3 V < 3.6 V', 'supply VDD 3.001 V', []],
    ['supply VDD >3V <3.6V', 'supply VDD 3 V', ['supply VDD is 3 V, but P needs more than 3 V']],
    [
      'supply VDD < 3.6 V > 3 V',
      'supply VDD 3.6 V',
      ['supply VDD is 3.6 V, but P needs less than 3.6 V'],
    ],
    ['supply VDD >= 3 V <= 3.6 V', 'supply VDD 3 V .. 3.6 V', []],
    ['hsync-len > 19 < 21', timing('30 MHz'), []],
    ['hsync-len > 20', timing('30 MHz'), ["hsync-len is 20, 1 below P's minimum of 21"]],
    [
      'delay T2 from power on to video on > 0 ms max 50 ms',
      on('power on; video on'),
      ['`video on` follows `power on` at once; T2 needs more than 0 ms'],
    ],
    [
      'delay T2 from power on to video on < 50 ms',
      on('power on; wait 50 ms; video on'),
      ['`video on` comes 50 ms after `power on`; T2 must be less than 50 ms'],
    ],
  ])('%s with %s', (limit, line, expected) => {
    expect(messages(file(limit, line))).toEqual(expected);
  });

  test.each([
    ['supply VDD > 3 V', 'supply VDD 3 V'],
    ['clock < 30 MHz', timing('30 MHz')],
    ['delay T2 from power on to video on > 0 ms', on('power on; video on')],
    ['delay T2 from power on to video on > 10 ms', on('power on; wait 10 ms; video on')],
    ['delay T2 from power on to video on < 50 ms', on('power on; wait 60 ms; video on')],
  ])('a fix steps inside %s', (limit, line) => {
    expect(findings(file(limit, line))).toHaveLength(1);
    const mended = fixed(file(limit, line));
    expect(findings(mended)).toEqual([]);
    expect(mended).not.toMatch(/\.\d{5}/);
  });

  test('may not repeat a bound, and leave the advice on brackets alone', () => {
    expect(messages('panel P { clock min 1 MHz > 2 MHz }')).toEqual([
      'this line has two lower bounds',
    ]);
    expect(messages('panel P { hactive <800> }')[0]).toContain('written without brackets');
  });
});

describe('a row as it is printed', () => {
  const boundsOf = (line) => {
    const { program, findings } = checked(`panel P { ${line} }`);
    expect(findings).toEqual([]);
    const [{ min, typ, max }] = [...program.parts[0].limits, ...program.parts[0].delays];
    return [min, typ, max].map((amount) => amount?.fixed.toNumber());
  };

  test.each([
    ['clock min 52 typ 65 max 71 MHz', [52e6, 65e6, 71e6]],
    ['clock min - typ 65 max -- MHz ref "5"', [undefined, 65e6, undefined]],
    ['htotal min – typ 1344 max -', [undefined, 1344, undefined]],
    ['supply VDD min -0.3 max 4 V absolute', [-0.3, undefined, 4]],
    ['supply VDD 3 .. 3.6 V rise min 0.5 max 10 ms', [3, undefined, 3.6]],
    ['delay T3 from video on to backlight on min 200 typ - max - ms', [0.2, undefined, undefined]],
  ])('%s', (line, expected) => expect(boundsOf(line)).toEqual(expected));

  test.each([
    ['supply VDD rise min 1 ms typ 5 max 1 s', 'needs a unit'],
    ['hs-prepare min 40 + 4 UI', 'needs a unit'],
    ['clock min 52 max 71 V', 'needs a unit'],
    ['clock min - max -', 'needs a value'],
    ['supply VDD min - 0.3 V', 'a minus sign stands directly before its number'],
    [
      'htotal min 1200 max 1400 tCLK',
      '`tCLK` counts pixel clocks, and `htotal` is a count already',
    ],
    ['vtotal max 845 tCLK', '`tCLK` counts pixel clocks, but `vtotal` counts lines'],
    ['line-period min 1200 tCLK', 'is a time: limit a count such as `htotal` instead'],
  ])('%s is not guessed at', (line, message) => {
    expect(messages(`panel P { ${line} }`)).toEqual([expect.stringContaining(message)]);
  });

  test('loses its tCLK by a fix, and keeps its signs when it is formatted', () => {
    expect(fixed('panel P { vtotal max 845 tHP }')).toBe('panel P { vtotal max 845 }');
    const text = 'panel P {\n  clock   min  -  typ 65   max 71MHz\n  supply VDD >=  3V  < 4V\n}\n';
    expect(applyEdits(text, formatEdits({ path: 'a.panel', text }))).toBe(
      'panel P {\n  clock min - typ 65 max 71 MHz\n  supply VDD >= 3 V < 4 V\n}\n',
    );
  });
});

test('the line period is htotal ÷ clock, and the mode search keeps it', () => {
  const limit = 'line-period min 30 us max 33.6 us';
  expect(findings(file(limit, timing('30 MHz')))).toEqual([]);
  const fast = file(limit, timing('40 MHz'));
  expect(messages(fast)).toEqual(["line-period is 25 µs, 5 µs below P's minimum of 30 µs"]);
  expect(findings(fixed(fast))).toEqual([]);
  expect(findings('panel P { line-period min 30 us; line-rate min 40 kHz }')).toEqual([
    expect.stringContaining('contradictory-limits'),
  ]);
});

describe("the backlight's inputs", () => {
  const limits = `backlight rise min 0.5 ms max 10 ms
    delay tC from backlight supply on to backlight pwm on min 10 ms
    delay tE from backlight pwm on to backlight enable on min 5 ms
    delay tF from backlight off to backlight pwm off min 5 ms
    delay tL from video on to backlight pwm on min 12 ms
    order backlight pwm on before backlight on`;
  const ON = 'video on; backlight supply on; wait 10 ms; backlight pwm on; wait 5 ms; backlight on';
  const OFF = 'backlight enable off; wait 5 ms; backlight pwm off; backlight supply off';
  const board = (rise, up, down) =>
    file(limits, `backlight supply 12 V rise ${rise}`, on(up), `sequence off { ${down} }`);

  test.each([
    ['2 ms', ON, OFF, []],
    ['20 ms', ON, OFF, ['error out-of-range backlight rise']],
    ['1 ms', ON, OFF, ['error delay-too-short tL']],
    ['4 ms', ON.replace('10 ms', '9 ms'), OFF, ['error delay-too-short tC']],
    ['2 ms', ON, OFF.replace('5 ms', '4 ms'), ['error delay-too-short tF']],
    [
      '2 ms',
      'video on; backlight on; wait 20 ms; backlight pwm on',
      OFF,
      ['error sequence-order backlight pwm on before backlight on'],
    ],
    ['2 ms', 'video on; backlight on', 'backlight off', []],
  ])('rise %s; %s; %s', (rise, up, down, expected) => {
    expect(findings(board(rise, up, down))).toEqual(expected);
    expect(findings(fixed(board(rise, up, down)))).toEqual([]);
  });

  test('are in the JSON, and are named as lost by a target that has no place for them', () => {
    const text = board('2 ms', ON, OFF).replace(
      'sequence on',
      `link rgb { format rgb888 }\n${timing('30 MHz')}\n$&`,
    );
    const json = exportBoard(checked(text), { format: 'json' }).content;
    expect(json).toMatch(/"step": "backlight-pwm",\s+"on": true/);
    expect(exportBoard(checked(text), { format: 'linux-dt' }).losses.join()).toContain(
      'backlight pwm on',
    );
  });
});

test("a draft's findings are warnings that say so, also those that follow from its rails", () => {
  const limits =
    'supply VDD max 3.6 V; supply VCI typ 3 V; delay T from video on to backlight on min 1 s';
  const lines = ['supply VDD 5 V', on('power VDD on; video on; power VCI on; backlight on')];
  const severities = (text) => checked(text).findings.map(({ severity }) => severity);
  expect(severities(file(limits, ...lines))).toEqual(['error', 'error', 'error']);
  const draft = file(`draft; ${limits}`, ...lines);
  expect(severities(draft)).toEqual(['warning', 'warning', 'warning']);
  for (const message of messages(draft))
    expect(message).toMatch(/according to an unreviewed draft$/);
});
