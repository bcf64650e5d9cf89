// Gives a file's findings their fixes and advice. A clean check never loads this.
import type { Fix } from '../model/problem';
import type { Program } from '../model/program';
import { type Checked, shownFindings } from '../rules/check';
import { adviceFor } from '../rules/fixes/advice';
import { fixesFor, newEffort, verifiedFixes } from '../rules/fixes/verify';
import type { Finding } from '../rules/rule';
import { type Diagnostic, toDiagnostic, type WantedFixes } from './report';

/** Searching for advice is costly, and after the first few findings nobody reads it. */
const FINDINGS_WITH_ADVICE = 20;

/** Fixes that need other wiring are left out: only the editor offers those. */
export function diagnosticsOf(checked: Checked<Program>, wanted: WantedFixes): Diagnostic[] {
  const effort = newEffort();
  const fixesOf = (finding: Finding): Fix[] => {
    if (!checked.program.editable.includes(finding.at.source)) return [];
    if (wanted === 'all') return fixesFor(checked, finding, effort, 'unsafe');
    const [best] = verifiedFixes(checked, finding, effort, 'unsafe');
    return best ? [best] : [];
  };
  return shownFindings(checked).map((finding, index) => {
    const fixes = wanted === 'none' ? [] : fixesOf(finding);
    const needsAdvice = fixes.length === 0 && index < FINDINGS_WITH_ADVICE;
    const advice = needsAdvice ? adviceFor(checked, finding, effort) : undefined;
    const notes = [...(finding.notes ?? []), ...(advice === undefined ? [] : [`try: ${advice}`])];
    return toDiagnostic({ ...finding, notes }, fixes);
  });
}
