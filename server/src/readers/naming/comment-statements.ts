// Reads what a `panelspec:` comment holds: the statements of a board, by the same binder.
import { dirname } from 'node:path';
import { parse } from '../../../../grammar/parser';
import type { Statement } from '../../../../grammar/tree';
import { type Board, emptyBoard } from '../../model/board';
import type { Problem } from '../../model/problem';
import type { Rational } from '../../model/rational';
import type { Location, Source } from '../../model/source';
import type { Workspace } from '../../model/workspace';
import { readBoardStatements } from '../panel/boards';
import type { FileBinder } from '../panel/file';
import { firstWord } from '../panel/phrase';
import { loadFiles, treeOf } from '../panel/program';
import { readSingle } from '../panel/values';

export interface Stated {
  at: Location;
  board: Board;
  refresh?: Rational;
  /** Which display it speaks of. */
  name?: string;
  problems: Problem[];
  /** The `.panel` files that it includes. */
  sources: Source[];
}

/** With no `include` of its own, a comment sees the `.panel` files beside its file. */
function adoptNeighbours(binder: FileBinder, at: Location, workspace: Workspace): FileBinder[] {
  const names = workspace.list(dirname(at.source.path)).filter((name) => /\.panel$/i.test(name));
  return names.flatMap((name) => {
    const source = workspace.include(at.source, name);
    if ('error' in source || source.refusal !== undefined) return [];
    const files = loadFiles(source, treeOf(source), { ...workspace, readBoard: undefined });
    binder.adoptParts(files[0]!);
    return files;
  });
}

export function readComment(at: Location, workspace: Workspace): Stated {
  const tree = parse(at.source.text, at);
  const startingWith = (...words: string[]): Statement[] =>
    tree.statements.filter((statement) => words.includes(firstWord(statement) ?? ''));
  const files = loadFiles(at.source, { ...tree, statements: startingWith('include') }, workspace);
  const [binder, ...included] = files as [FileBinder];
  const neighbours = binder.includes.length === 0 ? adoptNeighbours(binder, at, workspace) : [];

  const stated: Stated = { at, board: emptyBoard({ name: '', at }, at), problems: [], sources: [] };
  binder.readEach(startingWith('refresh', 'board'), (phrase) => {
    if (phrase.take('board')) stated.name = phrase.name("a display's name").name;
    else if (phrase.take('refresh'))
      stated.refresh = readSingle(phrase, 'frequency', 'refresh').span.low.fixed;
    phrase.end();
  });
  const special = startingWith('include', 'refresh', 'board');
  const others = tree.statements.filter((statement) => !special.includes(statement));
  readBoardStatements(binder, others, stated.board);
  for (const use of Object.values(stated.board.uses)) use.by = 'comment';

  stated.problems = files.flatMap(({ problems }) => problems);
  stated.sources = [...included, ...neighbours].map(({ source }: FileBinder) => source);
  return stated;
}
