// What one run of `check` is asked for.
import { STANDARD_INPUT_NAME } from './files';
import { type FoundFiles, STANDARD_INPUT } from './paths';
import type { WantedFixes } from './report';

/** What the user says about files that are not `.panel` text. */
export interface ReadingFlags {
  panel?: string;
  controller?: string;
  host?: string;
  refresh?: string;
  board?: string;
  includeDir?: string[];
  define?: string[];
}

export const hasNaming = ({ panel, controller, host, refresh, board }: ReadingFlags): boolean =>
  (panel ?? controller ?? host ?? refresh ?? board) !== undefined;

export interface CheckRequest extends ReadingFlags {
  files: FoundFiles;
  fixes: WantedFixes;
  /** Each board's whole model goes into the report. */
  withModels: boolean;
}

export const nameOf = (path: string): string =>
  path === STANDARD_INPUT ? STANDARD_INPUT_NAME : path;
