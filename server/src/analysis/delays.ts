// Measures each delay of a board's parts on its timeline.
import type { Span } from '../model/amount';
import type { Delay, EventPattern } from '../model/part';
import type { Severity } from '../model/problem';
import { Rational } from '../model/rational';
import type { UnknownStep } from '../model/sequence';
import { matches, matchesAsEnd, mayHaveBeen, railsMatching } from './events';
import type { Figures } from './figures';
import { applies, type Window, windowOf } from './limits';
import { addSpans, isMainPower, longestOf, type Moment, NO_TIME, type Timeline } from './timeline';

export interface Measurement {
  delay: Delay;
  from: Moment;
  to: Moment;
  /** Shortest and longest, in seconds. Below zero if a rail is still falling at `to`. */
  time: Span<Rational>;
  window: Window;
  verdict: 'ok' | 'too-short' | 'too-long' | 'no-margin';
  /** The delay is broken, but no further than its proven value. */
  isProven?: boolean;
}

/** How grave it is that a measurement is too short or too long. */
export const severityOfMeasurement = ({ delay, isProven }: Measurement): Severity =>
  isProven ? 'warning' : delay.severity;

/** A delay that cannot be measured, because an unknown step lies between its events. */
export interface Undecided {
  delay: Delay;
  unknown: UnknownStep;
  to: Moment;
  /** The waits that are known do not reach its minimum. */
  wouldBeShort: boolean;
}

export interface MeasuredDelays {
  measurements: Measurement[];
  undecided: Undecided[];
}

/** The steps whose time lies between the two events. */
export const stepsBetween = (
  { moments }: Timeline,
  { from, to }: Pick<Measurement, 'from' | 'to'>,
): Moment[] => moments.slice(from.index + 1, to.index);

const endOf = (moment: Moment): Span<Rational> => addSpans(moment.elapsed, moment.duration);

/**
 * From the end of `from` to the start of `to`, which may lie in the `on` that follows `from`'s
 * `off`.
 */
export function timeBetween(timeline: Timeline, from: Moment, to: Moment): Span<Rational> {
  const start = endOf(from);
  const end =
    from.sequence === to.sequence ? to.elapsed : addSpans(endOf(timeline.off.at(-1)!), to.elapsed);
  return { low: end.low.minus(start.low), high: end.high.minus(start.high) };
}

/**
 * What the `from` event adds: a rail may be good before its step ends, and is down only after its
 * fall.
 */
function leadOf(pattern: EventPattern, from: Moment): Span<Rational> {
  if (pattern.kind !== 'power') return NO_TIME;
  const rails = railsMatching(pattern, from);
  const own = longestOf(rails.map((rail) => (pattern.on ? rail.rise : rail.fall)));
  if (!pattern.on) return { low: own.high.negated(), high: own.low.negated() };
  const named = new Set(rails);
  const others = longestOf(
    from.switched.filter((rail) => !named.has(rail)).map(({ rise }) => rise),
  );
  return {
    low: Rational.max(Rational.ZERO, others.low.minus(own.high)),
    high: Rational.max(Rational.ZERO, others.high.minus(own.low)),
  };
}

/**
 * HPD is counted from power on, so the sooner a span of waits before `from` ends, the longer HPD
 * may take after it.
 */
function longestWithHpd(timeline: Timeline, from: Moment, to: Moment, hpd: Moment): Rational {
  const power = timeline.moments.findLast(
    (moment) => moment.index <= from.index && isMainPower(moment, true),
  );
  if (!power || !timeline.hpdDelay || from.sequence !== hpd.sequence) return Rational.ZERO;
  const sincePower =
    power === from ? Rational.ZERO : timeBetween(timeline, power, from).low.plus(from.duration.low);
  return timeline.hpdDelay.minus(sincePower).plus(timeBetween(timeline, hpd, to).high);
}

/** What has gone by since the `from` event. */
interface Interval {
  /** Several rails may still be falling; the slowest counts. */
  starts: Moment[];
  hasPlainWait: boolean;
  hasSpan: boolean;
  hpd?: Moment;
  /** Power was lost since, so only a `power off` can still end it. */
  fading: boolean;
  /** The first step since whose time or meaning is not known. */
  unknown?: UnknownStep;
}

function measure(
  timeline: Timeline,
  delay: Delay,
  window: Window,
  interval: Interval,
  to: Moment,
): Measurement {
  const candidates = interval.starts.map((from) => ({
    from,
    time: addSpans(timeBetween(timeline, from, to), leadOf(delay.from, from)),
  }));
  // The shortest time counts, and of equal ones that of the latest start.
  const { from, time } = candidates.reduce((best, next) =>
    next.time.low.gt(best.time.low) ? best : next,
  );
  if (interval.hpd)
    time.high = Rational.max(time.high, longestWithHpd(timeline, from, to, interval.hpd));
  const isExactlyMax =
    window.max?.eq(time.high) && interval.hasPlainWait && !interval.hasSpan && !interval.hpd;
  let verdict: Measurement['verdict'] = 'ok';
  if (window.min?.gt(time.low)) verdict = 'too-short';
  else if (window.max?.lt(time.high)) verdict = 'too-long';
  else if (isExactlyMax) verdict = 'no-margin';
  return { delay, from, to, time, window, verdict };
}

/**
 * A time between two steps of a library ships with all its users, and is not judged. It is the
 * user's only where the library leaves all the waiting to them.
 */
function isChosenByLibrary(timeline: Timeline, starts: Moment[], to: Moment): boolean {
  if (![...starts, to].every(({ step }) => step.addedBy)) return false;
  const between = stepsBetween(timeline, { from: starts[0]!, to });
  const waits = between.filter(({ step }) => step.kind === 'wait');
  return waits.length === 0 || waits.some(({ step }) => step.addedBy);
}

/**
 * Programs often set their reset pin low and raise it at once, before they make the real pulse. The
 * first does no harm if the second follows before any command.
 */
function isMadeGood(timeline: Timeline, pulse: Measurement, next?: Measurement): boolean {
  const { delay, time, to } = pulse;
  const isGlitch = time.high.isZero && delay.from.kind === 'reset' && delay.to.kind === 'reset';
  if (!isGlitch || next?.from.sequence !== to.sequence) return false;
  const between = stepsBetween(timeline, { from: to, to: next.from });
  return between.every(({ step }) => step.kind === 'wait');
}

/** How many rails that are still falling are remembered. */
const MOST_FALLING = 8;

/** Goes through a timeline, and measures one delay wherever its second event follows its first. */
class DelayMeter {
  readonly measurements: Measurement[] = [];
  readonly undecided: Undecided[] = [];
  /** Absent until the first event has come, and again once it no longer counts. */
  private interval: Interval | undefined;
  /** Only a delay that starts with `power off` runs on while the power is off. */
  private readonly survivesPowerLoss: boolean;

  constructor(
    private readonly timeline: Timeline,
    private readonly delay: Delay,
    private readonly window: Window,
  ) {
    this.survivesPowerLoss = isPowerOff(delay.from);
  }

  run(): MeasuredDelays {
    const { timeline, delay } = this;
    for (const moment of timeline.moments) {
      if (moment === timeline.on[0]) this.crossIntoOn();
      const { interval } = this;
      const mayEnd = interval && (!interval.fading || isPowerOff(delay.to));
      if (mayEnd && matchesAsEnd(delay.to, moment, timeline)) this.reachEnd(interval, moment);
      if (!this.survivesPowerLoss) this.followPower(moment);
      if (matches(delay.from, moment)) this.start(moment);
      else this.pass(moment);
    }
    const measurements = this.measurements.filter(
      (each, index) => !isMadeGood(timeline, each, this.measurements[index + 1]),
    );
    return { measurements, undecided: this.undecided };
  }

  private crossIntoOn(): void {
    const { on, isOffOpenEnded } = this.timeline;
    // A board that switches its power on has lost it, even if `off` does not say when.
    const hasLostPower = this.interval?.fading || on.some((moment) => isMainPower(moment, true));
    if (isOffOpenEnded || (hasLostPower && !this.survivesPowerLoss)) this.interval = undefined;
  }

  private reachEnd(interval: Interval, to: Moment): void {
    const { timeline, delay, window } = this;
    if (isChosenByLibrary(timeline, interval.starts, to)) {
      this.interval = undefined;
      return;
    }
    const last = this.measurements.at(-1);
    const isMeasured = last !== undefined && interval.starts.includes(last.from);
    const { unknown } = interval;
    if (unknown) {
      const wouldBeShort = measure(timeline, delay, window, interval, to).verdict === 'too-short';
      if (!isMeasured) this.undecided.push({ delay, unknown, to, wouldBeShort });
      this.interval = undefined;
    } else if (!isMeasured) {
      this.measurements.push(measure(timeline, delay, window, interval, to));
    } else if (window.max && last.verdict !== 'too-long') {
      // Many commands may follow one event. After the first, only one that comes too late is news.
      const next = measure(timeline, delay, window, interval, to);
      const isLate = next.verdict === 'too-long' || next.verdict === 'no-margin';
      if (isLate && next.verdict !== last.verdict) this.measurements.push(next);
    }
  }

  private followPower(moment: Moment): void {
    if (!this.interval) return;
    if (isMainPower(moment, false)) this.interval.fading = true;
    else if (this.interval.fading && isMainPower(moment, true)) this.interval = undefined;
  }

  private start(moment: Moment): void {
    const { from } = this.delay;
    const awaitsAllRails = from.kind === 'power' && !from.on && !from.rail;
    const othersFall = awaitsAllRails && !isFirstDown(this.timeline, moment);
    const earlier = othersFall ? (this.interval?.starts.slice(-MOST_FALLING) ?? []) : [];
    this.interval = {
      starts: [...earlier, moment],
      hasPlainWait: false,
      hasSpan: false,
      fading: false,
    };
  }

  /** Notes what a step between the two events does to the time. */
  private pass(moment: Moment): void {
    const { interval } = this;
    const { step, duration } = moment;
    if (!interval) return;
    if (moment.untimed || mayHaveBeen(this.delay.from, moment)) {
      if (step.kind === 'unknown') interval.unknown ??= step;
      else this.interval = undefined;
    } else if (step.kind === 'hpd') {
      interval.hpd = moment;
    } else if (step.kind === 'wait' && !duration.high.isZero) {
      if (duration.low.eq(duration.high)) interval.hasPlainWait = true;
      else interval.hasSpan = true;
    }
  }
}

const isPowerOff = (event: EventPattern): boolean => event.kind === 'power' && !event.on;

function meetsProof({ delay, time, verdict }: Measurement, figures: Figures): boolean {
  if (!delay.proven) return false;
  const { min, max } = windowOf(delay.proven.bounds, figures);
  if (verdict === 'too-short') return min !== undefined && !time.low.lt(min);
  return verdict === 'too-long' && max !== undefined && !time.high.gt(max);
}

const isFirstDown = (timeline: Timeline, moment: Moment): boolean =>
  matchesAsEnd({ kind: 'power', on: false, text: '' }, moment, timeline);

/** `figures` are those of the native timing. */
export function measureDelays(
  timeline: Timeline,
  delays: readonly Delay[],
  figures: Figures,
): MeasuredDelays {
  const all = delays
    .filter((delay) => applies(delay, figures))
    .map((delay) => new DelayMeter(timeline, delay, windowOf(delay, figures)).run());
  const measurements = all.flatMap((each) => each.measurements);
  for (const measurement of measurements) measurement.isProven = meetsProof(measurement, figures);
  return {
    measurements,
    undecided: all.flatMap(({ undecided }) => undecided),
  };
}
