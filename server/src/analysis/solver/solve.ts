// Finds legal modes near a given one. Clock, totals, refresh and lane rate constrain each other, so they are searched together.
import { fixedAmount, single } from '../../model/amount';
import type { Limit, Part } from '../../model/part';
import { Rational } from '../../model/rational';
import { AXES } from '../../model/vocabulary';
import { allInputsOf, deriveFigures, type Figures, type Settings } from '../figures';
import { typicalOf } from '../limits';
import { EDP_LANE_RATES, laneRatePerClock } from '../link-budget';
import { evaluateMode, lacksBandwidth, missesTarget, type Mode, REFRESH_TARGET_TOLERANCE } from '../mode';
import { Axis, type Porches } from './axis';
import { highest, includes, intersect, interval, type Intervals, nearestFirst, nearestMultiple, roundValueIn, scaled, union } from './intervals';
import { type Point, pointRetuning, pointsKeeping, type Region } from './search';
import { compileAxis, compileSpace, type Space } from './space';

export interface ModeProblem {
  /** Geometry fields that are absent are chosen; so is the clock, if there is neither a clock nor a refresh. */
  settings: Settings;
  limits: readonly Limit[];
  host?: Part;
  /** Do not hold the mode to its declared refresh, or to the link's capacity. */
  ignoreTarget?: boolean;
  ignoreBandwidth?: boolean;
}

export interface Solution {
  /** New values by field id, in base units. */
  changes: Map<string, Rational>;
  mode: Mode;
}

const USUAL_REFRESH = 60;
/** Front porch, sync and back porch where nothing gives a typical value: only a starting point within the limits. */
const USUAL_SHARES = [0.3, 0.2, 0.5];
const USUAL_BLANK = { hactive: 160, vactive: 30 };

/** The fields that the search may change. */
export const SEARCHED_FIELDS: ReadonlySet<string> = new Set([
  'clock', 'refresh', 'lane-rate', ...Object.values(AXES).flatMap(({ active, front, sync, back }) => [active, front, sync, back]),
]);

const toExact = (value: number): Rational => Rational.of(BigInt(Math.round(value * 1e6)), 1_000_000);

export const withChanges = (settings: Settings, changes: ReadonlyMap<string, Rational>): Settings =>
  new Map([...settings, ...[...changes].map(([id, value]) => [id, single(fixedAmount(value))] as const)]);

/** Whether a change to the searched fields can bear on this limit. */
export function isSearchable({ operands, min, max }: Limit, settings: Settings): boolean {
  const ids = operands.flatMap(({ id }) => [id, ...allInputsOf(id, settings).map(([input]) => input)]);
  return ids.some((id) => SEARCHED_FIELDS.has(id)) || [min, max].some((bound) => bound && !bound.ui.isZero);
}

class Search {
  private readonly figures: Figures;
  private readonly space: Space;
  private readonly drive: 'clock' | 'refresh';
  private readonly found = new Map<string, Solution>();

  constructor(private readonly problem: ModeProblem) {
    this.figures = deriveFigures(problem.settings);
    this.space = compileSpace(problem.limits, problem.settings, this.figures);
    this.drive = problem.settings.has('clock') || !problem.settings.has('refresh') ? 'clock' : 'refresh';
  }

  private written(id: string): number | undefined {
    const setting = this.problem.settings.get(id);
    return typeof setting === 'object' ? setting.low.fixed.toNumber() : undefined;
  }

  private typical(id: string): number | undefined {
    return typicalOf(this.problem.limits, id, this.figures)?.toNumber();
  }

  /** `from` says where each porch starts: as written and clamped, as written or else typical, or typical. */
  private axis(keys: (typeof AXES)['h' | 'v'], from: 'clamped' | 'mended' | 'typical'): Axis | undefined {
    const { limits } = this.problem;
    const own = compileAxis(limits, keys, this.figures, 0).filter(({ terms }) => !terms.includes(true));
    const sizes = own.reduce((set, { allowed }) => intersect(set, allowed), [[1, 65_535]] as Intervals);
    const aim = this.figures.number(keys.active)?.toNumber() ?? this.typical(keys.active) ?? (own.length > 0 ? this.written(keys.active) ?? 0 : undefined);
    if (aim === undefined) return undefined;
    let active: number | undefined;
    for (active of nearestFirst(sizes, aim)) if (own.every(({ multipleOf = 1 }) => active! % multipleOf === 0)) break;
    if (active === undefined) return undefined;

    const ids = [keys.front, keys.sync, keys.back];
    const typical = ids.map((id) => this.typical(id));
    const typicalTotal = this.typical(keys.total);
    const typicalBlank = this.typical(keys.blank) ?? (typicalTotal === undefined ? undefined : typicalTotal - active);
    const known = ids.map((id, index) => (from === 'typical' ? typical[index] ?? this.written(id) : this.written(id) ?? typical[index]));
    const rest = Math.max(0, (typicalBlank ?? USUAL_BLANK[keys.active]) - (typicalBlank === undefined ? 0 : known.reduce<number>((sum, value) => sum + (value ?? 0), 0)));
    const shares = typicalBlank === undefined ? 1 : USUAL_SHARES.reduce((sum, share, index) => sum + (known[index] === undefined ? share : 0), 0);
    const porches = known.map((value, index) => value ?? Math.round((rest * USUAL_SHARES[index]!) / shares)) as unknown as Porches;
    const sums = compileAxis(limits, keys, this.figures, active).filter(({ terms }) => terms.includes(true));
    const axis = new Axis(active, sums, porches, from === 'clamped' ? [] : typical);
    const typicalSplit = from === 'typical' && typicalBlank !== undefined ? axis.split(active + typicalBlank) : undefined;
    return typicalSplit ? new Axis(active, sums, typicalSplit, []) : axis;
  }

  /** The lane rates that a written one may become. */
  private laneRates(): Intervals {
    if (this.figures.word('interface') !== 'edp') return this.space.laneRate;
    const standard = union(...EDP_LANE_RATES.map((rate) => interval(rate.toNumber(), rate.toNumber())));
    const common = intersect(this.space.laneRate, standard);
    return common.length > 0 ? common : this.space.laneRate;
  }

  private get setsLaneRate(): boolean {
    return this.problem.settings.has('lane-rate') || this.figures.word('interface') === 'edp';
  }

  /** The sets of clocks that the link can carry: at the lane rate as written, and at any. */
  private clockSets(): Intervals[] {
    const { clock, laneRate } = this.space;
    const [lanes, bits] = [this.figures.number('lanes'), this.figures.bitsPerPixel];
    if (!this.setsLaneRate) return [lanes && bits ? intersect(clock, scaled(laneRate, lanes.over(bits).toNumber())) : clock];
    const perClock = laneRatePerClock(this.figures)?.toNumber();
    if (perClock === undefined || this.problem.ignoreBandwidth) return [clock];
    const written = this.written('lane-rate');
    const rates = [...(written !== undefined && includes(laneRate, written) ? [written] : []), highest(this.laneRates())];
    return rates.map((rate) => intersect(clock, interval(0, rate / perClock)));
  }

  private chooseLaneRate(clock: number): number | undefined {
    const perClock = this.problem.ignoreBandwidth ? 0 : laneRatePerClock(this.figures)?.toNumber() ?? 0;
    const enough = interval(Math.max(1, clock * perClock), Infinity);
    const written = this.written('lane-rate');
    if (written !== undefined && includes(intersect(this.space.laneRate, enough), written)) return written;
    const [allowed, step] = [intersect(this.laneRates(), enough), this.space.laneRateStep];
    const aim = written ?? this.typical('lane-rate') ?? 0;
    return step ? nearestMultiple(allowed, aim, step) : roundValueIn(allowed, aim, 1e7, 1);
  }

  /** From the most wanted to the widest: on the declared target, within its tolerance, and with the rounding of refresh used up. */
  private refreshSets(): Intervals[] {
    const { refresh, strictRefresh } = this.space;
    const target = this.target;
    if (target === undefined) return [strictRefresh, refresh];
    const around = (share: number): Intervals => interval(target * (1 - share), target * (1 + share));
    return [intersect(strictRefresh, around(0.001)), intersect(refresh, around(REFRESH_TARGET_TOLERANCE.toNumber()))];
  }

  private get target(): number | undefined {
    return this.drive === 'clock' && !this.problem.ignoreTarget ? this.written('refresh') : undefined;
  }

  /** Keeps the point if, worked out exactly, it breaks nothing that the search could bear on. */
  private consider(region: Region, point: Point | undefined): void {
    if (!point) return;
    const { settings, limits, host, ignoreTarget, ignoreBandwidth } = this.problem;
    const values = new Map<string, number | undefined>([[this.drive, point.drive]]);
    for (const [keys, axis, total] of [[AXES.h, region.h, point.htotal], [AXES.v, region.v, point.vtotal]] as const) {
      const [front, sync, back] = axis.split(total)!;
      values.set(keys.active, axis.active).set(keys.front, front).set(keys.sync, sync).set(keys.back, back);
    }
    if (this.setsLaneRate) values.set('lane-rate', this.chooseLaneRate(point.drive * (this.drive === 'clock' ? 1 : point.htotal * point.vtotal)));
    const changes = new Map<string, Rational>();
    for (const [id, value] of values) if (value !== undefined && value !== this.written(id)) changes.set(id, toExact(value));
    const key = [...changes].join();
    if (this.found.has(key)) return;

    const mode = evaluateMode(withChanges(settings, changes), limits, host);
    const isLegal = mode.real.number('refresh') !== undefined && mode.unreachable === undefined
      && !mode.checks.some(({ limit, breach }) => breach && isSearchable(limit, settings))
      && (ignoreBandwidth || !lacksBandwidth(mode)) && (ignoreTarget || !missesTarget(mode));
    if (isLegal) this.found.set(key, { changes, mode });
  }

  private explore(region: Region): void {
    const written = this.figures.number(this.drive)?.toNumber();
    const refresh = this.target ?? this.typical('refresh') ?? USUAL_REFRESH;
    const atRefresh = (htotal: number, vtotal: number): number => (this.drive === 'clock' ? refresh * htotal * vtotal : refresh);
    for (const drive of new Set([written, this.typical(this.drive)]))
      if (drive !== undefined) for (const point of pointsKeeping(region, drive)) this.consider(region, point);
    this.consider(region, pointRetuning(region, written === undefined || this.target !== undefined ? atRefresh : () => written));
  }

  /** Fewest fields first; a typical value counts for less than any other, and so does a small step. */
  private cost({ changes, mode }: Solution): number {
    let cost = 0;
    for (const [id, value] of changes) {
      const axis = id.startsWith('h') ? AXES.h : id.startsWith('v') ? AXES.v : undefined;
      const size = (axis ? mode.asked.number(axis.total)! : value).toNumber();
      const isTypical = this.typical(id) === value.toNumber() || (axis !== undefined && this.typical(axis.total) === size);
      const step = Math.abs(value.toNumber() - (this.written(id) ?? value.toNumber())) / size;
      cost += (isTypical ? 0.75 : 1) + Math.min(step, 0.2) + (value.isZero ? 1 : 0);
    }
    const [refresh, target] = [mode.real.number('refresh')!.toNumber(), this.target];
    // A mode that keeps its picture rate is the smaller change to the eye.
    const wanted = target ?? this.typical('refresh') ?? USUAL_REFRESH;
    return cost + Math.min(0.2, Math.abs(refresh / wanted - 1) * (target === undefined ? 1 : 20));
  }

  solve(): Solution[] {
    const seen = new Set<string>();
    for (const from of ['mended', 'clamped', 'typical'] as const) {
      const [h, v] = [this.axis(AXES.h, from), this.axis(AXES.v, from)];
      const key = `${h?.start} ${v?.start}`;
      if (!h || !v || seen.has(key)) continue;
      seen.add(key);
      const { clockStep, lineRate } = this.space;
      for (const clock of this.clockSets()) {
        for (const [tier, refresh] of this.refreshSets().entries()) {
          // With no target, the rounding of refresh is only leant on where nothing else works, or where the mode already does.
          const leansOnRounding = tier > 0 && this.target === undefined;
          const current = this.figures.number('refresh')?.toNumber();
          if (leansOnRounding && this.found.size > 0 && !(current !== undefined && includes(refresh, current) && !includes(this.space.strictRefresh, current))) continue;
          this.explore({ h, v, clock, clockStep, refresh, lineRate, drive: this.drive });
        }
      }
    }
    return [...this.found.values()].map((solution) => ({ solution, cost: this.cost(solution) })).sort((a, b) => a.cost - b.cost).map(({ solution }) => solution);
  }
}

/** Legal modes, the nearest to `problem.settings` first. Empty only if there is none. */
export function solveMode(problem: ModeProblem): Solution[] {
  return new Search(problem).solve();
}
