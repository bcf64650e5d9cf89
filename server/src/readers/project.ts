// From an engineer's own files to programs that can be checked: reads them, joins what several say
// of one display, and names its parts. Any of this may throw `StillLoading`.

import type { Problem } from '../model/problem';
import type { Program } from '../model/program';
import { isEditable, type Source, startOf } from '../model/source';
import { withSources, type Workspace } from '../model/workspace';
import type { Display } from './build/blocks';
import { settle } from './devicetree/settle';
import type { WiredDisplay } from './devicetree/wiring';
import { directivesIn } from './directives';
import { BINARY_FILE } from './encoding';
import { type FileOptions, type FileReading, readFile } from './file';
import { isOfKnownLanguage, isPanelText, startsLikePanelText } from './formats';
import { type Joined, joinFiles } from './join';
import { askWhich, chooseDisplays } from './naming/choose';
import { applyComments } from './naming/comments';
import { type Naming, withNaming, withRefresh } from './naming/stated';
import { withoutDark, withoutParts } from './search';
import { withoutRepeats } from './settings/build/repeats';

export interface ProjectOptions extends FileOptions {
  naming?: Naming;
}

/** The flags leave open which display they speak of. */
export class UnclearNaming extends Error {}

const UNKNOWN_FORMAT =
  'this is not `.panel` text, and holds no device tree, init commands, modeline, `dpi_timings` or EDID that panelspec can read';

const DATASHEET =
  'a PDF describes no board. If it is the datasheet of a panel, name it with `--panel`, or give it to `panelspec import`';

/** Why a file gives nothing to check, where no fault of it says so. */
function emptinessOf({ source, reading, reader, emptiness }: FileReading): Problem[] {
  if (reading.displays.length > 0 || reading.problems.length > 0) return [];
  const at = reading.setback?.at ?? startOf(source);
  if (/\.pdf$/i.test(source.path)) return [{ code: 'syntax', at, message: DATASHEET }];
  if (source.bytes) return [{ code: 'syntax', at, message: BINARY_FILE }];
  if (reader?.format === 'listing' && !isOfKnownLanguage(source))
    return [{ code: 'syntax', at, message: UNKNOWN_FORMAT }];
  const message = `there is nothing to check in this file: ${emptiness}`;
  return [
    { code: 'nothing-to-check', severity: 'warning', at, message, notes: [...reading.notes] },
  ];
}

/** Whether the file is best explained as `.panel` text, slips and all. */
export function isLeftToLanguage(file: FileReading): boolean {
  const { source, reading, reader } = file;
  if (source.bytes || reading.displays.length > 0 || reading.problems.length > 0) return false;
  return isPanelText(source) || (reader?.format === 'listing' && startsLikePanelText(source));
}

/** The displays that the flags speak of. Without `--panel` or `--board`, that is all of them. */
export function namedDisplays(displays: readonly Display[], naming: Naming): Display[] {
  const { panel, board } = naming;
  if (displays.length === 0 || (!panel && board === undefined)) return [...displays];
  const chosen = chooseDisplays(displays, panel, board);
  if (chosen.length > 0) return chosen;
  throw new UnclearNaming(askWhich(displays, (name) => `--board ${name}`, panel, board));
}

/** Lays the flags over the displays that they speak of, and recognises the other parts. */
export function withPartsNamed(
  displays: readonly Display[],
  naming: Naming,
  chosen: ReadonlySet<string>,
): WiredDisplay[] {
  return displays.map((display) => {
    const own = chosen.has(display.name) ? naming : { host: naming.host };
    // The mode may only now come from the catalog.
    return withRefresh(settle(withNaming(display, own)), own.refresh);
  });
}

/** Findings tell boards apart by name. */
function withDistinctNames(displays: Display[]): Display[] {
  const counts = new Map<string, number>();
  return displays.map((display) => {
    const count = (counts.get(display.name) ?? 0) + 1;
    counts.set(display.name, count);
    return count === 1 ? display : { ...display, name: `${display.name}-${count}` };
  });
}

/** Files that belong together, with their comments applied. */
export interface Gathered extends Joined {
  sources: Source[];
  /** The `.panel` files that their comments include. */
  included: Source[];
}

export function gather(joined: Joined[], workspace: Workspace): Gathered {
  const files = [...new Set(joined.flatMap((each) => each.files))];
  const sources = [...new Set(files.flatMap((file) => file.sources))];
  const displays = withDistinctNames(joined.flatMap((each) => each.displays));
  const comments = applyComments(displays, sources, workspace);
  const faults = joined.flatMap((each) => each.problems);
  const problems = [
    ...faults,
    ...(displays.length === 0 ? files.flatMap(emptinessOf) : []),
    ...comments.problems,
  ];
  return { files, sources, included: comments.sources, displays: comments.displays, problems };
}

/** The includes of a tree are not split into tokens again, and so cost a fraction. */
function costOf(files: readonly FileReading[]): number {
  const costs = files.flatMap(({ source, sources, reader }) =>
    sources.map(
      (each) => each.text.length / (each !== source && reader?.format === 'devicetree' ? 16 : 1),
    ),
  );
  return costs.reduce((sum, cost) => sum + cost, 0);
}

function programOf(
  { files, sources, included, displays, problems }: Gathered,
  workspace: Workspace,
  options: ProjectOptions,
  chosen: ReadonlySet<string>,
): Program {
  const boards = withPartsNamed(displays, options.naming ?? {}, chosen);
  return {
    source: files[0]!.source,
    sources: [...sources, ...included],
    editable: sources.filter(isEditable),
    workspace,
    comments: sources.flatMap(directivesIn),
    boards,
    parts: [],
    sequences: [],
    visible: [],
    problems: [...problems, ...boards.flatMap(({ mismatches = [] }) => mismatches)],
    cost: costOf(files),
    tokenCount: 0,
    reread(changed) {
      const edited = withSources(workspace, changed);
      const paths = [...new Set(files.flatMap((file) => file.sources.map(({ path }) => path)))];
      const changeOf = (source: Source): Source | undefined =>
        changed.find(({ path }) => path === source.path);
      const again = files.map((file) =>
        file.sources.some(changeOf)
          ? readFile(changeOf(file.source) ?? file.source, edited, options, paths)
          : file,
      );
      return programOf(gather(joinFiles(again), edited), edited, options, chosen);
    },
  };
}

/**
 * One program for each set of files that belong together. The flags apply to each named file, but
 * to the found ones as a whole. It throws `UnclearNaming` if they fit no one display.
 */
export function programsOf(
  named: readonly FileReading[],
  found: readonly FileReading[],
  workspace: Workspace,
  options: ProjectOptions = {},
): Program[] {
  const naming = options.naming ?? {};
  const roots = [
    ...withoutParts(named),
    ...withoutDark(withoutRepeats(withoutParts(found, named))),
  ];
  const all = joinFiles(roots).map((joined) => gather([joined], workspace));
  const isNamed = ({ files }: Gathered): boolean => files.some((file) => named.includes(file));
  const searched = all.filter((each) => !isNamed(each)).flatMap(({ displays }) => displays);
  const chosenInSearch = new Set(namedDisplays(searched, naming));
  return all.map((gathered) => {
    const chosen = isNamed(gathered)
      ? namedDisplays(gathered.displays, naming)
      : gathered.displays.filter((display) => chosenInSearch.has(display));
    return programOf(gathered, workspace, options, new Set(chosen.map(({ name }) => name)));
  });
}
