import { describe, expect, test } from 'vitest';
import { check } from '../../server/src/rules/check-panel';
import { RULES } from '../../server/src/rules/registry';
import {
  block,
  checkText,
  dsi,
  edp,
  expectMarked,
  findings,
  fixed,
  fixesOf,
  lvds,
  set,
} from '../harness/check';

test('a message gives the value, the bound and the distance, on the line to change', () =>
  expectMarked(`
board b {
  panel KD150BXNA-AG
  timing {
    clock 65 MHz
    hactive 1024; hfront-porch 24; hsync-len 136; hback-porch 220
    #                                                         ^^^ error out-of-range: htotal is 1404, 4 above KD150BXNA-AG's maximum of 1400
    vactive 768; vfront-porch 3; vsync-len 6; vback-porch 29
  }
  supply VDD 5 V
  #          ^^^ error out-of-range: 1 V above KD150BXNA-AG's absolute maximum of 4 V: this can damage the part
}`));

test('a value just past its bound is not shown as equal to it', () =>
  expect(checkText(dsi(['traffic burst', 'hs-prepare 49.95 ns'])).findings[0].message).toMatch(
    /is 49\.95 ns, .* minimum of 49\.9502 ns/,
  ));

describe('one cause gives one finding', () => {
  test.each([
    [lvds(set('clock', '110 MHz')), ['error out-of-range clock']],
    [lvds(set('clock', '65 kHz')), ['error implausible refresh']],
    [lvds(set('clock', '0 MHz')), ['error implausible clock']],
    [lvds(set('hactive', 0)), ['error implausible hactive']],
    [lvds(set('hsync-len', 1.5)), ['error implausible hsync-len']],
    [lvds(set('hback-porch', 900)), ['error out-of-range htotal']],
    [dsi(set('lanes', 0)), ['error implausible lanes']],
    [dsi(set('refresh', '6000 Hz')), ['error implausible refresh']],
    [dsi(set('clock', '67')), ['error wrong-unit clock']],
    [edp(set('clock', '160 MHz')), ['warning out-of-range clock']],
  ])('%#', (text, expected) => {
    expect(findings(text)).toEqual(expected);
    expect(findings(fixed(text))).toEqual(expected[0].endsWith('lanes') ? expected : []);
  });

  test('but two causes give two', () => {
    // A frame that is too long lowers the refresh, so it cannot be why the refresh is too high.
    const text = lvds(set('clock', '71 MHz'), set('hback-porch', 20), set('vback-porch', 100));
    expect(findings(text).toSorted()).toEqual([
      'error out-of-range refresh',
      'error out-of-range vtotal',
    ]);
  });
});

test('where two tables of a sheet disagree, the finding says so', () =>
  expect(checkText(lvds(set('clock', '60 MHz'))).findings).toMatchObject([
    {
      source: 'KD150BXNA-AG specification 1.0, section 5.2',
      notes: expect.arrayContaining([expect.stringContaining('5.2 and 5.3 disagree')]),
    },
  ]));

describe('fixes', () => {
  test('offer real alternatives', () => {
    const titles = fixesOf(lvds(set('clock', '71 MHz'))).map(({ title }) => title);
    expect(titles[0]).toBe('Use the typical 65 MHz');
    expect(titles).toContainEqual(
      expect.stringMatching(/^Lengthen the line to 1400 .*keep the clock/),
    );
  });
  test('keep the unit', () =>
    expect(fixed(lvds(set('clock', '74250kHz')))).toBe(lvds(set('clock', '65000kHz'))));
  test('round a bound in UI to the safe side', () =>
    expect(fixed(dsi(['traffic burst', 'clk-post 100 ns']))).toBe(
      dsi(['traffic burst', 'clk-post 190 ns']),
    ));
  test('narrow a span from the end that is out', () =>
    expect(fixed(lvds(set('temperature', '0 C .. 85 C')))).toBe(
      lvds(set('temperature', '0 C .. 70 C')),
    ));
  test('mend a sum through one of its terms', () =>
    expect(fixed(dsi(['traffic burst', 'clk-prepare 50 ns; clk-zero 200 ns']))).toBe(
      dsi(['traffic burst', 'clk-prepare 50 ns; clk-zero 250 ns']),
    ));
  test('that rewire are offered last, and never applied', () => {
    const oneLane = edp(set('lanes', 1));
    expect(fixesOf(oneLane).at(-1)).toMatchObject({ safety: 'wiring', text: edp() });
    expect(fixed(oneLane)).toMatch(/lanes +1/);
    expect(fixed(lvds(['KD150BXNA-AG', 'KD150BXNA-A']))).toContain('KD150BXNA-A\n');
  });
  test('that change the hardware wait for --unsafe', () => {
    const text = lvds(['hsync-len   ', 'hsync-lne   '], set('clock', '80 MHz'));
    expect(fixed(text, 'safe')).toBe(lvds(set('clock', '80 MHz')));
    expect(fixed(text)).toBe(lvds());
  });
  test('also mend what they bring to light, so that they add no finding', () =>
    expect(fixesOf(dsi(['hback-porch  38', 'hback-proch  0']))).toEqual([
      {
        title: 'Change to hback-porch, and use the typical hback-porch of 38',
        safety: 'unsafe',
        text: dsi(),
      },
    ]));
  test('invent no figure that no part gives', () =>
    expect(fixesOf(block('board b', 'timing { clock 9 MHz; hactive 480; vactive 272 }'))).toEqual(
      [],
    ));
  test("fill in a total's missing porch", () =>
    expect(findings(fixed(lvds([/ +hback-porch.*\n/, ''])))).toEqual([]));
});

test('a rule that fails does not take the other findings with it', () => {
  const failing = {
    code: 'failing',
    checkBoard: () => {
      throw new Error('out of cheese');
    },
  };
  const { findings } = check({ path: 'a.panel', text: lvds(set('clock', '80 MHz')) }, undefined, [
    failing,
    ...RULES,
  ]);
  expect(findings).toMatchObject([
    { code: 'internal-error', message: expect.stringContaining('out of cheese') },
    { code: 'out-of-range' },
  ]);
});
