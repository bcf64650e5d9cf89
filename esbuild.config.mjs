import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { catalogFolder, catalogModule, packCatalog } from './server/catalog/pack.mjs';

const catalog = {
  name: 'catalog',
  setup(bundle) {
    bundle.onResolve({ filter: new RegExp(`^${catalogModule}$`) }, ({ path }) => ({ path, namespace: 'catalog' }));
    bundle.onLoad({ filter: /.*/, namespace: 'catalog' }, () => ({ contents: packCatalog() }));
  },
};

/** The bundles hold copies of these packages, whose licences ask that their text comes along. */
function licencesOf(inputs) {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const notices = [...folders].map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    return [`${name} ${version} (${license})`, ...files.map((file) => readFileSync(`${folder}/${file}`, 'utf8').trim())].join('\n\n');
  });
  return `${notices.sort().join(`\n\n${'-'.repeat(80)}\n\n`)}\n`;
}

const common = { outdir: 'dist', bundle: true, minify: true, logLevel: 'warning' };

rmSync('dist', { recursive: true, force: true });
await build({ ...common, entryPoints: { webview: 'client/webview/main.ts' }, target: 'es2022' });
const { metafile } = await build({
  ...common,
  entryPoints: {
    panelspec: 'server/src/cli/launch.ts',
    cli: 'server/src/cli/main.ts',
    server: 'server/src/lsp/main.ts',
    extension: 'client/extension.ts',
  },
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  // The launcher runs the command as a plain script, which has no import().
  supported: { 'dynamic-import': false },
  external: ['vscode'],
  plugins: [catalog],
  metafile: true,
});
writeFileSync('dist/third-party-licenses.txt', licencesOf(Object.keys(metafile.inputs)));
chmodSync('dist/panelspec.js', 0o755);

// Editors that cannot be served text by the language server open these files for "go to definition".
cpSync(catalogFolder, 'dist/catalog', { recursive: true, filter: (path) => path.endsWith('.panel') || statSync(path).isDirectory() });

execFileSync(process.execPath, ['dist/panelspec.js', 'check', 'samples/boards'], {
  env: { ...process.env, PANELSPEC_WRITE_CODE_CACHE: '1' },
  stdio: ['ignore', 'ignore', 'inherit'],
});
