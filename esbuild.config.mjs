import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, rmSync, statSync } from 'node:fs';
import { build } from 'esbuild';
import { catalogFolder, catalogModule, packCatalog } from './server/catalog/pack.mjs';

const catalog = {
  name: 'catalog',
  setup(bundle) {
    bundle.onResolve({ filter: new RegExp(`^${catalogModule}$`) }, ({ path }) => ({ path, namespace: 'catalog' }));
    bundle.onLoad({ filter: /.*/, namespace: 'catalog' }, () => ({ contents: packCatalog() }));
  },
};

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: {
    panelspec: 'server/src/cli/launch.ts',
    cli: 'server/src/cli/main.ts',
    extension: 'client/extension.ts',
  },
  outdir: 'dist',
  bundle: true,
  minify: true,
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  // The launcher runs the command as a plain script, which has no import().
  supported: { 'dynamic-import': false },
  external: ['vscode'],
  plugins: [catalog],
  logLevel: 'warning',
});
chmodSync('dist/panelspec.js', 0o755);

// Editors that cannot be served text by the language server open these files for "go to definition".
cpSync(catalogFolder, 'dist/catalog', { recursive: true, filter: (path) => path.endsWith('.panel') || statSync(path).isDirectory() });

execFileSync(process.execPath, ['dist/panelspec.js', 'check', 'samples/boards'], {
  env: { ...process.env, PANELSPEC_WRITE_CODE_CACHE: '1' },
  stdio: ['ignore', 'ignore', 'inherit'],
});
