import type { Rule } from './rule';

export const hostUnreachable: Rule = {
  code: 'host-unreachable',
  severity: 'error',
  summary: 'The host cannot make this mode.',
  explanation: '',
};
