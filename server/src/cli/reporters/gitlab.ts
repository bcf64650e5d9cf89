// GitLab's Code Quality report.
import type { Report } from '../report';
import { checkoutPath, withSource } from './wording';

export function gitlab({ diagnostics }: Report): string {
  // Loaded here because it takes milliseconds, which the other formats should not pay.
  const { createHash } = process.getBuiltinModule('node:crypto');
  const occurrences = new Map<string, number>();
  const issues = diagnostics.map((diagnostic) => {
    const { file, code, subject, board, severity, line, endLine } = diagnostic;
    // No line number goes into the fingerprint, so that a finding that only moves is not shown as new.
    const identity = JSON.stringify([checkoutPath(file), code, subject, board]);
    occurrences.set(identity, (occurrences.get(identity) ?? 0) + 1);
    return {
      description: withSource(diagnostic),
      check_name: code,
      fingerprint: createHash('sha256')
        .update(`${identity}${occurrences.get(identity)}`)
        .digest('hex'),
      severity: severity === 'error' ? 'major' : 'minor',
      location: { path: checkoutPath(file), lines: { begin: line, end: endLine } },
    };
  });
  return `${JSON.stringify(issues, undefined, 2)}\n`;
}
