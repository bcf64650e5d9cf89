// Turns changes of the model into edits of `.panel` text, in the units and the layout of the file.
import { parse } from '../../../../grammar/parser';
import type { Measure, Value } from '../../../../grammar/tree';
import type { Dimension } from '../../../../grammar/units';
import {
  type Amount,
  formatAmount,
  formatSpan,
  hexByte,
  isFixed,
  type Span,
  writeValue,
} from '../../model/amount';
import { type Field, fieldsOf, type Group, groupFor } from '../../model/board';
import type { NewValue, SetFigures, Side, StepChange } from '../../model/change';
import { writeName } from '../../model/names';
import type { Rational } from '../../model/rational';
import { writePage } from '../../model/registers';
import type { WaitStep, WriteStep } from '../../model/sequence';
import { contains, type Edit, lineAround, type Location, textAt } from '../../model/source';
import { stepLine, subjectOf } from '../../model/step-words';
import { quantityOf } from '../../model/vocabulary';
import {
  appendToBlock,
  insertAfter,
  insertBefore,
  removeStatement,
  standsAlone,
  wholeLine,
  writeLike,
} from './layout';

/** The value that is written at a place. It is parsed anew, since it may stand in a comment. */
function valueAt(at: Location): Value | undefined {
  const [term] = parse(at.source.text, at).statements[0]?.terms ?? [];
  return term?.kind === 'value' ? term : undefined;
}

function valueText(value: NewValue, id: string, field: Field | undefined): string {
  if (typeof value === 'string') return value;
  const dimension = (field?.quantity ?? quantityOf(id)).dimension as Dimension;
  const model = field && valueAt(field.at)?.low[0];
  const write = (number: Rational): string =>
    field ? writeLike(number, dimension, field.at.source, model) : writeValue(number, dimension);
  return 'low' in value ? formatSpan(value, write) : write(value);
}

export function panelFigureEdits({ board, timing, values, restate }: SetFigures): Edit[] {
  const fields = fieldsOf(board, timing);
  const edits: Edit[] = [];
  const additions = new Map<Group, string[]>();
  for (const [id, value] of values) {
    const field = fields.get(id);
    const text = valueText(value, id, field);
    if (field && (!restate || contains(board.body, field.at))) {
      edits.push({ ...field.at, text });
      continue;
    }
    const group = groupFor(board, timing, id);
    const rail = field?.rail && { ...field.rail, name: writeName(field.rail.name) };
    const key = field ? subjectOf({ ...field, rail }) : id;
    additions.set(group, [...(additions.get(group) ?? []), `${key} ${text}`]);
  }
  for (const [group, lines] of additions) {
    const isInherited = restate && !contains(board.body, group.body);
    edits.push(
      isInherited
        ? appendToBlock(board.body, [`${textAt(group.at)} { ${lines.join('; ')} }`])
        : appendToBlock(group.body, lines),
    );
  }
  return edits;
}

function waitText(step: WaitStep, time: Span<Amount>): string {
  const written = valueAt(step.timeAt);
  const write = (amount: Amount, model: Measure[] | undefined): string =>
    isFixed(amount)
      ? writeLike(amount.fixed, 'time', step.at.source, model?.[0])
      : formatAmount(amount, 'time', (value) => writeValue(value, 'time'));
  const low = write(time.low, written?.low);
  const isSingle = formatAmount(time.low, 'time') === formatAmount(time.high, 'time');
  return isSingle ? low : `${low} .. ${write(time.high, written?.high ?? written?.low)}`;
}

function byteEdits({ bytes: old, byteAt }: WriteStep, bytes: number[]): Edit[] {
  const kept = Math.min(old.length, bytes.length);
  const edits = bytes
    .slice(0, kept)
    .flatMap((byte, index) =>
      byte === old[index] ? [] : { ...byteAt[index]!, text: hexByte(byte) },
    );
  if (old.length === bytes.length) return edits;
  const tail = { ...byteAt.at(-1)!, start: byteAt[kept - 1]!.end };
  const added = bytes.slice(kept).map((byte) => ` ${hexByte(byte)}`);
  return [...edits, { ...tail, text: added.join('') }];
}

const insertAt = (side: Side, anchor: Location, lines: string[]): Edit =>
  side === 'before' ? insertBefore(anchor, lines) : insertAfter(anchor, lines);

/** A step on a line of its own takes its comment along. */
function moveEdits(steps: Location[], side: Side, anchor: Location): Edit[] {
  const withComments = standsAlone(anchor) && steps.every(standsAlone);
  const lines = steps.map((step) =>
    textAt(withComments ? { ...step, end: lineAround(step.source, step.end).end } : step),
  );
  const removals = steps.map((step) =>
    withComments ? { ...wholeLine(step), text: '' } : removeStatement(step),
  );
  return [...removals, insertAt(side, anchor, lines)];
}

export function panelStepEdits(change: StepChange): Edit[] {
  switch (change.kind) {
    case 'resize':
      return [{ ...change.step.timeAt, text: waitText(change.step, change.time) }];
    case 'set-bytes':
      return byteEdits(change.step, change.bytes);
    case 'set-data-type':
      return [{ ...change.step.dataType!.at, text: hexByte(change.dataType) }];
    case 'set-page':
      return [{ ...change.step.pageAt, text: writePage(change.page) }];
    case 'replace':
      return [{ ...change.step.at, text: stepLine(change.by) }];
    case 'remove':
      return [removeStatement(change.step.at)];
    case 'insert':
      return [
        insertAt(
          change.side,
          change.anchor.at,
          change.steps.map((step) => stepLine(step)),
        ),
      ];
    case 'move':
      return moveEdits(
        change.steps.map(({ at }) => at),
        change.side,
        change.anchor.at,
      );
  }
}
