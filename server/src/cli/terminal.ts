// Writing to standard output and standard error: plain text, colours, tables and progress.
import { fstatSync, writeSync } from 'node:fs';

/** The file descriptor of standard output or of standard error. */
type Stream = 1 | 2;

const nodeStream = (stream: Stream): NodeJS.WriteStream =>
  stream === 1 ? process.stdout : process.stderr;

/** `process.stdout` takes milliseconds to set up, so it is only touched for a terminal. */
export const isTerminal = (stream: Stream): boolean =>
  fstatSync(stream).isCharacterDevice() && nodeStream(stream).isTTY === true;

/** Blocks, for a pipe that is not ready yet. */
export function pause(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

let hasUsedNodeStream = false;

function write(stream: Stream, output: string | Uint8Array): void {
  if (isTerminal(stream)) {
    nodeStream(stream).write(output);
    hasUsedNodeStream = true;
    return;
  }
  const bytes = typeof output === 'string' ? Buffer.from(output) : output;
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(stream, bytes, done);
    } catch (thrown) {
      const { code } = thrown as NodeJS.ErrnoException;
      // The reader has had enough, as `head` does.
      if (code === 'EPIPE') return;
      if (code !== 'EAGAIN') throw thrown;
      pause(2);
    }
  }
}

export const print = (output: string | Uint8Array): void => write(1, output);
export const printError = (output: string): void => write(2, output);

/**
 * Ends the run without Node's tidying of a heap that is no longer needed. A terminal may be written
 * to in the background, so then the process ends by itself.
 */
export function exitWith(code: number): void {
  process.exitCode = code;
  if (!hasUsedNodeStream) process.exit();
}

/** A file's text must not be able to move the cursor or recolour the terminal. */
export const printable = (text: string): string =>
  // eslint-disable-next-line no-control-regex -- control characters are what it replaces
  text.replace(/[\x00-\x08\x0a-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g, '\ufffd');

const STYLES = { error: '1;31', warning: '1;33', frame: '34', strong: '1', good: '32' } as const;
export type Paint = (style: keyof typeof STYLES, text: string) => string;

export function painter(stream: Stream = 1): Paint {
  const hasColour = !process.env.NO_COLOR && process.env.TERM !== 'dumb' && isTerminal(stream);
  return hasColour
    ? (style, text) => `\x1b[${STYLES[style]}m${text}\x1b[0m`
    : (_style, text) => text;
}

/** Rows of cells, each column as wide as its widest. */
export function table(rows: readonly (readonly string[])[], indent = ''): string {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [column, cell] of row.entries())
      widths[column] = Math.max(widths[column] ?? 0, cell.length);
  }
  const lines = rows.map((row) => {
    const cells = row.map((cell, column) => printable(cell).padEnd(widths[column]!));
    return (indent + cells.join('  ')).trimEnd();
  });
  return lines.map((line) => `${line}\n`).join('');
}

const CLEAR_LINE = '\r\x1b[K';
const PROGRESS_AFTER_MS = 500;
const PROGRESS_EVERY_MS = 100;

/** Goes through `paths`; on a terminal, a run that takes long shows how far it is. */
export function* withProgress<T>(
  paths: readonly T[],
  verb: string,
  nameOf: (item: T) => string = String,
): Iterable<T> {
  let next = paths.length > 1 ? Date.now() + PROGRESS_AFTER_MS : Infinity;
  let shown = false;
  for (const [index, path] of paths.entries()) {
    if (Date.now() >= next) {
      shown = isTerminal(2) && process.env.TERM !== 'dumb';
      next = shown ? Date.now() + PROGRESS_EVERY_MS : Infinity;
      if (shown) {
        const line = `${verb} ${index + 1}/${paths.length} ${printable(nameOf(path))}`;
        printError(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
      }
    }
    yield path;
  }
  if (shown) printError(CLEAR_LINE);
}
