// What a run loads. A chunk too many, or a code cache that V8 rejects, would only make it slower in silence.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, panelspec } from '../harness/cli';

const SPY = `const vm = require('node:vm');
vm.Script = class extends vm.Script {
  constructor(code, options) {
    super(code, options);
    if (code.length < 1000) return;
    const chunk = { isCached: this.cachedDataRejected === false, readsC: code.includes('too much code to parse'), readsPanel: code.includes('needs a heading') };
    require('node:fs').writeSync(2, 'chunk ' + JSON.stringify(chunk) + '\\n');
  }
};`;

function chunksOf(exitCode, ...args) {
  const spy = join(folderWith({ 'spy.cjs': SPY }), 'spy.cjs');
  const env = { ...process.env, NODE_OPTIONS: `--require ${JSON.stringify(spy)}` };
  const { status, stderr } = panelspec(['check', ...args], { env });
  expect(status).toBe(exitCode);
  return stderr.match(/(?<=^chunk ).*/gm).map((line) => JSON.parse(line));
}

test('a check of a .panel file loads no reader of C, and all from the caches', () => {
  const chunks = chunksOf(0, 'samples/boards/laptop-edp.panel');
  expect(chunks.filter(({ isCached, readsC }) => readsC || !isCached)).toEqual([]);
});

test('a check of a driver loads its reader from the caches too', () => {
  const chunks = chunksOf(0, 'samples/drivers/panel-kiosk.c');
  expect(chunks.filter(({ readsC }) => readsC)).toHaveLength(1);
  expect(chunks.filter(({ isCached, readsPanel }) => readsPanel || !isCached)).toEqual([]);
});

test('what proves a fix comes from the caches too, although V8 is tuned by then', () => {
  const text = readFileSync('samples/drivers/panel-kiosk.c', 'utf8');
  const folder = folderWith({ 'panel-kiosk.c': text.replace('WAKE_MS 120', 'WAKE_MS 1') });
  const chunks = chunksOf(1, join(folder, 'panel-kiosk.c'));
  expect(chunks.filter(({ readsPanel }) => readsPanel)).toHaveLength(1);
  expect(chunks.filter(({ isCached }) => !isCached)).toEqual([]);
});
