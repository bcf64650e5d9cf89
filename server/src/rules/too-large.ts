import { CAPACITY } from '../model/capacity';
import { problemsWithCode, type Rule } from './rule';

export const tooLarge: Rule = {
  code: 'too-large',
  severity: 'error',
  summary: 'The input is past a bound on its size.',
  explanation: 'The bounds lie far above real use, and keep a damaged or generated file from hanging the editor. '
    + 'The message names the one that was passed.',
  example: {
    bad: `board b {\n  supply VDD 3.${'3'.repeat(CAPACITY.digits)} V\n}`,
    good: 'board b {\n  supply VDD 3.3 V\n}',
  },
  checkFile: problemsWithCode('too-large'),
};
