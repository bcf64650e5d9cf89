// Binds every built-in part with the product's own reader, and packs it.
import { build } from 'esbuild';
import { catalogPlugin } from '../server/catalog/pack.mjs';

const READER = `
  export { catalogEntries } from './catalog-index';
  export { packPart } from './pack-part';`;

/** The packed text of each part, by its kind and name. */
export async function packParts() {
  const { outputFiles } = await build({
    stdin: { contents: READER, resolveDir: 'server/src/readers/panel' },
    bundle: true,
    format: 'esm',
    write: false,
    plugins: [catalogPlugin()],
  });
  const code = Buffer.from(outputFiles[0].contents).toString('base64');
  const { catalogEntries, packPart } = await import(`data:text/javascript;base64,${code}`);
  return new Map(catalogEntries().map((entry) => [`${entry.kind} ${entry.name}`, packPart(entry)]));
}
