// Packs the .panel files beside this script into the module `panelspec:catalog`, for esbuild and vitest.
// Each part is cut out with its names, so that a run reads only the parts that a file asks for.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const catalogFolder = fileURLToPath(new URL('.', import.meta.url));
export const catalogModule = 'panelspec:catalog';
const PACKER = join(catalogFolder, '../src/readers/panel/pack-part.ts');

// Catalog files open and close each part in the first column; a test holds this index against the parser.
const PART = /^(panel|controller|host) +"?([^\s"]+)[^\n]*\{[^\n]*\n[^]*?^\}/gm;

const quotedAfter = (keyword, text) =>
  [...text.matchAll(new RegExp(`^ +${keyword}((?: +"[^"]*")+)`, 'gm'))].flatMap((line) =>
    [...line[1].matchAll(/"([^"]*)"/g)].map((name) => name[1]),
  );

/** The lines that packed.d.ts describes. */
function indexLines(path, text, ranges) {
  return [...text.matchAll(PART)].map(({ 0: block, 1: kind, 2: name, index: start }) => {
    const aliases = [...quotedAfter('compatible', block), ...quotedAfter('alias', block)];
    const packed = ranges.get(`${kind} ${name}`) ?? '';
    return `${[kind, path, start, start + block.length, packed, name, ...aliases].join('\t')}\t\n`;
  });
}

const SIGNATURE_KINDS = {
  'page-switch': 'page switch',
  'unlock': 'unlock key',
  'signature': 'signature',
};
const SIGNATURE_LINE = /^ +(page-switch|unlock|signature)((?: +(?:0x[0-9A-F]{2}|then))+)/gm;

function signaturesIn(text) {
  return [...text.matchAll(PART)].flatMap(({ 0: block, 2: name }) =>
    [...block.matchAll(SIGNATURE_LINE)].map(([, keyword, bytes]) => {
      const writes = bytes.split('then').map((write) => write.trim().split(/ +/).map(Number));
      return [name, SIGNATURE_KINDS[keyword], writes];
    }),
  );
}

/** Every file of the catalog, as its path in this folder and its text. */
function readCatalog() {
  const paths = readdirSync(catalogFolder, { recursive: true })
    .filter((path) => path.endsWith('.panel'))
    .map((native) => native.replaceAll('\\', '/'));
  return paths
    .sort()
    .map((path) => [
      path,
      readFileSync(join(catalogFolder, path), 'utf8').replaceAll('\r\n', '\n'),
    ]);
}

function packIndex(files, ranges = new Map()) {
  const index = files.flatMap(([path, text]) => indexLines(path, text, ranges)).join('');
  const controllers = files.filter(([path]) => path.startsWith('controllers/'));
  const signatures = controllers.flatMap(([, text]) => signaturesIn(text));
  return `
    export const index = ${JSON.stringify(index)};
    export const signatures = () => ${JSON.stringify(signatures)};
    export const paths = () => ${JSON.stringify(files.map(([path]) => path))};`;
}

/** The module for tests and tools. It has all texts in it, and packs a part when it is asked for. */
export function packCatalog() {
  const files = readCatalog();
  return `${packIndex(files)}
    const texts = new Map(${JSON.stringify(files)});
    export const textOf = (path) => texts.get(path);
    export { packPart as packedPart } from ${JSON.stringify(PACKER)};`;
}

/**
 * The module for the product. The texts and the packed `parts` go into `catalog.txt` in `folder`, and a
 * run reads only those that it needs.
 */
export function packCatalogInto(folder, parts) {
  const files = readCatalog();
  const texts = [...files, ...parts];
  writeFileSync(join(folder, 'catalog.txt'), texts.map(([, text]) => text).join(''));
  const ranges = new Map();
  let start = 0;
  for (const [key, text] of texts) {
    ranges.set(key, `${start}+${Buffer.byteLength(text)}`);
    start += Buffer.byteLength(text);
  }
  const ofFiles = Object.fromEntries(files.map(([path]) => [path, ranges.get(path)]));
  return `${packIndex(files, ranges)}
    import { closeSync, openSync, readSync } from 'node:fs';
    function textIn(range) {
      const [start, length] = range.split('+').map(Number);
      const bytes = Buffer.allocUnsafe(length);
      const file = openSync(__dirname + '/catalog.txt');
      readSync(file, bytes, 0, length, start);
      closeSync(file);
      return bytes.toString();
    }
    export const packedPart = ({ packedAt }) => textIn(packedAt);
    const ranges = ${JSON.stringify(ofFiles)};
    export const textOf = (path) => (Object.hasOwn(ranges, path) ? textIn(ranges[path]) : undefined);`;
}

/** For esbuild. `pack` gives the module's text. */
export const catalogPlugin = (pack = packCatalog) => ({
  name: 'catalog',
  setup(bundle) {
    bundle.onResolve({ filter: new RegExp(`^${catalogModule}$`) }, ({ path }) => ({
      path,
      namespace: 'catalog',
    }));
    bundle.onLoad({ filter: /.*/, namespace: 'catalog' }, () => ({
      contents: pack(),
      resolveDir: catalogFolder,
    }));
  },
});
