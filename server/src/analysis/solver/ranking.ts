// Which of several legal modes a person would pick.
import { AXES } from '../../model/vocabulary';
import type { Known } from './geometry';
import type { Solution } from './problem';

/** Fewest fields first; a typical value counts for less than any other, and so does a small step. */
function costOfChanges({ changes, mode }: Solution, { written, typical }: Known): number {
  let cost = 0;
  for (const [id, exact] of changes) {
    const axis = id.startsWith('h') ? AXES.h : id.startsWith('v') ? AXES.v : undefined;
    const [value, size] = [exact.toNumber(), (axis ? mode.asked.number(axis.total)! : exact).toNumber()];
    const isTypical = typical(id) === value || (axis !== undefined && typical(axis.total) === size);
    const step = Math.abs(value - (written(id) ?? value)) / size;
    // A blanking that grows out of all proportion is worse than a second field.
    cost += (isTypical ? 0.75 : 1) + Math.min(step, 0.2) + (axis && !isTypical ? Math.max(0, step - 0.2) * 4 : 0) + (value === 0 ? 1 : 0);
  }
  return cost;
}

/** `refresh` is the one that is wanted; `isTarget` if the timing declares it. */
export function ranked(solutions: readonly Solution[], known: Known, refresh: number, isTarget: boolean): Solution[] {
  const costOf = (solution: Solution): number => {
    const { real, asked } = solution.mode;
    const [realClock, askedClock] = [real.number('clock')!.toNumber(), asked.number('clock')!.toNumber()];
    const drift = Math.abs(real.number('refresh')!.toNumber() / refresh - 1);
    // A mode that keeps its picture rate is the smaller change to the eye, and one that the host leaves alone says what it does.
    return costOfChanges(solution, known) + Math.min(isTarget ? 0.2 : 1.5, drift * (isTarget ? 20 : 1.5)) + Math.min(0.1, Math.abs(realClock / askedClock - 1));
  };
  return solutions.map((solution) => ({ solution, cost: costOf(solution) })).sort((a, b) => a.cost - b.cost).map(({ solution }) => solution);
}

/** Leaves out each solution that makes all the changes of another, and more. */
export function withoutNeedless(solutions: readonly Solution[]): Solution[] {
  const isPartOf = (small: Solution, large: Solution): boolean =>
    small.changes.size < large.changes.size && [...small.changes].every(([id, value]) => large.changes.get(id)?.eq(value));
  return solutions.filter((solution) => !solutions.some((other) => isPartOf(other, solution)));
}
