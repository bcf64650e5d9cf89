// The ways to get from a mode to a legal one nearby. Each keeps something else fixed, which is what makes them alternatives.
import type { Axis } from './axis';
import { highest, intersect, type Intervals, lowest, nearestMultiple, roundValueIn, scaled, union } from './intervals';

/** Clock and totals must meet all of these at once. */
export interface Region {
  h: Axis;
  v: Axis;
  clock: Intervals;
  clockStep?: number;
  refresh: Intervals;
  lineRate: Intervals;
  /** What the timing states: its clock, or else its refresh. */
  drive: 'clock' | 'refresh';
}

export interface Point {
  htotal: number;
  vtotal: number;
  /** The clock or the refresh, in Hz. */
  drive: number;
}

/** `a / x` for each pair; `set` and `divisors` are above zero. */
function quotients(set: Intervals, divisors: Intervals): Intervals {
  return union(...set.map(([low, high]): Intervals => divisors.map(([least, most]) => [low / most, least > 0 ? high / least : Infinity])));
}

/** The values of the drive that suit these totals. */
export function drivesFor(region: Region, htotal: number, vtotal: number): Intervals {
  const clocks = intersect(intersect(region.clock, scaled(region.lineRate, htotal)), scaled(region.refresh, htotal * vtotal));
  return region.drive === 'clock' ? clocks : scaled(clocks, 1 / (htotal * vtotal));
}

/** A round value near `aim`. */
export function chooseDrive(region: Region, allowed: Intervals, aim: number): number | undefined {
  if (region.drive === 'refresh') return roundValueIn(allowed, aim, 1, 1e-6);
  if (region.clockStep) return nearestMultiple(allowed, aim, region.clockStep);
  return roundValueIn(allowed, aim, Math.min(1e6, 10 ** Math.max(0, Math.floor(Math.log10(aim)) - 1)), 1);
}

/** The region with its drive pinned to one value. */
export function pinned(region: Region, drive: number): Region {
  const only: Intervals = [[drive * (1 - 1e-13), drive * (1 + 1e-13)]];
  return region.drive === 'clock' ? { ...region, clock: intersect(region.clock, only) } : { ...region, refresh: intersect(region.refresh, only) };
}

/** The vertical totals for which some clock suits this line. */
function vtotalsFor(region: Region, htotal: number): Intervals {
  return quotients(intersect(scaled(region.clock, 1 / htotal), region.lineRate), region.refresh);
}

/** The horizontal totals for which some clock suits one of these frames. */
function htotalsFor(region: Region, vtotals: Intervals): Intervals {
  const lineRates = union(...vtotals.map(([low, high]): Intervals => region.refresh.map(([least, most]) => [least * low, most * high])));
  return quotients(region.clock, intersect(lineRates, region.lineRate));
}

type Aim = (htotal: number, vtotal: number) => number;

function pointAt(region: Region, htotal: number | undefined, vtotal: number | undefined, aim: Aim, keep?: number): Point | undefined {
  if (htotal === undefined || vtotal === undefined) return undefined;
  const allowed = drivesFor(region, htotal, vtotal);
  const drive = keep === undefined ? chooseDrive(region, allowed, aim(htotal, vtotal)) : allowed.length > 0 ? keep : undefined;
  return drive === undefined ? undefined : { htotal, vtotal, drive };
}

/** Goes through every line length, nearest first, so it finds a point if the region has one. */
function anyPoint(region: Region, aim: Aim, keep?: number): Point | undefined {
  const { h, v } = region;
  const [someFrame] = v.candidates([[lowest(v.totals), highest(v.totals)]]);
  if (someFrame === undefined) return undefined;
  for (const htotal of h.candidates(htotalsFor(region, v.totals))) {
    for (const vtotal of v.candidates(vtotalsFor(region, htotal))) {
      const point = pointAt(region, htotal, vtotal, aim, keep);
      if (point) return point;
    }
  }
  return undefined;
}

/** With the drive kept at `drive`: change only the line, only the frame, or else both. */
export function pointsKeeping(free: Region, drive: number): Point[] {
  const region = pinned(free, drive);
  const { h, v } = region;
  if (region.clock.length === 0 || region.refresh.length === 0) return [];
  const aim = (): number => drive;
  const [line, frame] = [h.choose(h.totals), v.choose(v.totals)];
  if (line === undefined || frame === undefined) return [];
  const points = [
    pointAt(region, h.choose(htotalsFor(region, [[frame, frame]])), frame, aim, drive),
    pointAt(region, line, v.choose(vtotalsFor(region, line)), aim, drive),
  ].filter((point) => point !== undefined);
  return points.length > 0 ? points : [anyPoint(region, aim, drive)].filter((point) => point !== undefined);
}

/** With the totals as near to what they are as their own limits allow; failing that, with any. */
export function pointRetuning(region: Region, aim: Aim): Point | undefined {
  return pointAt(region, region.h.choose(region.h.totals), region.v.choose(region.v.totals), aim) ?? anyPoint(region, aim);
}
