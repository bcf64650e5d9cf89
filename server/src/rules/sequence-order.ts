import type { BoardAnalysis } from '../analysis/board';
import { drivesKindOf, matches, matchesAsEnd, mayHaveBeen } from '../analysis/events';
import { type BoardRail, isMainPower, type Moment, placeOf, type Timeline } from '../analysis/timeline';
import { listOf, quote, writeName } from '../model/names';
import type { Order } from '../model/part';
import type { Fix } from '../model/problem';
import { textAt } from '../model/source';
import { orderFixes, removalOf } from './fixes/order';
import { citing, type Finding, type Rule } from './rule';

const stepText = ({ step }: Moment): string => quote(textAt(step.at));
const laterIn = (timeline: Timeline, moment: Moment, test: (later: Moment) => boolean): Moment | undefined =>
  timeline[moment.sequence].find((later) => later.index > moment.index && test(later));

function checkOrder(timeline: Timeline, moments: Moment[], order: Order): Finding[] {
  const { first, then } = order;
  const early = moments.find((moment) => matchesAsEnd(then, moment, timeline) || matches(first, moment) || mayHaveBeen(first, moment));
  if (!early || !matchesAsEnd(then, early, timeline) || !drivesKindOf(first, timeline)) return [];
  const late = laterIn(timeline, early, (moment) => matches(first, moment));
  return [{
    ...citing(order), code: 'sequence-order', at: placeOf(early), subject: `${first.text} before ${then.text}`,
    message: `${stepText(early)} comes ${late ? `before ${stepText(late)}` : `with no ${quote(first.text)} before it`}; `
      + `${order.owner.name} ${order.severity === 'error' ? 'needs' : 'expects'} ${quote(first.text)} first`,
    propose: () => orderFixes(timeline, early, late ?? (first.kind === 'command' ? undefined : first.text)),
  }];
}

/** The first of each run of steps that `isWrong` holds for; `resets` ends a run. One missing step would otherwise flag a whole table. */
function firstOfEachRun(moments: Moment[], isWrong: (moment: Moment) => boolean, resets: (moment: Moment) => boolean): Moment[] {
  let reported = false;
  return moments.filter((moment) => {
    if (resets(moment)) reported = false;
    if (reported || !isWrong(moment)) return false;
    return (reported = true);
  });
}

const isReset = ({ step }: Moment): boolean => step.kind === 'reset';
const releaseAfter = (timeline: Timeline, moment: Moment): Moment | undefined => laterIn(timeline, moment, (later) => isReset(later) && later.happens);

/** On the way down, reset belongs after the commands; on the way up, its release belongs before them. */
function* resetFixes(timeline: Timeline, moments: Moment[], moment: Moment): Iterable<Fix> {
  const release = releaseAfter(timeline, moment);
  const assert = moments.findLast((earlier) => earlier.index < moment.index && isReset(earlier) && earlier.happens);
  if (moment.sequence === 'on' || !assert || release) return yield* orderFixes(timeline, moment, release ?? 'reset release');
  const last = moments.findLast(({ command }) => command)!;
  const repeats = moments.filter((other) => other.index > assert.index && isReset(other));
  if (repeats.some(({ index }) => index > last.index)) yield removalOf(assert.step.at);
  yield* orderFixes(timeline, assert, last, repeats.filter(({ index }) => index < last.index));
}

function checkReset(timeline: Timeline, moments: Moment[]): Finding[] {
  return firstOfEachRun(moments, ({ command, before }) => command !== undefined && before.reset === true, isReset).map((moment) => ({
    code: 'sequence-order', severity: 'error', at: placeOf(moment), subject: 'reset release before command',
    message: `${stepText(moment)} is sent while reset is asserted, so the controller ignores it`,
    propose: () => resetFixes(timeline, moments, moment),
  }));
}

/** The rails whose being off forbids signals, if that is the case with `on` switched on. */
function unpowered({ rails }: Timeline, on: ReadonlySet<string>): BoardRail[] {
  const main = rails.filter((rail) => rail.main);
  const off = main.filter(({ id }) => !on.has(id));
  return main.some(({ declared }) => declared) || off.length === main.length ? off : [];
}

const railNames = (rails: BoardRail[]): string =>
  rails.every(({ id }) => id === '') ? 'the power is' : `${listOf(rails.map(({ name }) => name), 'and')} ${rails.length > 1 ? 'are' : 'is'}`;

const isSignal = ({ step, command, happens }: Moment): boolean =>
  command !== undefined || (happens && ((step.kind === 'video' && step.on) || (step.kind === 'reset' && !step.on)));

/** Ways to have `moment`, and the signals after it, come while the rails in `off` are on. */
function* powerFixes(timeline: Timeline, moments: Moment[], moment: Moment, off: BoardRail[]): Iterable<Fix> {
  const switching = (on: boolean): Moment[] => moments.filter((other) => isMainPower(other, on));
  const last = moments.findLast(isSignal)!;
  const [cut, ...laterCuts] = switching(false).filter(({ index }) => index < last.index);
  if (moment.sequence === 'off' && cut && cut.index < moment.index) return yield* orderFixes(timeline, cut, last, laterCuts);
  const rise = switching(true).findLast(({ index, switched }) => index > moment.index && switched.some((rail) => off.includes(rail)));
  // A command needs the reset out of the way too.
  const release = rise?.before.reset && moment.command ? releaseAfter(timeline, rise) : undefined;
  if (release) yield* orderFixes(timeline, moment, release);
  yield* orderFixes(timeline, moment, rise ?? (off.length > 1 || off[0]!.id === '' ? 'power on' : `power ${writeName(off[0]!.name)} on`));
  // One rail may be late while another is never switched on.
  for (const fix of rise && off.length > 1 ? orderFixes(timeline, moment, 'power on') : []) yield { ...fix, fallback: true };
}

function checkPower(timeline: Timeline, moments: Moment[]): Finding[] {
  if (moments.some(({ step }) => step.kind === 'unreadable' && ['power', 'run', 'video'].includes(step.verb))) return [];
  const finding = { code: 'sequence-order', severity: 'error' } as const;
  const powersUp = ({ step, happens }: Moment): boolean => step.kind === 'power' && step.on && happens;
  const signals = firstOfEachRun(moments, (moment) => isSignal(moment) && unpowered(timeline, moment.before.rails).length > 0, powersUp);

  const hasVideo = timeline.moments.some(({ step }) => step.kind === 'video');
  const cutsVideo = ({ step, before, switched }: Moment): boolean => step.kind === 'power' && !step.on && hasVideo && before.video
    && unpowered(timeline, new Set([...before.rails].filter((id) => !switched.some((rail) => rail.id === id)))).length > 0;

  return [
    ...signals.map((moment): Finding => {
      const off = unpowered(timeline, moment.before.rails);
      const propose = (): Iterable<Fix> => powerFixes(timeline, moments, moment, off);
      return { ...finding, at: placeOf(moment), subject: 'power on', propose, message: `${stepText(moment)} comes while ${railNames(off)} off` };
    }),
    ...firstOfEachRun(moments, cutsVideo, powersUp).map((moment): Finding => ({
      ...finding, at: placeOf(moment), subject: 'video off before power off',
      message: `${stepText(moment)} comes while the video still runs, which drives the inputs of an unpowered panel`,
      propose: () => orderFixes(timeline, moment, laterIn(timeline, moment, ({ step }) => step.kind === 'video' && !step.on) ?? 'video off'),
    })),
  ];
}

function checkSequence({ timeline, orders }: BoardAnalysis, moments: Moment[]): Finding[] {
  const findings = [...checkReset(timeline, moments), ...checkPower(timeline, moments), ...orders.flatMap((order) => checkOrder(timeline, moments, order))];
  // One misplaced step may break several orders; a part's own has a source to show.
  const byStep = new Map<Finding['at'], Finding>();
  for (const finding of findings) {
    const earlier = byStep.get(finding.at);
    if (!earlier || (finding.severity === 'error' && (earlier.severity === 'warning' || !earlier.source))) byStep.set(finding.at, finding);
  }
  return [...byStep.values()];
}

const example = (steps: string): string =>
  `panel ACME-7 {\n  order video on before backlight on\n}\nboard b {\n  panel ACME-7\n  sequence on {\n    ${steps}\n  }\n}`;

export const sequenceOrder: Rule = {
  code: 'sequence-order',
  severity: 'as the limit',
  summary: 'Steps come in an order that a part, or any panel, forbids.',
  explanation: 'Besides the `order` lines of its parts, every board must send no command while reset is asserted, and no video, command or '
    + 'reset release while a rail is off. An order applies only if the board has some step of the first kind: a backlight may be driven elsewhere.',
  example: { bad: example('backlight on\n    video on'), good: example('video on\n    backlight on') },
  checkBoard: (analysis) => [...checkSequence(analysis, analysis.timeline.on), ...checkSequence(analysis, analysis.timeline.off)],
};
