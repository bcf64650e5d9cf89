// Builds dist/. docs/architecture.md says how the pieces keep the start fast.
import { chmodSync, cpSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { build } from 'esbuild';
import { writeCaches } from './build/caches.mjs';
import { engineFromLoader, keepTogether, writeChunk } from './build/chunks.mjs';
import { licencesOf } from './build/licences.mjs';
import { packParts } from './build/parts.mjs';
import { lighterModules, quickChevrotain } from './build/plugins.mjs';
import { catalogFolder, catalogPlugin, packCatalogInto } from './server/catalog/pack.mjs';

const common = { outdir: 'dist', bundle: true, minify: true, logLevel: 'warning', metafile: true };
const forNode = {
  ...common,
  platform: 'node',
  target: 'node20',
  mainFields: ['module', 'main'],
  define: { IS_BUNDLED: 'true' },
};

/** What the readers of engineers' files share. */
const READERS = [
  'server/src/readers/listing/bare-records',
  'server/src/readers/preprocessor/preprocess',
  'server/src/readers/project',
  'server/src/readers/read-board',
];

/** What every run needs, and what every reader and every command needs besides. */
const GROUPS = {
  'server/src/': [
    'server/src/analysis/coverage',
    'server/src/disk/files',
    'server/src/ide/escape',
    'server/src/model/draft-part',
    'server/src/model/inherit',
    'server/src/model/workspace',
    'server/src/readers/directives',
    'server/src/readers/loading',
    'server/src/readers/panel/catalog',
    'server/src/rules/check',
  ],
  'server/src/readers/': READERS,
  'server/src/cli/foreign': READERS,
  'server/src/cli/': ['server/src/cli/check'],
};

rmSync('dist', { recursive: true, force: true });
await build({ ...common, entryPoints: { webview: 'client/webview/main.ts' }, target: 'es2022' });
const whole = await build({
  ...forNode,
  entryPoints: {
    panelspec: 'server/src/cli/launch.ts',
    server: 'server/src/lsp/launch.ts',
    extension: 'client/extension.ts',
    pdf: 'server/src/disk/pdf-worker.ts',
  },
  supported: { 'dynamic-import': false },
  external: ['vscode'],
});
chmodSync('dist/panelspec.js', 0o755);

const parts = await packParts();
// Each import() in the source becomes a chunk, which a run reads only if it gets there.
const split = await build({
  ...forNode,
  entryPoints: { cli: 'server/src/cli/main.ts', server: 'server/src/lsp/main.ts' },
  outdir: 'dist/chunks',
  format: 'esm',
  legalComments: 'none',
  splitting: true,
  write: false,
  alias: {
    // Its ES module finds its own folder by import.meta, which a script does not have.
    'web-tree-sitter': './node_modules/web-tree-sitter/web-tree-sitter.cjs',
    'lodash-es': './build/plain-lodash.mjs',
  },
  plugins: [
    catalogPlugin(() => packCatalogInto('dist', parts)),
    engineFromLoader,
    lighterModules,
    quickChevrotain,
    keepTogether(GROUPS),
  ],
});
await Promise.all(split.outputFiles.map(writeChunk));

// Fonts for Chinese, Japanese and Korean name even their digits through these tables.
cpSync('node_modules/pdfjs-dist/cmaps', 'dist/cmaps', { recursive: true });
const wasmFiles = ['web-tree-sitter', 'tree-sitter-c', 'tree-sitter-cpp', 'tree-sitter-python'].map(
  (name) => `node_modules/${name}/${name}.wasm`,
);
for (const path of wasmFiles) cpSync(path, `dist/${basename(path)}`);
const inputs = [whole, split].flatMap(({ metafile }) => Object.keys(metafile.inputs));
writeFileSync('dist/third-party-licenses.txt', licencesOf([...inputs, ...wasmFiles]));

// Editors that cannot be served text by the language server open these files for "go to definition".
cpSync(catalogFolder, 'dist/catalog', {
  recursive: true,
  filter: (path) => path.endsWith('.panel') || statSync(path).isDirectory(),
});

// VS Code shows no picture from the extension's own files on its page, so the picture goes into the text.
writeFileSync(
  'dist/extension-page.md',
  readFileSync('client/README.md', 'utf8').replace(
    /\((media\/\w+\.png)\)/g,
    (_, path) => `(data:image/png;base64,${readFileSync(`client/${path}`, 'base64')})`,
  ),
);

// Node reads the nearest package.json at each start, and the project's own is long.
writeFileSync('dist/package.json', '{ "type": "commonjs" }\n');

await writeCaches();
