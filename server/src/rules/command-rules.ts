import type { Rule } from './rule';

/** The rules on what a board sends to its controller. */
export const COMMAND_RULES: readonly Rule[] = [];
