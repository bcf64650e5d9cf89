// Decides which of a run's files are displays of their own, and which only parts of another.
import { resolve } from 'node:path';
import type { Source } from '../model/source';
import type { Workspace } from '../model/workspace';
import { forgetTokens } from './devicetree/folding';
import { type FileOptions, type FileReading, readFile } from './file';
import { readerFor } from './formats';
import { isVendored } from './settings/build/vendored';

/**
 * How many includes keep their tokens. Boards that share includes mostly lie together, so this is
 * nearly always enough.
 */
const MOST_PARSED = 250;
const SHARED_TREE = /\.dtsi$/i;

const HEADER = /\.h(?:pp|xx|h)?$/i;

/** A board's own tree is built by itself, also where another board starts from it. */
const isBoardTree = ({ path, text }: Source): boolean =>
  /\.dts$/i.test(path) && !text.includes('/plugin/');

const pathsOf = (sources: readonly Source[]): string[] => sources.map(({ path }) => resolve(path));

/** Goes through the files that were found in folders. */
export class Search {
  /**
   * The shared trees that a file which was read includes, and the headers of those with a display.
   */
  private readonly included = new Set<string>();
  /** The includes whose tokens are kept, the one that was used last at the end. */
  private readonly parsed = new Set<Source>();

  /** The files that seem to drive a panel, but have given no display. */
  readonly notFollowed: FileReading[] = [];

  /** `files` are all those of the run. */
  constructor(
    private readonly workspace: Workspace,
    private readonly options: FileOptions,
    private readonly files: readonly string[],
  ) {}

  /**
   * Shared trees and headers come last. By then most are known to be parts of a board, and are
   * skipped.
   */
  static inOrder(paths: readonly string[]): string[] {
    const isShared = (path: string): boolean => SHARED_TREE.test(path) || HEADER.test(path);
    return [...paths.filter((path) => !isShared(path)), ...paths.filter(isShared)];
  }

  isPartOfAnother(path: string): boolean {
    return this.included.has(resolve(path)) || isVendored(path, this.files);
  }

  /** Undefined if the file describes no display. It may throw `StillLoading`. */
  read(source: Source): FileReading | undefined {
    const reader = source.refusal === undefined ? readerFor(source) : undefined;
    if (!reader?.searches?.test(source.path) || reader.mayDescribeDisplay?.(source) === false)
      return undefined;
    const file = readFile(source, this.workspace, this.options, this.files);
    forgetTokens(source);
    for (const part of file.sources.slice(1)) this.noteInclude(part);
    const headers =
      file.reading.displays.length > 0 ? file.sources.filter(({ path }) => HEADER.test(path)) : [];
    for (const header of pathsOf(headers)) this.included.add(header);
    const { displays, problems, setback } = file.reading;
    if (setback && displays.length + problems.length === 0) this.notFollowed.push(file);
    const hasFailed = problems.some(({ code }) => code === 'internal-error');
    return displays.length > 0 || hasFailed ? file : undefined;
  }

  private noteInclude(part: Source): void {
    const isNew = !this.parsed.delete(part);
    this.parsed.add(part);
    if (isNew && SHARED_TREE.test(part.path)) this.included.add(resolve(part.path));
    if (this.parsed.size <= MOST_PARSED) return;
    const [oldest] = this.parsed;
    this.parsed.delete(oldest!);
    forgetTokens(oldest!);
  }
}

/** Leaves out the files that another of these, or one of `others`, includes. */
export function withoutParts(
  files: readonly FileReading[],
  others: readonly FileReading[] = [],
): FileReading[] {
  const included = new Set(
    [...files, ...others].flatMap(({ sources }) => pathsOf(sources.slice(1))),
  );
  const isRoot = ({ source }: FileReading): boolean =>
    isBoardTree(source) || !included.has(resolve(source.path));
  const covered = new Set(
    [...files.filter(isRoot), ...others].flatMap(({ sources }) => pathsOf(sources)),
  );
  // Of files that include each other, the first stays.
  return files.filter((file) => {
    if (isRoot(file)) return true;
    if (covered.has(resolve(file.source.path))) return false;
    for (const path of pathsOf(file.sources)) covered.add(path);
    return true;
  });
}

/**
 * Leaves out the boards whose displays are all disabled, unless the search has found nothing else.
 */
export function withoutDark(found: readonly FileReading[]): FileReading[] {
  const isDark = ({ source, reading: { displays } }: FileReading): boolean =>
    isBoardTree(source) && displays.length > 0 && displays.every(({ isDisabled }) => isDisabled);
  return found.every(isDark) ? [...found] : found.filter((file) => !isDark(file));
}
