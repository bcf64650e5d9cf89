// Times the search for a mode on the samples, as they are and with a clock that is far off, with each host that has their link.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { catalogPlugin } from '../../server/catalog/pack.mjs';

const root = fileURLToPath(new URL('../..', import.meta.url));
const ROUNDS = 7;

/** The bundles that ship export nothing, so this makes one that does. */
async function load() {
  const folder = mkdtempSync(join(tmpdir(), 'panelspec-solve-'));
  const contents = Object.entries({
    solveMode: 'analysis/solver/solve',
    check: 'rules/check-panel',
    allBuiltIn: 'readers/panel/catalog',
  })
    .map(([name, path]) => `export { ${name} } from './server/src/${path}';`)
    .join('\n');
  try {
    const outfile = join(folder, 'solver.cjs');
    await build({
      stdin: { contents, resolveDir: root },
      outfile,
      bundle: true,
      platform: 'node',
      logLevel: 'error',
      plugins: [catalogPlugin()],
    });
    return createRequire(import.meta.url)(outfile);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function* variantsOf(text, hosts) {
  for (const host of /^ *host /m.test(text) ? [undefined] : [undefined, ...hosts]) {
    const board = host ? text.replace(/^ *panel .*\n/m, `$&  host ${host}\n`) : text;
    // The hosts that have only two lanes are of no interest on four.
    for (const [wiring, wired] of [
      ['', board],
      ...(host && /lanes +4/.test(board)
        ? [[', 2 lanes', board.replace(/lanes +4/, 'lanes 2')]]
        : []),
    ]) {
      yield [`${host ? ` on ${host}` : ''}${wiring}`, wired];
      yield [
        `${host ? ` on ${host}` : ''}${wiring}, 300 MHz`,
        wired.replace(/clock +[\d.]+ MHz/, 'clock 300 MHz'),
      ];
    }
  }
}

/** Rows of `{ name, milliseconds }`, each the median of a few searches. */
export default async function measure() {
  const { solveMode, check, allBuiltIn } = await load();
  const hosts = allBuiltIn('host').map(({ name }) => name);
  const rows = [];
  for (const folder of ['boards', 'mistakes']) {
    for (const file of readdirSync(join(root, 'samples', folder)).filter((name) =>
      name.endsWith('.panel'),
    )) {
      for (const [variant, text] of variantsOf(
        readFileSync(join(root, 'samples', folder, file), 'utf8'),
        folder === 'boards' ? hosts : [],
      )) {
        const {
          analyses: [analysis],
          findings,
        } = check({ path: file, text });
        if (!analysis?.native.timing || findings.some(({ subject }) => subject === 'interface'))
          continue;
        const times = Array.from({ length: ROUNDS }, () => {
          const started = performance.now();
          solveMode(
            {
              settings: analysis.native.settings,
              limits: analysis.limits,
              host: analysis.board.parts.host,
            },
            'variety',
          );
          return performance.now() - started;
        });
        rows.push({
          name: file.replace('.panel', '') + variant,
          milliseconds: times.sort((a, b) => a - b)[ROUNDS >> 1],
        });
      }
    }
  }
  return rows;
}
