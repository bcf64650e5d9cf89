import type { BoardAnalysis } from '../../analysis/board';
import {
  type Contradiction,
  contradictionsOf,
  isOwn,
  statementsOf,
} from '../../analysis/contradictions/part';
import { rangeKey } from '../../analysis/contradictions/ranges';
import type { Timed } from '../../analysis/contradictions/windows';
import type { Proposal } from '../../model/change';
import { isOrderedTriplet } from '../../model/limit';
import type { Part } from '../../model/part';
import type { Program } from '../../model/program';
import { type Location, textAt } from '../../model/source';
import { type Finding, type Rule, textProposal } from '../rule';
import { contradictionText, eventNotes, subjectOf } from './contradiction-text';

/** One for each `min` and `max` on the line: a `supply` line may hold several pairs. */
function swaps(at: Location, program: Program): Proposal[] {
  const valuesAfter = (keyword: string): Location[] => program.valuesAfter?.(keyword, at) ?? [];
  return valuesAfter('min').flatMap((low) =>
    valuesAfter('max').map((high) =>
      textProposal({
        title: `Swap them: min ${textAt(high)} max ${textAt(low)}`,
        safety: 'unsafe',
        edits: [
          { ...low, text: textAt(high) },
          { ...high, text: textAt(low) },
        ],
      }),
    ),
  );
}

/**
 * The finding goes on the last of the part's own statements. Where no mode meets them, a rate is
 * preferred, since the others add up to it.
 */
function blame(part: Part, contradiction: Contradiction): Timed | undefined {
  const own = statementsOf(contradiction).filter((statement) => isOwn(part, statement));
  if (contradiction.kind === 'typical-refused') return own.at(-1);
  own.sort((a, b) => a.at.start - b.at.start);
  const isRate = (statement: Timed): boolean =>
    'operands' in statement && statement.dimension !== 'count' && rangeKey(statement) !== undefined;
  return (contradiction.kind === 'no-mode' ? own.findLast(isRate) : undefined) ?? own.at(-1);
}

function findingOf(part: Part, contradiction: Contradiction, program?: Program): Finding {
  const { kind } = contradiction;
  const statements = statementsOf(contradiction);
  const own = blame(part, contradiction);
  const blamed = own ?? statements.at(-1)!;
  const isBinding =
    kind === 'reversed' ||
    kind === 'empty' ||
    (!kind.startsWith('typical') &&
      kind !== 'short-total' &&
      statements.every(({ severity }) => severity === 'error'));
  return {
    code: 'contradictory-limits',
    severity: isBinding ? 'error' : 'warning',
    at: (own ?? part.controller!).at,
    subject: subjectOf(blamed),
    scope: `${part.kind} ${part.name}`,
    message: contradictionText(contradiction, blamed, part),
    notes: kind === 'no-sequence' ? eventNotes(statements) : undefined,
    related: statements
      .filter((other) => other !== own)
      .map((other) => ({
        at: other.at,
        message: `${other.owner.name} states ${subjectOf(other)} here`,
      })),
    propose:
      program && kind === 'reversed' ? (): Proposal[] => swaps(blamed.at, program) : undefined,
  };
}

/** A driver takes only the middle of a triplet, so one that is out of order still works. */
function checkOwnLimits({ board: { ownLimits } }: BoardAnalysis): Finding[] {
  if (!ownLimits) return [];
  // The solver is slow, and a driver may have hundreds of triplets. One in order contradicts
  // nothing.

  const parts = ownLimits.limits
    .filter((limit) => !isOrderedTriplet(limit))
    .map((limit) => ({
      ...ownLimits,
      body: limit.at,
      limits: [limit],
    }));
  return parts.flatMap((part) =>
    contradictionsOf(part)
      .slice(0, 1)
      .map((contradiction): Finding => ({
        ...findingOf(part, contradiction),
        severity: 'warning',
        notes: ['Linux uses only the typical value, so the panel may still work.'],
      })),
  );
}

const example = (clock: string): string =>
  `panel ACME-15 {\n  clock ${clock}\n  htotal min 1200 max 1400\n  vtotal min 788 max 845\n  refresh min 55 Hz max 63 Hz\n}`;

export const contradictoryLimits: Rule = {
  code: 'contradictory-limits',
  severity:
    'error; a warning for a typical value or a least total, for the triplets of a device tree or a driver, or if one of the limits only warns',
  summary: 'A panel, controller or host contradicts itself.',
  explanation:
    'A `min` above its `max`, a `typ` outside them, a least total under the active size, limits on one quantity with no value in common, limits that no mode meets ' +
    'with any wiring, or delays and orders that no sequence meets. A panel is held together with the controller that it names. ' +
    'The usual causes are a wrong unit, a figure for one LVDS channel that lacks `per-channel`, and negative voltages ordered by size. ' +
    'Where the datasheet itself is at odds, keep the table that you trust and put the other in a `note`.',
  example: { bad: example('min 26 MHz max 35.5 MHz'), good: example('min 52 MHz max 71 MHz') },
  checkBoard: checkOwnLimits,
  checkFile: ({ program }) =>
    program.visible
      .filter((definition) => definition.kind !== 'board' && definition.kind !== 'sequence')
      .flatMap((part) =>
        contradictionsOf(part).map((contradiction) => findingOf(part, contradiction, program)),
      ),
};
