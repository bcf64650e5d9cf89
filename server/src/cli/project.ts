// Opens all the files of a run, of whatever format, as programs to check.
import { tuneForManyFiles } from '../disk/engine';
import { DiskWorkspace, readSource } from '../disk/files';
import type { Program } from '../model/program';
import { isPanelFile, type Source } from '../model/source';
import { type FileReading, readFile } from '../readers/file';
import { isSearched } from '../readers/formats';
import { hooks, whenLoaded } from '../readers/loading';
import { panelReading } from '../readers/on-demand';
import { isLeftToLanguage, programsOf } from '../readers/project';
import { readBoard } from '../readers/read-board';
import { Search } from '../readers/search';
import { hasNaming, nameOf, type ReadingFlags } from './check-run';
import { UsageError } from './exit';
import { openInput } from './files';
import { type FoundFiles } from './paths';
import { asUsage, projectOptionsOf } from './reading-flags';
import { withProgress } from './terminal';

const FEW_FILES = 4;

export interface OpenProject {
  /** The files that count as checked: those that were named, and the found ones with a display. */
  files: string[];
  unreadable: { path: string; error: string }[];
  /** A `.panel` file is read only when its turn comes, which may throw `StillLoading`. */
  programs: { path: string; program: () => Program }[];
}

function refuseNamingForPanelText(flags: ReadingFlags): never {
  const flag = (['panel', 'controller', 'host', 'refresh', 'board'] as const).find(
    (name) => flags[name] !== undefined,
  );
  throw new UsageError(
    `--${flag} is for device trees and the like: a .panel file names its own ${flag}`,
  );
}

function refuseEmptySearch(notFollowed: readonly FileReading[]): never {
  const reasons = notFollowed.map(
    ({ source, emptiness }) => `${nameOf(source.path)}: ${emptiness}`,
  );
  throw new UsageError(
    ['no .panel file was found, and no other file that describes a display', ...reasons].join(
      '\n  ',
    ),
  );
}

async function searchForDisplays(
  paths: string[],
  search: Search,
  workspace: DiskWorkspace,
): Promise<FileReading[]> {
  const found: FileReading[] = [];
  for (const path of withProgress(Search.inOrder(paths), 'Reading')) {
    if (search.isPartOfAnother(path)) continue;
    const source = workspace.peek(path);
    if ('error' in source) continue;
    const file = await whenLoaded(() => search.read(source));
    if (file) found.push(file);
  }
  return found;
}

export async function openProject(
  { named, searched }: FoundFiles,
  flags: ReadingFlags,
): Promise<OpenProject> {
  if (hasNaming(flags) && searched.length === 0 && named.every(isPanelFile))
    refuseNamingForPanelText(flags);
  const workspace = new DiskWorkspace(readBoard);
  const options = await projectOptionsOf(flags);
  const project: OpenProject = { files: [], unreadable: [], programs: [] };
  const addPanelText = (path: string, source: Source): void => {
    project.programs.push({ path, program: () => panelReading().loadProgram(source, workspace) });
  };
  const candidates = searched.filter(isSearched);
  const paths = [...named, ...candidates];
  if (paths.length > FEW_FILES) hooks.beforeGrammars = tuneForManyFiles;

  const readings: FileReading[] = [];
  for (const path of withProgress(named, 'Reading')) {
    project.files.push(nameOf(path));
    const source = isPanelFile(path) ? readSource(path) : openInput(path, workspace);
    if ('error' in source) project.unreadable.push({ path, error: source.error });
    else if (isPanelFile(path)) addPanelText(path, source);
    else {
      const file = await whenLoaded(() => readFile(source, workspace, options, paths));
      if (isLeftToLanguage(file)) addPanelText(path, source);
      else readings.push(file);
    }
  }

  const search = new Search(workspace, options, paths);
  const found = await searchForDisplays(candidates, search, workspace);
  const isAllPanelText =
    named.length > 0 && readings.length + found.length + project.unreadable.length === 0;
  if (hasNaming(flags) && isAllPanelText) refuseNamingForPanelText(flags);

  const programs = await asUsage(() => programsOf(readings, found, workspace, options));
  const used = new Set(programs.flatMap(({ sources }) => sources.map(({ path }) => path)));
  project.files.push(...found.map(({ source }) => source.path).filter((path) => used.has(path)));
  const notFollowed = search.notFollowed.filter(({ source }) => !used.has(source.path));
  if (project.files.length === 0) refuseEmptySearch(notFollowed);
  project.files.push(...notFollowed.map(({ source }) => source.path));
  const warnings = notFollowed.flatMap((file) => programsOf([file], [], workspace));
  for (const program of [...programs, ...warnings])
    project.programs.push({ path: program.source.path, program: () => program });
  return project;
}
