// Makes the chunks that server/src/disk/chunks.ts loads. esbuild splits only ES modules, but Node
// has a code cache only for scripts, so each chunk is turned into one.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { transform } from 'esbuild';

/**
 * esbuild makes a chunk for each set of import() calls that share code, which would cut the checker
 * into two dozen. If each of them imports all of a group, the group stays in one piece. `groups` has
 * the files of each group, under the start of the paths of the modules that need them.
 */
export const keepTogether = (groups) => ({
  name: 'keep-together',
  setup(bundle) {
    bundle.onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) => {
      if (kind !== 'dynamic-import') return undefined;
      return {
        path: relative('.', resolve(resolveDir, path)).replaceAll('\\', '/'),
        namespace: 'with-groups',
      };
    });
    bundle.onLoad({ filter: /.*/, namespace: 'with-groups' }, ({ path }) => {
      const needed = Object.keys(groups).filter((folder) => path.startsWith(folder));
      const imports = needed
        .flatMap((folder) => groups[folder])
        .map((file) => `import ${JSON.stringify(`./${file}`)};`);
      const contents = `${imports.join('')} export * from ${JSON.stringify(`./${path}`)};`;
      return { contents, resolveDir: '.' };
    });
  },
});

/** Leaves the engine's module out of the chunks. Their loader hands it to them. */
export const engineFromLoader = {
  name: 'engine-from-loader',
  setup(bundle) {
    bundle.onResolve({ filter: /\/disk\/engine$/ }, () => ({ path: './engine', external: true }));
  },
};

/** esbuild would make a getter for each export. No exported value changes, so a plain object does. */
function withPlainExports(code) {
  return code.replace(/\bexport ?\{([\w$\s,]*)\};\s*$/, (_, list) => {
    const members = list.replace(/([\w$]+) as ([\w$]+)/g, '$2: $1');
    return `module.exports = { __esModule: true, ${members} };`;
  });
}

/** One character outside ASCII would make V8 hold the whole script in two bytes a character. */
const asAscii = (code) =>
  code.replace(
    /[\u0080-\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

export async function writeChunk({ path, text }) {
  const { code } = await transform(withPlainExports(text), {
    format: 'cjs',
    target: 'node20',
    minify: true,
    // A script has no import().
    supported: { 'dynamic-import': false },
  });
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `(function(require,__dirname,module){${asAscii(code)}})`);
}
