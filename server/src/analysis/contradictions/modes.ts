// Limits on different figures that no mode meets together, however the board is wired.
import { type Limit, limitsOn } from '../../model/part';
import { deriveFigures, type Figures } from '../figures';
import { applies, channelFactor } from '../limits';
import { laneRatePerClock } from '../link-budget';
import type { Interval } from '../solver/intervals';
import { interfacesOf, mentions, permits, wiringsOf } from '../wirings';
import { type Conflict, findConflict } from './conflict';
import { rangeKey, rangeLeft } from './ranges';

const WIRING_IDS = ['lanes', 'channels', 'format'];

export interface ModeConflict {
  limits: Conflict<Limit>;
  /** The wiring that comes closest. */
  wiring: Figures;
}

/** Fewer bits on each lane, or fewer pixels on each channel. */
const loadOf = (wiring: Figures): number => laneRatePerClock(wiring)?.toNumber() ?? 1 / (wiring.number('channels')?.toNumber() ?? 1);

/** A wiring that fails while another works is no conflict: a module's sheet often reprints rows that only its controller can use. */
export function modeConflict(limits: readonly Limit[]): ModeConflict | undefined {
  // With a frame memory or compression the format says nothing of the lane rate.
  const isUntied = mentions(limits, 'traffic', 'command') || limitsOn(limits, 'compressed-bpp').length > 0;
  const wirings = wiringsOf(interfacesOf(limits), limits).map((wiring) => new Map([...wiring].filter(([id]) => !isUntied || id !== 'format')));
  const relevant = limits.filter((limit) => rangeKey(limit) !== undefined || WIRING_IDS.includes(limit.operands[0]!.id));
  if (!wirings.some((wiring) => permits(relevant, wiring))) return undefined;

  const conflict = findConflict(relevant, (some) => wirings.some((wiring) => permits(some, wiring) && rangeLeft(some, deriveFigures(wiring))));
  if (!conflict) return undefined;
  const [wiring] = wirings.filter((each) => permits(conflict, each)).map(deriveFigures).sort((a, b) => loadOf(a) - loadOf(b));
  return { limits: conflict, wiring: wiring! };
}

/** What the rest of the conflict leaves for the figure of `limit`, per channel if it is so stated. */
export function leftFor(limit: Limit, { limits, wiring }: ModeConflict): Interval | undefined {
  const [key, factor] = [rangeKey(limit), channelFactor(limit, wiring)?.toNumber()];
  if (key === undefined || factor === undefined || !applies(limit, wiring)) return undefined;
  const range = rangeLeft(limits.filter((other) => other !== limit), wiring, key);
  return range && [range[0] * factor, range[1] * factor];
}
