// Fixes that come from searching clock, totals and lane rate together.
import type { BoardAnalysis, BoardMode } from '../../analysis/board';
import { allInputsOf, UNREADABLE } from '../../analysis/figures';
import { planOf } from '../../analysis/host/plan';
import type { Check } from '../../analysis/limits';
import { lacksBandwidth, missesTarget } from '../../analysis/mode';
import { type ModeProblem, SEARCHED_FIELDS, type Solution, withChanges } from '../../analysis/solver/problem';
import { withoutNeedless } from '../../analysis/solver/ranking';
import { solveMode } from '../../analysis/solver/solve';
import { formatValue } from '../../model/amount';
import { hasFrameMemory } from '../../model/board';
import type { Limit } from '../../model/part';
import type { Fix, Safety } from '../../model/problem';
import { Rational } from '../../model/rational';
import { quantityOf } from '../../model/vocabulary';
import type { Context } from '../rule';
import { causesOf } from '../support/causes';
import { fixFor, type NewValue, roundedRefresh } from './field';
import { titleOf } from './mode-title';
import { allowedWords } from './value';

const MOST_ALTERNATIVES = 4;

/** The problem as it stands, less what the user has accepted with `allow` comments. */
export function problemOf(analysis: BoardAnalysis, mode: BoardMode, context: Context): ModeProblem {
  const accepted = new Set(causesOf(analysis, mode).filter(({ at }) => context.isAllowed('out-of-range', at))
    .flatMap(({ check, consequences }) => [check, ...consequences].map(({ limit }) => limit)));
  const isAllowed = (code: string, id: string): boolean => mode.fields.has(id) && context.isAllowed(code, mode.fields.get(id)!.at);
  return {
    settings: mode.settings,
    limits: analysis.limits.filter((limit) => !accepted.has(limit)),
    host: analysis.board.parts.host,
    ignoreTarget: missesTarget(mode) && isAllowed('refresh-mismatch', 'refresh'),
    ignoreBandwidth: lacksBandwidth(mode) && isAllowed('link-bandwidth', 'lane-rate'),
  };
}

interface Attempt {
  problem: ModeProblem;
  /** Words and wiring that are changed before the search. */
  given?: [id: string, value: NewValue][];
  /** Fields that the board leaves out, with the value from which their search starts. */
  added?: ReadonlyMap<string, Rational>;
  safety?: Safety;
  /** The declared refresh follows the mode that is found. */
  retarget?: boolean;
}

/** A lane rate apart from the clock, and a clock apart from the refresh, each free the search from a tie. */
function* additions(mode: BoardMode, problem: ModeProblem): Iterable<Attempt> {
  const canSetRate = mode.asked.word('interface') === 'dsi' && !planOf(problem.host, mode.asked).lane?.automatic;
  for (const [id, step] of [...(canSetRate ? [['lane-rate', 1e6] as const] : []), ['clock', 1e3] as const]) {
    const value = problem.settings.has(id) ? undefined : mode.asked.number(id)?.ceil(step);
    const added = value && new Map([[id, value]]);
    if (added) yield { problem: { ...problem, settings: withChanges(problem.settings, added) }, added };
  }
}

/** The formats and video modes that the parts allow in place of those written, one change before two. */
function* otherWords(analysis: BoardAnalysis, mode: BoardMode, { problem, ...attempt }: Attempt): Iterable<Attempt> {
  const others = (id: string): [string, string][] => (!mode.fields.has(id) || !['dsi', 'edp'].includes(mode.asked.word('interface') ?? '') ? []
    : allowedWords(analysis, mode, quantityOf(id)).filter((word) => word !== mode.asked.word(id) && word !== 'command').map((word) => [id, word]));
  const [formats, traffics] = [others('format'), problem.host?.hostModel && mode.asked.word('traffic') !== 'command' ? others('traffic') : []];
  for (const given of [...[...traffics, ...formats].map((word) => [word]), ...formats.flatMap((format) => traffics.map((traffic) => [format, traffic]))])
    yield { ...attempt, given, problem: { ...problem, settings: new Map([...problem.settings, ...given]) } };
}

/** What to try when no mode meets everything, in groups that each give up a little more. */
function* fallbacks(analysis: BoardAnalysis, mode: BoardMode, problem: ModeProblem, mustMeet: readonly Check[]): Iterable<Attempt[]> {
  const exact = [{ problem }, ...additions(mode, problem)];
  const loose = exact.filter(({ added }) => (mode.target !== undefined && !problem.ignoreTarget) || added?.has('clock'))
    .map((attempt) => ({ ...attempt, problem: { ...attempt.problem, ignoreTarget: true }, retarget: true }));
  yield exact.slice(1);
  // A slower picture and fewer colours are both real ways out, so they are offered side by side.
  yield [...loose, ...otherWords(analysis, mode, exact[0]!)];
  yield [...exact.slice(1), ...loose].flatMap((attempt) => [...otherWords(analysis, mode, attempt)]);

  const broken = new Set(mode.checks.filter((check) => check.breach && !mustMeet.includes(check)).map(({ limit }) => limit));
  const without = (test: (limit: Limit) => boolean): Attempt[] => {
    const limits = problem.limits.filter((limit) => !(broken.has(limit) && test(limit)));
    return [{ problem: { ...problem, limits, ignoreTarget: missesTarget(mode) } }];
  };
  if (broken.size > 0) yield* [without(({ severity }) => severity === 'warning'), without(() => true)];
}

function* rewirings(mode: BoardMode, problem: ModeProblem): Iterable<Attempt> {
  const link = mode.asked.word('interface');
  const [id, counts] = link === 'lvds' ? ['channels', [1, 2, 4]] : ['lanes', link === 'dsi' ? [1, 2, 3, 4] : link === 'edp' ? [1, 2, 4] : []];
  for (const count of counts.map((each) => Rational.of(each))) {
    if (mode.asked.number(id)?.eq(count) === false)
      yield { problem: { ...problem, settings: withChanges(problem.settings, new Map([[id, count]])) }, given: [[id, count]], safety: 'wiring' };
  }
}

const followsClock = ({ limit }: Check, { settings }: BoardMode): boolean =>
  limit.operands.some(({ id }) => [id, ...allInputsOf(id, settings).map(([input]) => input)].some((input) => input === 'clock' || input === 'refresh'));

/** `mustMeet` are the broken limits that the fix is for; `most` bounds the alternatives that need no rewiring. */
export function* modeFixes(
  analysis: BoardAnalysis, mode: BoardMode, context: Context, mustMeet: readonly Check[] = [], most = MOST_ALTERNATIVES,
): Iterable<Fix> {
  const hasTiming = mode.timing && (!hasFrameMemory(analysis.board) || mode.asked.get('line-rate'));
  if (!hasTiming || [...SEARCHED_FIELDS].some((id) => mode.settings.get(id) === UNREADABLE)) return;
  const concernsClock = mustMeet[0] ? followsClock(mustMeet[0], mode) : mode.obstacle !== 'hfront-porch';
  function* fixesOf({ given = [], added = new Map(), safety = 'unsafe', retarget }: Attempt, solutions: Solution[]): Iterable<Fix> {
    for (const found of solutions) {
      const solution = { ...found, changes: new Map([...added, ...found.changes]) };
      const changes = new Map<string, NewValue>([...given, ...solution.changes]);
      if (changes.size === 0) continue;
      const declared = retarget && missesTarget(found.mode) ? roundedRefresh(found.mode.real.number('refresh')!) : undefined;
      if (declared) changes.set('refresh', declared);
      const first = given.map((change) => `${safety === 'wiring' ? 'rewire to' : 'use'} ${change.join(' ')}`);
      const title = titleOf(solution, analysis.limits, mode, { first, concernsClock });
      yield* fixFor(analysis.board, mode, title + (declared ? `, declaring ${formatValue(declared, 'frequency')}` : ''), safety, changes);
    }
  }
  function* asFallbacks(fixes: Iterable<Fix>): Iterable<Fix> {
    for (const fix of fixes) yield { ...fix, fallback: true };
  }

  const problem = problemOf(analysis, mode, context);
  const solutions = solveMode(problem);
  const best = withoutNeedless(solutions).slice(0, most);
  yield* fixesOf({ problem }, best);
  // These matter where the best ones break something that the search does not see, such as another timing or a wait in frames.
  yield* asFallbacks(fixesOf({ problem }, solutions.filter((solution) => !best.includes(solution))));

  let isFirstGroup = true;
  for (const attempts of solutions.length > 0 ? [] : fallbacks(analysis, mode, problem, mustMeet)) {
    let left = most;
    for (const attempt of attempts) {
      const found = left > 0 ? withoutNeedless(solveMode(attempt.problem)).slice(0, attempt.given ? 1 : 2) : [];
      left -= found.length;
      yield* isFirstGroup ? fixesOf(attempt, found) : asFallbacks(fixesOf(attempt, found));
    }
    isFirstGroup &&= left === most;
  }
  for (const attempt of rewirings(mode, problem))
    yield* fixesOf(attempt, solveMode(attempt.problem).slice(0, 1).filter(({ changes }) => solutions.length === 0 || changes.size === 0));
}
