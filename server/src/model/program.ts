// All that was read for one check, whatever the files were.
import type { Board } from './board';
import type { Part } from './part';
import type { Problem } from './problem';
import type { Sequence } from './sequence';
import type { Location, Source } from './source';
import type { Workspace } from './workspace';

export type Definition = Board | Part | Sequence;

export interface Program {
  /** The file that it is about. */
  source: Source;
  /** That file first, then all others that were read for it. */
  sources: Source[];
  /** Those that a fix may change. A `.panel` file's includes are not among them. */
  editable: Source[];
  /** Where its files came from. */
  workspace: Workspace;
  /** The comments that may speak to panelspec. */
  comments: Location[];
  boards: Board[];
  /** The parts and the top-level sequences that its own file declares. */
  parts: Part[];
  sequences: Sequence[];
  /** What its own file and the includes of that declare. */
  visible: Definition[];
  problems: Problem[];
  /** What reading it again costs, in characters of `.panel` text. */
  cost: number;
  /** The tokens that it holds on to, which are the best measure of its memory. */
  tokenCount: number;
  /** In `.panel` text: the values that follow a keyword such as `min`, in the statement at `at`. */
  valuesAfter?(keyword: string, at: Location): Location[];
  /** Reads it again, with these files in the place of those that have their paths. */
  reread(changed: readonly Source[]): this;
}
