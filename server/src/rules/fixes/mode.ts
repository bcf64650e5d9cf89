// Fixes that come from searching clock, totals and lane rate together.
import type { BoardAnalysis, BoardMode } from '../../analysis/board';
import { UNREADABLE } from '../../analysis/figures';
import { type Check, typicalOf } from '../../analysis/limits';
import { lacksBandwidth, missesTarget } from '../../analysis/mode';
import { type ModeProblem, SEARCHED_FIELDS, type Solution, solveMode, withChanges } from '../../analysis/solver/solve';
import { formatValue } from '../../model/amount';
import { hasFrameMemory } from '../../model/board';
import { listOf } from '../../model/names';
import type { Limit } from '../../model/part';
import type { Fix, Safety } from '../../model/problem';
import { Rational } from '../../model/rational';
import { AXES, quantityOf } from '../../model/vocabulary';
import type { Context } from '../rule';
import { causesOf } from '../support/causes';
import { fixFor, type NewValue, roundedRefresh } from './field';
import { allowedWords } from './value';

const MOST_ALTERNATIVES = 4;

function describeAxis(keys: (typeof AXES)['h' | 'v'], { changes, mode }: Solution, before: BoardMode): string[] {
  const changed = [keys.active, keys.front, keys.sync, keys.back].filter((id) => changes.has(id)).map((id) => `${id} ${changes.get(id)}`);
  const [from, to] = [before.asked.number(keys.total), mode.asked.number(keys.total)!];
  if (changed.length === 0) return [];
  if (!from || from.eq(to) || changes.has(keys.active)) return [`use ${changed.join(', ')}`];
  return [`${to.gt(from) ? 'lengthen' : 'shorten'} the ${keys.total === 'htotal' ? 'line' : 'frame'} to ${to} (${changed.join(', ')})`];
}

/** `Use the typical 65 MHz`; `Lengthen the line to 1400 (hfront-porch 80) and keep the clock`. */
function titleOf(solution: Solution, { limits }: BoardAnalysis, before: BoardMode, first: string[]): string {
  const { changes, mode } = solution;
  const isTypical = (id: string): boolean => typicalOf(limits, id, mode.asked)?.eq(changes.get(id)!) === true;
  const describeRate = (id: 'clock' | 'refresh' | 'lane-rate'): string[] => {
    const [from, to] = [before.asked.number(id), changes.get(id)];
    if (!to) return [];
    const [name, value] = [id.replace('-', ' '), formatValue(to, id === 'lane-rate' ? 'bit-rate' : 'frequency')];
    return [isTypical(id) ? `use the typical ${value}` : `${!from ? 'set' : to.gt(from) ? 'raise' : 'lower'} the ${name} to ${value}`];
  };
  const geometry = [...describeAxis(AXES.h, solution, before), ...describeAxis(AXES.v, solution, before)];
  const drive = [...describeRate('clock'), ...describeRate('refresh')];
  const keepsClock = geometry.length > 0 && drive.length === 0 && before.settings.has('clock');
  const parts = changes.size > 2 && [...changes.keys()].every(isTypical) ? ['use the typical timing']
    : [...geometry, ...drive, ...describeRate('lane-rate'), ...(keepsClock ? ['keep the clock'] : [])];
  const title = listOf([...first, ...parts], 'and');
  return title.charAt(0).toUpperCase() + title.slice(1);
}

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
  /** Changes made before the search. */
  given?: [id: string, value: NewValue];
  safety?: Safety;
  /** The declared refresh follows the mode that is found. */
  retarget?: boolean;
}

/** What to try when no mode meets everything: each gives up a little more. */
function* fallbacks(analysis: BoardAnalysis, mode: BoardMode, problem: ModeProblem, mustMeet: readonly Check[]): Iterable<Attempt> {
  const retarget = mode.target !== undefined && !problem.ignoreTarget;
  const loose = { ...problem, ignoreTarget: true };
  if (retarget) yield { problem: loose, retarget };
  if (['dsi', 'edp'].includes(mode.asked.word('interface') ?? '') && mode.asked.word('format')) {
    for (const format of allowedWords(analysis, mode, quantityOf('format')).filter((word) => word !== mode.asked.word('format'))) {
      const settings = new Map(problem.settings).set('format', format);
      yield { problem: { ...problem, settings }, given: ['format', format] };
      if (retarget) yield { problem: { ...loose, settings }, given: ['format', format], retarget };
    }
  }
  const broken = new Set(mode.checks.filter((check) => check.breach && !mustMeet.includes(check)).map(({ limit }) => limit));
  const without = (test: (limit: Limit) => boolean): Attempt =>
    ({ problem: { ...problem, ignoreTarget: missesTarget(mode), limits: problem.limits.filter((limit) => !(broken.has(limit) && test(limit))) } });
  if (broken.size > 0) yield* [without(({ severity }) => severity === 'warning'), without(() => true)];
}

function* rewirings(mode: BoardMode, problem: ModeProblem): Iterable<Attempt> {
  const link = mode.asked.word('interface');
  const [id, counts] = link === 'lvds' ? ['channels', [1, 2, 4]] : ['lanes', link === 'dsi' ? [1, 2, 3, 4] : link === 'edp' ? [1, 2, 4] : []];
  for (const count of counts.map((each) => Rational.of(each))) {
    if (mode.asked.number(id)?.eq(count) === false)
      yield { problem: { ...problem, settings: withChanges(problem.settings, new Map([[id, count]])) }, given: [id, count], safety: 'wiring' };
  }
}

/** `mustMeet` are the broken limits that the fix is for; `most` bounds the alternatives that need no rewiring. */
export function* modeFixes(analysis: BoardAnalysis, mode: BoardMode, context: Context, mustMeet: readonly Check[] = [], most = MOST_ALTERNATIVES): Iterable<Fix> {
  const hasTiming = mode.timing && (!hasFrameMemory(analysis.board) || mode.asked.get('line-rate'));
  if (!hasTiming || [...SEARCHED_FIELDS].some((id) => mode.settings.get(id) === UNREADABLE)) return;
  function* fixesOf({ given, safety = 'unsafe', retarget }: Attempt, solutions: Solution[]): Iterable<Fix> {
    for (const solution of solutions) {
      const changes = new Map<string, NewValue>([...(given ? [given] : []), ...solution.changes]);
      const declared = retarget && missesTarget(solution.mode) ? roundedRefresh(solution.mode.real.number('refresh')!) : undefined;
      if (declared) changes.set('refresh', declared);
      const first = given ? [`${safety === 'wiring' ? 'rewire to' : 'use'} ${given.join(' ')}`] : [];
      const title = titleOf(solution, analysis, mode, first) + (declared ? `, declaring ${formatValue(declared, 'frequency')}` : '');
      yield* fixFor(analysis.board, mode, title, safety, changes);
    }
  }

  const problem = problemOf(analysis, mode, context);
  const solutions = solveMode(problem);
  yield* fixesOf({ problem }, solutions.slice(0, most));
  for (const fix of fixesOf({ problem }, solutions.slice(most))) yield { ...fix, fallback: true };
  for (const attempt of solutions.length > 0 ? [] : fallbacks(analysis, mode, problem, mustMeet))
    for (const fix of fixesOf(attempt, solveMode(attempt.problem).slice(0, most))) yield { ...fix, fallback: true };
  for (const attempt of rewirings(mode, problem))
    yield* fixesOf(attempt, solveMode(attempt.problem).slice(0, 1).filter(({ changes }) => solutions.length === 0 || changes.size === 0));
}
