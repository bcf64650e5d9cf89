// Turns limits into the sets that the search runs on.
import { isFixed } from '../../model/amount';
import type { Limit } from '../../model/part';
import { AXES } from '../../model/vocabulary';
import type { Figures, Settings } from '../figures';
import { applies, channelFactor, EXACT_CLOCK_TOLERANCE, hasClockTolerance, REFRESH_STEP, windowOf } from '../limits';
import type { SumLimit } from './axis';
import { EVERYTHING, intersect, interval, type Intervals, NOT_NEGATIVE, reciprocal, scaled, union } from './intervals';

/** What the limits allow for each figure that ties clock, totals and link together; in Hz and bit/s. */
export interface Space {
  clock: Intervals;
  /** A clock or a lane rate that must be a multiple of something. */
  clockStep?: number;
  laneRateStep?: number;
  refresh: Intervals;
  /** `refresh` without what its rounding to 0.1 Hz adds. */
  strictRefresh: Intervals;
  lineRate: Intervals;
  laneRate: Intervals;
}

type AxisKeys = (typeof AXES)['h' | 'v'];

/** The values that one limit allows, as figures of the whole panel; `multiple-of` is left to the caller. */
export function allowedBy(limit: Limit, figures: Figures): Intervals {
  const { min, max, oneOf } = windowOf(limit, figures);
  const give = hasClockTolerance(limit) ? EXACT_CLOCK_TOLERANCE.toNumber() : 0;
  const range = interval((min?.toNumber() ?? -Infinity) * (1 - give), (max?.toNumber() ?? Infinity) * (1 + give));
  const listed = oneOf ? union(...oneOf.map(({ low, high }) => interval(low.toNumber(), high.toNumber()))) : EVERYTHING;
  return scaled(intersect(range, listed), 1 / (channelFactor(limit, figures)?.toNumber() ?? 1));
}

export const stepOf = (limit: Limit, figures: Figures): number | undefined =>
  windowOf(limit, figures).multipleOf?.over(channelFactor(limit, figures) ?? 1).toNumber();

/** Adds the rates that round into the set. */
function withRounding(refresh: Intervals): Intervals {
  const step = REFRESH_STEP.toNumber();
  const rounding = refresh.map(([low, high]): Intervals => {
    const [first, last] = [Math.ceil(low / step), Math.floor(high / step)];
    return first <= last ? [[(first - 0.5) * step, (last + 0.5) * step - 1e-9]] : [];
  });
  return union(refresh, ...rounding);
}

/** A D-PHY time and its bounds are each `fixed + n × UI`, so the limit is one on the length of a UI. */
function unitIntervalsAllowedBy(limit: Limit, settings: Settings): Intervals {
  const values = limit.operands.map(({ id }) => settings.get(id));
  if (limit.dimension !== 'time' || !values.every((value) => typeof value === 'object')) return EVERYTHING;
  let allowed = NOT_NEGATIVE;
  for (const [bound, end, sign] of [[limit.min, 'low', 1], [limit.max, 'high', -1]] as const) {
    if (!bound || (isFixed(bound) && values.every((value) => isFixed(value[end])))) continue;
    const excess = (part: 'fixed' | 'ui'): number => sign * values.reduce((sum, value) => sum.plus(value[end][part]), bound[part].negated()).toNumber();
    const [fixed, perUi] = [excess('fixed'), excess('ui')];
    if (perUi !== 0) allowed = intersect(allowed, perUi > 0 ? interval(-fixed / perUi, Infinity) : interval(0, -fixed / perUi));
  }
  return allowed;
}

export function compileSpace(limits: readonly Limit[], settings: Settings, figures: Figures): Space {
  const space: Space = { clock: NOT_NEGATIVE, refresh: interval(1, 1000), strictRefresh: interval(1, 1000), lineRate: NOT_NEGATIVE, laneRate: NOT_NEGATIVE };
  const restrict = (key: 'clock' | 'refresh' | 'strictRefresh' | 'lineRate' | 'laneRate', allowed: Intervals): void => {
    space[key] = intersect(space[key], allowed);
  };
  const link = figures.word('interface');
  for (const limit of limits) {
    if (!applies(limit, figures) || channelFactor(limit, figures) === undefined) continue;
    const allowed = limit.dimension === 'word' ? EVERYTHING : allowedBy(limit, figures);
    switch (limit.operands.length === 1 ? limit.operands[0]!.id : '') {
      case 'clock':
        restrict('clock', allowed);
        space.clockStep ??= stepOf(limit, figures);
        break;
      case 'clock-period': restrict('clock', reciprocal(allowed)); break;
      case 'line-rate': restrict('lineRate', allowed); break;
      case 'refresh':
        restrict('refresh', withRounding(allowed));
        restrict('strictRefresh', allowed);
        break;
      case 'lane-rate':
        restrict('laneRate', allowed);
        space.laneRateStep ??= stepOf(limit, figures);
        break;
      case 'ui': restrict('laneRate', reciprocal(allowed)); break;
      case 'link-clock':
        if (link === 'dsi') restrict('laneRate', scaled(allowed, 2));
        else if (link === 'lvds' || link === 'rgb') restrict('clock', scaled(allowed, figures.number('channels')?.toNumber() ?? 1));
        break;
      default: restrict('laneRate', reciprocal(unitIntervalsAllowedBy(limit, settings)));
    }
  }
  return space;
}

/** The limits on one direction's geometry. Those on the active size alone have no porch in `terms`. */
export function compileAxis(limits: readonly Limit[], axis: AxisKeys, figures: Figures, active: number): SumLimit[] {
  const porches = [axis.front, axis.sync, axis.back];
  const partsOf = (id: string): string[] => (id === axis.total ? [axis.active, ...porches] : id === axis.blank ? porches : [id]);
  return limits.flatMap((limit): SumLimit[] => {
    const parts = limit.operands.flatMap(({ id }) => partsOf(id));
    const isPlainSum = new Set(parts).size === parts.length && parts.every((id) => id === axis.active || porches.some((porch) => porch === id));
    if (!isPlainSum || !applies(limit, figures) || channelFactor(limit, figures) === undefined) return [];
    const step = stepOf(limit, figures);
    return [{
      terms: porches.map((porch) => parts.includes(porch)),
      constant: parts.includes(axis.active) ? active : 0,
      allowed: allowedBy(limit, figures),
      multipleOf: Number.isInteger(step) ? step : undefined,
    }];
  });
}
