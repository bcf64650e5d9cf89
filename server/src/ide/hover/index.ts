import { describeBounds } from '../../model/describe';
import { citation } from '../../model/part';
import { type Location, textAt } from '../../model/source';
import type { Checked } from '../../rules/check';
import type { Card } from '../card';

export function hoverAt({ analyses, program }: Checked, offset: number): { at: Location; card: Card } | undefined {
  for (const mode of analyses.flatMap(({ modes }) => modes)) {
    const field = [...mode.fields.values()].find(({ keyAt, at }) => at.source === program.source && keyAt.start <= offset && offset <= at.end);
    if (!field) continue;
    const limits = mode.checks.map(({ limit }) => limit).filter(({ operands }) => operands.some(({ id }) => id === field.id));
    const list = limits.map((limit) => ({ lead: limit.owner.name, text: describeBounds(limit, limit.dimension), details: [citation(limit)] }));
    return { at: { ...field.at, start: field.keyAt.start }, card: [{ lead: field.quantity.key, text: textAt(field.at) }, field.quantity.doc, { list }] };
  }
  return undefined;
}
