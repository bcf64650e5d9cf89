// For the commands that work on one `.panel` file.
import type { BoardAnalysis } from '../analysis/board';
import { DiskWorkspace } from '../disk/files';
import { canonical, suggest, listOf, quote } from '../model/names';
import { didYouMean } from '../model/problem';
import { isPanelFile, type Source } from '../model/source';
import { whenLoaded } from '../readers/loading';
import { readBoardOnDemand } from '../readers/on-demand';
import type { Checked } from '../rules/check';
import { check } from '../rules/check-panel';
import { UsageError } from './exit';
import { readInput } from './files';
import { STANDARD_INPUT } from './paths';

/** Decides as `check` does. The readers are loaded only for a file that is not named `.panel`. */
async function holdsPanelText(source: Source): Promise<boolean> {
  const { readFile } = await import('../readers/file');
  const { isLeftToLanguage } = await import('../readers/project');
  return isLeftToLanguage(await whenLoaded(() => readFile(source, new DiskWorkspace())));
}

/** A file that cannot be read fails the call. */
export async function checkOneFile(path: string): Promise<Checked> {
  const source = readInput(path);
  if ('error' in source) throw new UsageError(`cannot read ${path}: ${source.error}`);
  if (path !== STANDARD_INPUT && !isPanelFile(path) && !(await holdsPanelText(source)))
    throw new UsageError(
      `${path} is not a .panel file. Write one with \`board b { read "${path}" }\`, or convert it with \`panelspec import\``,
    );
  return whenLoaded(() => check(source, new DiskWorkspace(readBoardOnDemand)));
}

/** The board that `--board` names, or all of them without that flag. */
export function boardsNamed(
  { analyses, program }: Checked,
  name: string | undefined,
): BoardAnalysis[] {
  const chosen = analyses.filter(
    ({ board }) => name === undefined || canonical(board.name) === canonical(name),
  );
  if (name === undefined || chosen.length > 0) return chosen;
  const names = analyses.map(({ board }) => board.name);
  const hint =
    didYouMean(suggest(name, names)) ||
    (names.length > 0 ? `; it has ${listOf(names.slice(0, 10).map(quote), 'and')}` : '');
  throw new UsageError(`${program.source.path} has no board ${quote(name)}${hint}`);
}
