import type { Rule } from './rule';

export const contradictoryLimits: Rule = {
  code: 'contradictory-limits',
  severity: 'error',
  summary: 'A part contradicts itself.',
  explanation: '',
};
