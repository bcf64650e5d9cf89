// Finds what a file includes: beside it, in the folders that the user names, and where its own
// build would look.
import { dirname, isAbsolute, join, relative } from 'node:path';
import type { Source } from '../model/source';
import type { Workspace } from '../model/workspace';
import { buildFlagsOf } from './compile-commands';
import { PROGRAM_PATH } from './places';
import { acrossArchitectures, type SourceTree, treeIncludeFolders } from './source-trees';

export interface Setup {
  includeFolders: readonly string[];
  defines: string[];
  /** The paths that an include may have, in the order in which they are tried. */
  pathsFor(name: string, from: Source, angled: boolean): string[];
  notes: string[];
}

/** The SDK's own headers are left out: what its functions do is known by their names. */
function isOwnFolder(folder: string, project: string): boolean {
  const path = relative(project, folder);
  return !path.startsWith('..') && !isAbsolute(path);
}

/**
 * `given` is what the user has said, which comes first. `trees` are the source trees that the file
 * lies in.
 */
export function setupOf(
  source: Source,
  workspace: Workspace,
  given: { includeFolders?: readonly string[]; defines?: string[] },
  trees: readonly SourceTree[],
): Setup {
  const isProgram = PROGRAM_PATH.test(source.path);
  const isInKernel = trees.some(({ kind }) => kind === 'linux' || kind === 'u-boot');
  const build = isInKernel ? undefined : buildFlagsOf(source.path, workspace);
  const built = build?.includeFolders.filter(
    (folder) => !isProgram || isOwnFolder(folder, build.project),
  );
  const ofTrees = isProgram ? [] : trees.flatMap((tree) => treeIncludeFolders(tree, workspace));
  const includeFolders = [...(given.includeFolders ?? []), ...ofTrees, ...(built ?? [])];
  const pathsFor = (name: string, from: Source, angled: boolean): string[] => {
    if (isAbsolute(name)) return [name];
    const beside = angled ? [] : [dirname(from.path)];
    // A tree's build also looks in the folder of the board's own file, and Arduino's in a library's.
    const last = [dirname(source.path)];
    return [
      ...[...beside, ...includeFolders, ...last].map((folder) => join(folder, name)),
      ...trees.flatMap((tree) => acrossArchitectures(tree, name)),
    ];
  };
  const defines = [...(build?.defines ?? []), ...(given.defines ?? [])];
  return {
    includeFolders,
    defines,
    pathsFor,
    notes: build?.fault === undefined ? [] : [build.fault],
  };
}
