// A file with all that it includes, read into boards and parts.
import { parse } from '../../../grammar/parser';
import type { Tree } from '../../../grammar/tree';
import type { Mention } from './bind/binder';
import { FileBinder, type Include } from './bind/file';
import type { Board } from './board';
import { CAPACITY } from './capacity';
import { BINARY_FILE, isBinary, OVERSIZED_FILE } from './encoding';
import { quote } from './names';
import type { Part } from './part';
import type { Problem } from './problem';
import type { Sequence } from './sequence';
import type { Source, Workspace } from './source';

export type Definition = Board | Part | Sequence;

export interface ProgramFile {
  source: Source;
  tree: Tree;
  /** `name` is the path as written; `target` is absent if it could not be included. */
  includes: (Omit<Include, 'file'> & { target?: Source })[];
  mentions: Mention[];
}

export interface Program extends ProgramFile {
  workspace: Workspace;
  /** This file first, then all that it includes. */
  files: ProgramFile[];
  /** Those of this file. */
  boards: Board[];
  parts: Part[];
  sequences: Sequence[];
  /** What this file and its includes declare. */
  visible: Definition[];
  problems: Problem[];
}

const trees = new WeakMap<Source, Tree>();

function refusalOf(source: Source): string | undefined {
  return source.refusal ?? (source.text.length > CAPACITY.fileBytes ? OVERSIZED_FILE : isBinary(source.text) ? BINARY_FILE : undefined);
}

/** Parses once for each `Source` object. */
export function treeOf(source: Source): Tree {
  let tree = trees.get(source);
  if (!tree) trees.set(source, (tree = parse(refusalOf(source) === undefined ? source.text : '')));
  return tree;
}

function loadFiles(root: Source, workspace: Workspace): FileBinder[] {
  const files = new Map<string, FileBinder>();
  const loading = new Set<string>();
  let charactersLeft = CAPACITY.fileBytes;

  function open(from: FileBinder, { name, at }: Include): FileBinder | Problem {
    const problem = (code: Problem['code'], reason: string): Problem => ({ code, at, subject: name, message: `cannot include ${quote(name)}: ${reason}` });
    const source = workspace.include(from.source, name);
    if ('error' in source) return problem('unknown-name', source.error);
    if (loading.has(source.path)) return problem('cycle', source.path === from.source.path ? 'it is this file' : 'it includes this file in turn');
    const known = files.get(source.path);
    if (known) return known;
    const refusal = refusalOf(source);
    if (refusal !== undefined) return problem(refusal === OVERSIZED_FILE ? 'too-large' : 'syntax', refusal);
    if (loading.size > CAPACITY.includeDepth) return problem('too-large', `includes are nested more than ${CAPACITY.includeDepth} deep`);
    if (files.size > CAPACITY.includedFiles) return problem('too-large', `more than ${CAPACITY.includedFiles} files are included`);
    if (source.text.length > charactersLeft) return problem('too-large', `the included files add up to more than ${CAPACITY.fileBytes >> 20} MiB`);
    charactersLeft -= source.text.length;
    return load(source);
  }

  function load(source: Source): FileBinder {
    const file = new FileBinder(source, treeOf(source));
    files.set(source.path, file);
    loading.add(source.path);
    for (const include of file.includes) {
      const opened = open(file, include);
      if (opened instanceof FileBinder) file.adopt(include, opened);
      else file.problems.push(opened);
    }
    loading.delete(source.path);
    return file;
  }

  load(root);
  return [...files.values()];
}

export function loadProgram(source: Source, workspace: Workspace): Program {
  const binders = loadFiles(source, workspace);
  const root = binders[0]!;
  const refusal = refusalOf(source);
  if (refusal !== undefined)
    root.problems.push({ code: refusal === OVERSIZED_FILE ? 'too-large' : 'syntax', at: { source, start: 0, end: 0 }, message: refusal });
  const [own = []] = binders.map((file) => file.declarations.map((declaration): Definition => file.bind(declaration)));
  const files = binders.map(({ source, tree, includes, mentions }): ProgramFile =>
    ({ source, tree, mentions, includes: includes.map(({ name, at, file }) => ({ name, at, target: file?.source })) }));
  return {
    ...files[0]!,
    workspace,
    files,
    boards: own.filter((definition) => definition.kind === 'board'),
    parts: own.filter((definition) => definition.kind !== 'board' && definition.kind !== 'sequence'),
    sequences: own.filter((definition) => definition.kind === 'sequence'),
    visible: root.visible().map((declaration) => root.bind(declaration)),
    problems: binders.flatMap((file) => file.problems),
  };
}
