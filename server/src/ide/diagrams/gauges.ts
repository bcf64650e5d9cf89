// A figure against its minimum, typical value and maximum.
import type { Dimension } from '../../../../grammar/units';
import type { BoardMode } from '../../analysis/board';
import { formatValue, type Span } from '../../model/amount';
import { Rational } from '../../model/rational';
import { type Bound, FIGURE_GROUPS, type FigureSummary, groupOf, summariseFigures } from '../summary/figures';
import { linkUse } from '../summary/mode';
import { type Grade, isSoft, type Status } from '../summary/status';
import { type Knot, scaleThrough } from './gauge-scale';
import { badge, BADGE_WIDTH, type Box, boxOf, hatching, line, linked, type Link, type Picture, polygon, rectangle, type Shape, text, textStyleFor } from './picture';
import { shorten, widthOf } from './text';

export const GAUGE = { width: 390, height: 56 } as const;
const TRACK = { left: BADGE_WIDTH, right: GAUGE.width - 2, y: 30, inset: 36 } as const;
const MOST_LISTED = 40;

interface Heading extends Link {
  name: string;
  value: string;
  remark: string;
  status: Status;
}

type Reading = Pick<FigureSummary, 'typ' | 'oneOf'> & {
  value: Span<Rational>;
  asked?: Span<Rational>;
  mins: Pick<Bound, 'value' | 'grade'>[];
  maxes: Pick<Bound, 'value' | 'grade'>[];
  /** What a value outside `oneOf` is. */
  unlisted?: Status;
  format(value: Rational): string;
};

function card(heading: Heading, body: Shape[]): Picture {
  const { status } = heading;
  const remarkStyle = textStyleFor(status, 'note');
  const name = text('plain', shorten(heading.name, 'plain', 150), BADGE_WIDTH, 12);
  const valueX = name.x + boxOf(name).width + 6;
  const value = text(textStyleFor(status, 'name'), shorten(heading.value, 'name', GAUGE.width - valueX - 60), valueX, 12);
  const remark = text(remarkStyle, shorten(heading.remark, remarkStyle, TRACK.right - valueX - boxOf(value).width - 8), TRACK.right, 12, 'end');
  const target = rectangle('target', { x: 0, y: 0, ...GAUGE });
  return { name: `${heading.name} ${heading.value}`, ...GAUGE, shapes: [linked(heading, target, badge(status, 6.5, 8), name, value, remark, ...body)] };
}

const GRADE_PREFIXES: Readonly<Record<Grade, string>> = { required: '', driver: '', recommended: 'rec. ', absolute: 'abs. ' };

/** The numbers that are written under the track, each with its words. */
function marksOf({ mins, typ, maxes, oneOf = [], format }: Reading): Map<number, string> {
  const words = new Map<number, { value: Rational; names: string[] }>();
  const add = (value: Rational, name: string): void =>
    void words.set(value.toNumber(), { value, names: [...words.get(value.toNumber())?.names ?? [], name] });
  for (const { value, grade } of mins) add(value, `${GRADE_PREFIXES[grade]}min`);
  if (typ) add(typ, 'typ');
  for (const { value, grade } of maxes) add(value, `${GRADE_PREFIXES[grade]}max`);
  for (const { low, high } of oneOf.slice(0, MOST_LISTED)) for (const end of [low, high]) add(end, '');
  return new Map([...words].sort(([a], [b]) => a - b).map(([number, { value, names }]) => {
    const name = names.filter(Boolean).join(' = ').replace(/^(rec\. |abs\. |)min = (typ = )?\1max$/, '$1exactly');
    return [number, shorten(`${name} ${format(value)}`.trim(), 'note', 150)];
  }));
}

function zoneAt(number: number, { mins, maxes, oneOf, unlisted = 'error' }: Reading): Status | 'damage' {
  const broken = [...mins.filter(({ value }) => number < value.toNumber()), ...maxes.filter(({ value }) => number > value.toNumber())];
  const isUnlisted = oneOf?.every(({ low, high }) => number < low.toNumber() || number > high.toNumber());
  if (broken.some(({ grade }) => grade === 'absolute')) return 'damage';
  if (broken.some(({ grade }) => !isSoft(grade)) || (isUnlisted && unlisted === 'error')) return 'error';
  return broken.length > 0 || isUnlisted ? 'warning' : 'ok';
}

/** Allowed is thick, advised against is thinner, forbidden is a thread, and damaging is hatched. */
function drawZone(zone: Status | 'damage', from: number, to: number): Shape {
  const height = { ok: 8, warning: 4, error: 1.5, damage: 8 }[zone];
  const box: Box = { x: from, y: TRACK.y - height / 2, width: to - from, height };
  return zone === 'damage' ? hatching('damage', box) : rectangle(`${zone}-zone`, box);
}

function drawTrack(reading: Reading): Shape[] {
  const marks = marksOf(reading);
  const numbers = [...marks.keys()];
  const shown = [reading.value, reading.asked].flatMap((span) => (span ? [span.low.toNumber(), span.high.toNumber()] : []));
  const beyond = [Math.min(...shown), Math.max(...shown)].filter((number) => !(number >= numbers[0]! && number <= numbers.at(-1)!));
  const knots: Knot[] = [...new Set([...numbers, ...beyond])].sort((a, b) => a - b)
    .map((value) => ({ value, reach: marks.has(value) ? widthOf(marks.get(value)!, 'note') / 2 + 5 : 0 }));
  const place = scaleThrough(knots, TRACK.left + TRACK.inset, TRACK.right - TRACK.inset);

  const edges = [-Infinity, ...numbers, Infinity];
  const placeEdge = (edge: number): number => (Number.isFinite(edge) ? place(edge) : edge < 0 ? TRACK.left : TRACK.right);
  const isBounded = reading.mins.length + reading.maxes.length > 0 || reading.oneOf !== undefined;
  const shapes = !isBounded ? [line('line', [TRACK.left, TRACK.y], [TRACK.right, TRACK.y])]
    : edges.slice(1).map((to, index) => drawZone(zoneAt((edges[index]! + to) / 2, reading), placeEdge(edges[index]!), placeEdge(to)));
  let free = 0;
  for (const [index, [number, label]] of [...marks].entries()) {
    const [x, half] = [place(number), widthOf(label, 'note') / 2];
    const isIsland = zoneAt(number, reading) === 'ok' && [edges[index]!, edges[index + 2]!].every((edge) => zoneAt((edge + number) / 2, reading) !== 'ok');
    if (isIsland) shapes.push(drawZone('ok', x - 5, x + 5));
    shapes.push(line('line', [x, TRACK.y - 4], [x, TRACK.y + 8]));
    const centre = Math.max(half, Math.min(GAUGE.width - half, x));
    if (centre - half < free) continue;
    shapes.push(text('note', label, centre, TRACK.y + 19, 'middle'));
    free = centre + half + 4;
  }

  const pointers = ({ low, high }: Span<Rational>, style: 'solid' | 'hollow'): Shape[] => {
    const [from, to] = [place(low.toNumber()), place(high.toNumber())];
    const tips = [...new Set([from, to])].map((x) => polygon(style, [x, TRACK.y - 3], [x - 5, TRACK.y - 12], [x + 5, TRACK.y - 12]));
    return from === to ? tips : [line('trace', [from, TRACK.y - 11], [to, TRACK.y - 11]), ...tips];
  };
  return [...shapes, ...(reading.asked ? pointers(reading.asked, 'hollow') : []), ...pointers(reading.value, 'solid')];
}

function drawFigure(figure: FigureSummary): Picture {
  const { value, asked, text: words, status, limits } = figure;
  const heading: Heading = {
    name: figure.subject, value: `${words.value}${words.asked && ` (${words.asked} asked)`}`, remark: words.margin, status, at: figure.at,
    tip: [words.limits, words.derivation, ...figure.sources, ...figure.notes].filter(Boolean).join('\n'),
  };
  const hasScale = figure.mins.length + figure.maxes.length > 0 || figure.typ !== undefined || (figure.oneOf?.length ?? 0) > 0;
  if (typeof value === 'string' || !hasScale)
    return { ...card(heading, [text('note', shorten(`limit: ${words.limits}`, 'note', TRACK.right - TRACK.left), TRACK.left, 28)]), height: 36 };
  const unit = / \D+$/.exec(words.value)?.[0] ?? '';
  const multiple = words.choices.match(/a multiple of .*/)?.[0];
  return card({ ...heading, remark: [status === 'ok' && multiple, words.margin].filter(Boolean).join(', ') }, drawTrack({
    ...figure, value,
    asked: typeof asked === 'object' ? asked : undefined,
    unlisted: limits.some(({ oneOf, severity }) => oneOf && severity === 'error') ? 'error' : 'warning',
    // The unit stands once, beside the value.
    format: (number) => formatValue(number, figure.dimension as Dimension).replace(/ \D+$/, (own) => (own === unit ? '' : own)),
  }));
}

function drawLinkUse(mode: BoardMode): Picture[] {
  const use = linkUse(mode);
  if (!use) return [];
  const share = mode.budget!.needed.over(mode.budget!.available).times(100);
  const heading = { name: 'link use', value: use.percent, remark: use.detail, status: use.status, at: mode.fields.get('lane-rate')?.at ?? mode.fields.get('lanes')?.at };
  return [card(heading, drawTrack({
    value: { low: share, high: share },
    mins: [{ value: Rational.ZERO, grade: 'required' }],
    maxes: [{ value: Rational.of(100), grade: 'required' }],
    format: (number) => number.toDecimal(0),
  }))];
}

const GROUP_TITLES = { timing: 'Timing', link: 'Link', power: 'Supplies, backlight and temperature' } as const;

/** Supplies are the same in every timing, so they are drawn with the native one only. */
export function drawGauges(mode: BoardMode, isNative: boolean): { title: string; gauges: Picture[] }[] {
  const figures = summariseFigures(mode);
  return FIGURE_GROUPS.filter((group) => isNative || group !== 'power').map((group) => ({
    title: GROUP_TITLES[group],
    gauges: [...figures.filter(({ limits }) => groupOf(limits[0]!) === group).map(drawFigure), ...(group === 'link' ? drawLinkUse(mode) : [])],
  })).filter(({ gauges }) => gauges.length > 0);
}
