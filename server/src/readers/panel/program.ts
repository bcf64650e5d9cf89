// A file with all that it includes, read into boards and parts.
import { parse } from '../../../../grammar/parser';
import { hasTooManyTokens, MAX_TOKENS } from '../../../../grammar/tokens';
import type { Tree } from '../../../../grammar/tree';
import { CAPACITY, CapacityExceeded } from '../../model/capacity';
import { quote } from '../../model/names';
import type { Problem } from '../../model/problem';
import type { Definition, Program } from '../../model/program';
import { isEditable, locate, oncePerSource, startOf, type Source } from '../../model/source';
import { withSources, type Workspace } from '../../model/workspace';
import { directivesIn } from '../directives';
import { BINARY_FILE, isBinary, OVERSIZED_FILE } from '../encoding';
import type { Mention } from './binder';
import { FileBinder, type Include } from './file';
import { valuesAfter } from './statements';

export interface ProgramFile {
  source: Source;
  tree: Tree;
  /** `name` is the path as written; `target` is absent if it could not be included. */
  includes: (Omit<Include, 'file'> & { target?: Source })[];
  mentions: Mention[];
}

export interface PanelProgram extends Program, ProgramFile {
  workspace: Workspace;
  /** This file first, then all the `.panel` files that it includes. */
  files: ProgramFile[];
  /** One of its boards has a `read`. */
  readsFiles: boolean;
}

interface Parsed {
  tree: Tree;
  /** Why the text was not parsed; the tree is then empty. */
  refusal?: Pick<Problem, 'code' | 'message'>;
}

function refusalOf({ text, refusal }: Source): Parsed['refusal'] {
  if (refusal === OVERSIZED_FILE || text.length > CAPACITY.fileBytes)
    return { code: 'too-large', message: OVERSIZED_FILE };
  if (refusal !== undefined || isBinary(text))
    return { code: 'syntax', message: refusal ?? BINARY_FILE };
  return hasTooManyTokens(text)
    ? {
        code: 'too-large',
        message: `this file has more than ${MAX_TOKENS} words, numbers, signs and line ends`,
      }
    : undefined;
}

const parsedOf = oncePerSource((source): Parsed => {
  const refusal = refusalOf(source);
  return { refusal, tree: parse(refusal ? '' : source.text) };
});

export const treeOf = (source: Source): Tree => parsedOf(source).tree;

/** `tree` holds the statements of `root`. Its binder comes first. */
export function loadFiles(root: Source, tree: Tree, workspace: Workspace): FileBinder[] {
  const files = new Map<string, FileBinder>();
  const loading = new Set<string>();
  let charactersLeft = CAPACITY.includedBytes;

  function open(from: FileBinder, { name, at }: Include): FileBinder | Problem {
    const problem = (code: Problem['code'], reason: string): Problem => ({
      code,
      at,
      subject: name,
      message: `cannot include ${quote(name)}: ${reason}`,
    });
    const source = workspace.include(from.source, name);
    if ('error' in source) return problem('unknown-name', source.error);
    if (loading.has(source.path))
      return problem(
        'cycle',
        source.path === from.source.path ? 'it is this file' : 'it includes this file in turn',
      );
    const known = files.get(source.path);
    if (known) return known;
    if (loading.size > CAPACITY.includeDepth)
      return problem('too-large', `includes are nested more than ${CAPACITY.includeDepth} deep`);
    if (files.size > CAPACITY.includedFiles)
      return problem('too-large', `more than ${CAPACITY.includedFiles} files are included`);
    if (source.text.length > charactersLeft)
      return problem(
        'too-large',
        `the included files add up to more than ${CAPACITY.includedBytes >> 20} MiB`,
      );
    charactersLeft -= source.text.length;
    const { refusal } = parsedOf(source);
    return refusal ? problem(refusal.code, refusal.message) : load(source);
  }

  function load(source: Source): FileBinder {
    const file = new FileBinder(source, source === root ? tree : treeOf(source), workspace);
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

function programOf(files: ProgramFile[], workspace: Workspace, read: Source[]): PanelProgram {
  const [{ source }] = files as [ProgramFile];
  const comments = files.flatMap((file) =>
    file.tree.comments.map((comment) => locate(file.source, comment)),
  );
  return {
    ...files[0]!,
    workspace,
    files,
    sources: [...files.map((file) => file.source), ...read],
    editable: [source, ...read.filter(isEditable)],
    comments: [...comments, ...read.flatMap(directivesIn)],
    cost: read.reduce((sum, { text }) => sum + text.length, source.text.length),
    tokenCount: files.reduce((sum, { tree }) => sum + tree.tokenCount, 0),
    readsFiles: false,
    boards: [],
    parts: [],
    sequences: [],
    visible: [],
    problems: [],
    valuesAfter: (keyword, at) => valuesAfter(keyword, at, treeOf(at.source)),
    reread: (changed) => {
      const root = changed.find(({ path }) => path === source.path) ?? source;
      const others = changed.filter((other) => other !== root);
      return loadProgram(root, others.length > 0 ? withSources(workspace, others) : workspace);
    },
  };
}

function bindProgram(source: Source, workspace: Workspace): PanelProgram {
  const binders = loadFiles(source, treeOf(source), workspace);
  const root = binders[0]!;
  // Every file is bound, so that its faults are found. Only the first one's definitions are the
  // program's own.
  const [own = []] = binders.map((file) =>
    file.declarations.map((declaration): Definition => file.bind(declaration)),
  );
  const files = binders.map(({ source, tree, includes, mentions }): ProgramFile => ({
    source,
    tree,
    mentions,
    includes: includes.map(({ name, at, file }) => ({ name, at, target: file?.source })),
  }));
  const read = [...new Set(binders.flatMap((file) => file.readSources))];
  return {
    ...programOf(files, workspace, read),
    readsFiles: binders.some((file) => file.readsFiles),
    boards: own.filter((definition) => definition.kind === 'board'),
    parts: own.filter(
      (definition) => definition.kind !== 'board' && definition.kind !== 'sequence',
    ),
    sequences: own.filter((definition) => definition.kind === 'sequence'),
    visible: root.visible().map((declaration) => root.bind(declaration)),
    problems: binders.flatMap((file) => file.problems),
  };
}

export function loadProgram(source: Source, workspace: Workspace): PanelProgram {
  const { tree, refusal } = parsedOf(source);
  const refused = (problem: Problem): PanelProgram => {
    const file = {
      source,
      tree: { ...tree, statements: [], comments: [] },
      includes: [],
      mentions: [],
    };
    return { ...programOf([file], workspace, []), problems: [problem] };
  };
  if (refusal) return refused({ ...refusal, at: startOf(source) });
  try {
    return bindProgram(source, workspace);
  } catch (thrown) {
    if (!(thrown instanceof CapacityExceeded)) throw thrown;
    return refused({ code: 'too-large', message: thrown.message, at: thrown.at });
  }
}
