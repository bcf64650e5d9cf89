// The findings that bear on one board.
import type { BoardAnalysis } from '../../analysis/board';
import { listOf, plural } from '../../model/names';
import { contains } from '../../model/source';
import type { Checked } from '../../rules/check';
import { RULES } from '../../rules/registry';
import type { Finding } from '../../rules/rule';

const identityOf = ({ at, code, message }: Finding): string => `${at.start} ${code} ${message} ${at.source.path}`;

/** A finding that two boards share is reported once, under the first: so the rules are asked again which are this board's. */
function sharedWithOthers({ findings, context }: Checked, analysis: BoardAnalysis): Set<string> {
  const codes = new Set(findings.filter(({ board }) => board !== undefined && board !== analysis.board.name).map(({ code }) => code));
  return new Set(RULES.filter(({ code }) => codes.has(code)).flatMap((rule) => {
    try {
      return rule.checkBoard?.(analysis, context).map(identityOf) ?? [];
    } catch {
      // `check` has already reported this failure.
      return [];
    }
  }));
}

/** With those on the parts, sequences and text outside any board, on which every board may depend. */
export function findingsOf(checked: Checked, analysis: BoardAnalysis): Finding[] {
  const shared = sharedWithOthers(checked, analysis);
  const others = checked.program.boards.filter((board) => board !== analysis.board);
  return checked.findings.filter((finding) => (finding.board === undefined
    ? !others.some(({ body }) => contains(body, finding.at))
    : finding.board === analysis.board.name || shared.has(identityOf(finding))));
}

/** `2 errors and 1 warning` */
export function countFindings(findings: readonly Finding[]): string {
  const counts = (['error', 'warning'] as const).map((severity) => ({ severity, count: findings.filter((each) => each.severity === severity).length }));
  return listOf(counts.filter(({ count }) => count > 0).map(({ severity, count }) => plural(count, severity)), 'and') || 'no findings';
}

export const ALLOWED_FAULTS = 'The limits that are marked as broken are accepted by "allow" comments.';

/** Figures and delays are marked as they are, so a board with no findings may still show marks. */
export const hasOnlyAllowedFaults = ({ modes, measurements }: BoardAnalysis, findings: readonly Finding[]): boolean =>
  findings.length === 0 && (measurements.some(({ verdict }) => verdict !== 'ok') || modes.some(({ checks }) => checks.some(({ breach }) => breach)));
