// Loads the chunks that the build has split the product into, each from V8's code cache. Another
// version of Node rejects the caches, and only starts slower.
import { closeSync, openSync, readFileSync, readSync } from 'node:fs';
import { Script } from 'node:vm';
import * as engine from './engine';

/** The build leaves each chunk as one function expression, in ASCII. */
type Chunk = (load: (id: string) => unknown, folder: string, module: { exports: unknown }) => void;

/** The chunks get this copy of the engine's module, since only one may keep track of V8's flags. */
const loaded = new Map<string, unknown>([['./engine', engine]]);

/**
 * V8 copies what it needs, so one buffer serves all files. Fresh memory costs more than the reading
 * does.
 */
const buffer = Buffer.allocUnsafeSlow(2 << 20);

/** The bytes hold until the next call. */
function read(path: string): Buffer {
  const file = openSync(path, 'r');
  const length = readSync(file, buffer, 0, buffer.length, 0);
  closeSync(file);
  return length < buffer.length ? buffer.subarray(0, length) : readFileSync(path);
}

function readCache(path: string): Buffer | undefined {
  try {
    return read(path);
  } catch {
    return undefined;
  }
}

function runChunk(id: string): unknown {
  const filename = `${__dirname}/chunks/${id.slice(2)}`;
  const code = read(filename).toString('latin1');
  const cachedData = readCache(`${filename}.cache`);
  const script = engine.underDefaultFlags(() => new Script(code, { filename, cachedData }));
  const module = { exports: {} };
  (script.runInThisContext() as Chunk)(load, __dirname, module);
  return module.exports;
}

/**
 * Takes the place of `require`. A chunk's name starts with `./`, and all else is one of Node's
 * modules.
 */
export function load(id: string): unknown {
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  if (!id.startsWith('./')) return require(id);
  if (!loaded.has(id)) loaded.set(id, runChunk(id));
  return loaded.get(id);
}
