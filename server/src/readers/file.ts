// Reads one of an engineer's own files, with all that it includes.
import { oncePerSource, type Source, startOf } from '../model/source';
import { withSources, type Workspace } from '../model/workspace';
import { Reading } from './build/reading';
import { driversNaming } from './drivers';
import { isPanelText, readerFor } from './formats';
import { type Setup, setupOf } from './includes';
import { LimitExceeded } from './limits';
import { StillLoading } from './loading';
import type { IncludeReader } from './places';
import type { ReadContext, Reader } from './reader';
import { sourceTreesAround } from './source-trees';

export interface FileOptions {
  /** Default: detected. */
  reader?: Reader;
  includeFolders?: readonly string[];
  defines?: string[];
}

export interface FileReading {
  source: Source;
  /** That file first, then all that were opened for it. */
  sources: Source[];
  reading: Reading;
  /** Absent for `.panel` text, and for a binary file of no known format. */
  reader?: Reader;
  /** Why it has no display, if it has none. */
  emptiness: string;
  /**
   * Reads the drivers that the source tree around the file has for a compatible. It may throw
   * `StillLoading`.
   */
  driversFor(compatible: string): FileReading[];
}

function includeReader(workspace: Workspace, setup: Setup): IncludeReader {
  return (name, from, angled) => {
    for (const path of setup.pathsFor(name, from, angled)) {
      const source = workspace.open(path);
      if (!('error' in source) && source.refusal === undefined && !source.bytes) return source;
    }
    return undefined;
  };
}

/** The same files, with a note taken of each that is opened. */
function watched(workspace: Workspace, root: Source, opened: Set<Source>): Workspace {
  const own = withSources(workspace, [root]);
  const open = (path: string): ReturnType<Workspace['open']> => {
    const source = own.open(path);
    if (!('error' in source)) opened.add(source);
    return source;
  };
  return { ...own, open };
}

function run(source: Source, reader: Reader, context: ReadContext): Reading {
  const first = new Reading();
  reader.read(source, first, context);
  const hasConditions = first.lacksDefinition || /^[ \t]*#[ \t]*if/m.test(source.text);
  const isTooLarge = first.problems.some(({ code }) => code === 'too-large');
  if (first.displays.length > 0 || !hasConditions || isTooLarge) return first;
  // A whole file is often wrapped in a condition that only its build defines.
  const second = new Reading();
  const assume = (name: string): void => {
    second.notes.add(
      `${name} is not defined, and is taken as true: there is nothing to import otherwise`,
    );
  };
  reader.read(source, second, { ...context, assume });
  return second.displays.length > 0 ? second : first;
}

/** A file that is past a limit, or that a reader fails on, costs only itself. */
function guarded(source: Source, read: () => Reading): Reading {
  try {
    return read();
  } catch (thrown) {
    if (thrown instanceof StillLoading) throw thrown;
    const reading = new Reading();
    if (thrown instanceof LimitExceeded) {
      reading.problems.push({ code: 'too-large', at: thrown.at, message: thrown.message });
      return reading;
    }
    // Tests set this, so that such a fault fails them.
    if (process.env.PANELSPEC_STRICT) throw thrown;
    const cause = thrown instanceof Error ? thrown.message : String(thrown);
    const message = `panelspec failed in reading this file, so it was not checked: ${cause}`;
    reading.problems.push({ code: 'internal-error', at: startOf(source), message });
    return reading;
  }
}

function whyUnread(source: Source, wanted: Reader | undefined): string {
  if (!source.bytes)
    return isPanelText(source)
      ? 'it is `.panel` text already'
      : 'it describes no display in a form that is read';
  const formats = wanted
    ? `of the format ${wanted.format}`
    : 'an EDID, panel-mipi-dbi firmware or a device tree';
  return `it is a binary file, but not ${formats}`;
}

function chooseReader(source: Source, wanted: Reader | undefined): Reader | undefined {
  if (!wanted) return isPanelText(source) ? undefined : readerFor(source);
  return source.bytes && readerFor(source) !== wanted ? undefined : wanted;
}

/** `files` are all those of the run. It may throw `StillLoading`. */
export function readFile(
  source: Source,
  outer: Workspace,
  options: FileOptions = {},
  files: readonly string[] = [source.path],
): FileReading {
  const trees = sourceTreesAround(source.path, outer);
  const setup = setupOf(source, outer, options, trees);
  const { includeFolders, defines } = setup;
  const opened = new Set([source]);
  const workspace = watched(outer, source, opened);
  const readInclude = includeReader(workspace, setup);
  const peek = (path: string): Source | undefined => {
    const other = outer.open(path);
    return 'error' in other || other.bytes || other.refusal !== undefined ? undefined : other;
  };
  const reader = chooseReader(source, options.reader);
  const reading = guarded(source, () => {
    if (source.refusal !== undefined) throw new LimitExceeded(source.refusal, startOf(source));
    if (!reader) return new Reading();
    return run(source, reader, { workspace, readInclude, peek, includeFolders, defines, files });
  });
  for (const note of setup.notes) reading.notes.add(note);
  if (source.codePage !== undefined)
    reading.notes.add(
      `it is not UTF-8, and was read as ${source.codePage}; if comments come out garbled, convert it first`,
    );
  const isEmpty = !source.bytes && source.text.trim() === '';
  const emptiness = isEmpty
    ? 'it is empty'
    : (reading.setback?.why ?? reader?.emptiness ?? whyUnread(source, options.reader));
  const driversFor = (compatible: string): FileReading[] =>
    driversNaming(compatible, trees, outer).map((driver) => readDriver(driver, outer, options));
  return { source, sources: [...opened], reading, reader, emptiness, driversFor };
}

const lastReading = oncePerSource((): { file?: FileReading; options?: string } => ({}));

/** Many boards share a driver, and an edit of a tree does not change it. */
function readDriver(
  source: Source,
  workspace: Workspace,
  { includeFolders, defines }: FileOptions,
): FileReading {
  const last = lastReading(source);
  const options = JSON.stringify([includeFolders, defines]);
  const isUnchanged = (each: Source): boolean => workspace.open(each.path) === each;
  if (last.file && last.options === options && last.file.sources.every(isUnchanged))
    return last.file;
  last.file = readFile(source, workspace, { includeFolders, defines });
  last.options = options;
  return last.file;
}
