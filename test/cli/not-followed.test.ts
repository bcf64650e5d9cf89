// A driver whose commands could not be followed is never passed over in silence.
import { expect, test } from 'vitest';
import { folderWith, panelspec } from '../harness/cli';

const OPAQUE = `static const unsigned char steps[] = { 0x11, 0x3A, 0x55, 0x29 };
void lcd_init(void) {
  acme_enqueue(steps);
}
`;
const FOLLOWED = `void tft_init(void) {
  write_cmd(0x11); delay_ms(120); write_cmd(0x3A); write_data(0x55); write_cmd(0x29);
}
`;
const REASON =
  "`lcd_init()` looks like a panel's start-up, but its commands could not be followed. What `acme_enqueue()` does is not known (lcd.c:3)";

const check = (files, ...args) => panelspec(['check', ...args], { cwd: folderWith(files) });

function warningsOf(files, ...args) {
  const { diagnostics } = JSON.parse(check(files, '--format', 'json', ...args).stdout);
  return diagnostics.map(({ code, file, line, message }) => [code, file, line, message]);
}

const WARNING = [
  'nothing-to-check',
  'lcd.c',
  2,
  `there is nothing to check in this file: ${REASON}`,
];

test('a named file says what was not followed', () => {
  expect(warningsOf({ 'lcd.c': OPAQUE }, 'lcd.c')).toEqual([WARNING]);
});

test('so does a file that a search finds beside a display', () => {
  expect(warningsOf({ 'lcd.c': OPAQUE, 'tft.c': FOLLOWED })).toEqual([WARNING]);
});

test('a search that finds nothing else fails, and gives the reason', () => {
  const { status, stderr } = check({ 'lcd.c': OPAQUE });
  expect(status).toBe(2);
  expect(stderr).toContain(`lcd.c: ${REASON}`);
});

test("a file without a panel's commands is passed over", () => {
  const other = OPAQUE.replace('0x29', '0x28');
  expect(warningsOf({ 'lcd.c': other, 'tft.c': FOLLOWED })).toEqual([]);
});

test("so is a game's display.c, whose key codes are the same numbers", () => {
  const game = OPAQUE.replace('lcd_init', 'keyboard_init');
  expect(warningsOf({ 'display.c': game, 'tft.c': FOLLOWED })).toEqual([]);
  expect(warningsOf({ 'display.c': OPAQUE, 'tft.c': FOLLOWED })).toHaveLength(1);
});

test('a program whose other work is too long gets a warning, and a start-up that is gets an error', () => {
  const files = (name) => ({
    'app.c': `#include "solver.h"\nvoid ${name}(void) { solve(0); }`,
    'solver.h': 'void solve(int depth);',
    'solver.c': '#include "solver.h"\nvoid solve(int depth) { solve(depth + 1); }',
  });
  const tooLarge = (name) =>
    JSON.parse(check(files(name), '--format', 'json', 'app.c').stdout)
      .diagnostics.filter(({ code }) => code === 'too-large')
      .map(({ severity, message }) => `${severity}: ${message}`);
  expect(tooLarge('game_init')).toEqual([
    expect.stringMatching(/^warning: .* may have been missed/),
  ]);
  expect(tooLarge('lcd_init')).toEqual(['error: calls nest more than 100 deep']);
});
