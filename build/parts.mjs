// Binds every built-in part with the product's own reader, and packs it.
import { build } from 'esbuild';
import { catalogPlugin } from '../server/catalog/pack.mjs';

const READER = `
  export { allBuiltIn } from './catalog';
  export { packPart } from './packed-parts';`;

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
  const { allBuiltIn, packPart } = await import(`data:text/javascript;base64,${code}`);
  const parts = new Set(allBuiltIn());
  return new Map([...parts].map((part) => [`${part.kind} ${part.name}`, packPart(part, parts)]));
}
