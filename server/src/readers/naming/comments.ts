// The `panelspec:` comments that say what a file does not:
// `panel ACME-7; host rk3568; refresh 60 Hz`.
import { quote, writeName } from '../../model/names';
import type { Problem } from '../../model/problem';
import { type Location, positionAt, type Source, textAt } from '../../model/source';
import type { Workspace } from '../../model/workspace';
import type { Display } from '../build/blocks';
import { directivesIn } from '../directives';
import { lazily } from '../loading';
import { askWhich, chooseDisplays } from './choose';
import type { Stated } from './comment-statements';
import { withRefresh, withStated } from './stated';

export const commentReading = lazily(() => import('./comment-statements'));

const OPENING = /^[^]*?panelspec[ \t]*:[ \t]*/i;
const CLOSING = /\s+--\s.*$|\s*(?:\*+\/|-->)$/;

export interface CommentsRead {
  displays: Display[];
  problems: Problem[];
  /** The `.panel` files that they include. */
  sources: Source[];
}

function statementsPlace(comment: Location): Location | undefined {
  const text = textAt(comment);
  const opening = OPENING.exec(text)![0].length;
  const content = text.slice(opening).replace(CLOSING, '');
  if (/^allow\b/i.test(content)) return undefined;
  return {
    ...comment,
    start: comment.start + opening,
    end: comment.start + opening + content.length,
  };
}

/** A comment on a display's first line, or right above it, speaks of that one. */
function displaysOf({ at, board, name }: Stated, displays: Display[]): Display[] {
  const lineOf = ({ source, start }: Location): number => positionAt(source, start).line;
  const isNext = (display: Display): boolean =>
    display.at.source === at.source && [0, 1].includes(lineOf(display.at) - lineOf(at));
  if (name === undefined && displays.some(isNext)) return displays.filter(isNext);
  const { panel } = board.uses;
  return panel || name !== undefined ? chooseDisplays(displays, panel?.part, name) : displays;
}

/** The displays, with all that the comments of these files state laid over them. It may throw `StillLoading`. */
export function applyComments(
  displays: Display[],
  sources: readonly Source[],
  workspace: Workspace,
): CommentsRead {
  const read: CommentsRead = { displays, problems: [], sources: [] };
  for (const comment of displays.length > 0 ? sources.flatMap(directivesIn) : []) {
    const at = statementsPlace(comment);
    if (!at) continue;
    const stated = commentReading().readComment(at, workspace);
    read.problems.push(...stated.problems);
    read.sources.push(...stated.sources);
    const chosen = displaysOf(stated, read.displays);
    const { panel } = stated.board.uses;
    if (chosen.length === 0 && (!panel || panel.part)) {
      const message = askWhich(
        read.displays,
        (name) => quote(`board ${writeName(name)}`),
        panel?.part,
        stated.name,
      );
      read.problems.push({ code: 'unknown-name', at, subject: 'board', message });
    }
    read.displays = read.displays.map((display) =>
      chosen.includes(display)
        ? withRefresh(withStated(display, stated.board), stated.refresh)
        : display,
    );
  }
  return read;
}
