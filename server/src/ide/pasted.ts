// Finds init code that was pasted into a sequence, for "Convert to steps".
import type { Range, Statement } from '../../../grammar/tree';
import { firstWord } from '../model/bind/phrase';
import { STEP_KEYWORDS } from '../model/keywords';
import { indentOf, newlineOf } from '../model/layout';
import type { Program } from '../model/program';
import { type Edit, lineAround, locate, type Location, textAt } from '../model/source';
import { docOf, FILE, placeInside, spotAt } from './syntax';

export interface Pasted {
  /** Whole lines, without the last line end. */
  at: Location;
  /** That of the sequence's steps. */
  indent: string;
}

const isForeign = (statement: Statement): boolean => docOf(STEP_KEYWORDS, firstWord(statement) ?? '') === undefined;

/** The selected lines; for a selection within one line, all the foreign lines around it. */
export function pastedCodeAt({ source, tree }: Program, selection: Range): Pasted | undefined {
  let place = FILE;
  const sequence = spotAt(tree, selection.start).ancestors.find((ancestor) => (place = placeInside(place, ancestor)).kind === 'sequence');
  const statements = sequence?.block?.statements ?? [];
  const lineOf = (offset: number): Location => lineAround(source, offset);
  const last = selection.end > selection.start && lineOf(selection.end).start === selection.end ? selection.end - 1 : selection.end;
  const lines = { start: lineOf(selection.start).start, end: lineOf(last).end };
  const isSelected = ({ start, end }: Range): boolean => start <= lines.end && lines.start <= end;
  let [from, to] = [statements.findIndex(isSelected), statements.findLastIndex(isSelected)];
  if (!statements.slice(from, to + 1).some(isForeign)) return undefined;
  if (lineOf(last).start === lines.start) {
    while (from > 0 && isForeign(statements[from - 1]!)) from--;
    while (to + 1 < statements.length && isForeign(statements[to + 1]!)) to++;
  }

  const { start, end, closed } = sequence!.block!;
  const at = locate(source, {
    start: Math.max(start + 1, lineOf(statements[from]!.start).start),
    end: Math.min(end - Number(closed), lineOf(statements[to]!.end).end),
  });
  const step = statements.find((statement) => !isForeign(statement));
  return textAt(at).trim() === '' ? undefined : { at, indent: step ? indentOf(locate(source, step)) : `${indentOf(locate(source, sequence!))}  ` };
}

export function replaceWithSteps({ at, indent }: Pasted, steps: readonly string[]): Edit {
  const newline = newlineOf(at.source);
  // A brace on the same line gets a line of its own, so that no comment swallows it.
  const [before, after] = [lineAround(at.source, at.start).start < at.start, lineAround(at.source, at.end).end > at.end].map((isShared) => (isShared ? newline : ''));
  return { ...at, text: before + steps.map((step) => step && indent + step).join(newline) + after };
}
