import { COMMAND_RULES } from './command-rules';
import { contradictoryLimits } from './contradictory-limits';
import { cycle } from './cycle';
import { delayNoMargin } from './delay-no-margin';
import { delayTooLong } from './delay-too-long';
import { delayTooShort } from './delay-too-short';
import { duplicate } from './duplicate';
import { FOREIGN_FILE_RULES } from './foreign-files';
import { hostUnreachable } from './host-unreachable';
import { hpdNotAwaited } from './hpd-not-awaited';
import { implausible } from './implausible';
import { internalError } from './internal-error';
import { linkBandwidth } from './link-bandwidth';
import { missingField } from './missing-field';
import { outOfRange } from './out-of-range';
import { refreshMismatch } from './refresh-mismatch';
import type { Rule } from './rule';
import { sequenceOrder } from './sequence-order';
import { syntax } from './syntax';
import { tooLarge } from './too-large';
import { unknownName } from './unknown-name';
import { unreadableFile } from './unreadable-file';
import { unusedAllow } from './unused-allow';
import { wrongUnit } from './wrong-unit';

/** In the order of the manual. */
export const RULES: readonly Rule[] = [
  syntax,
  unknownName,
  missingField,
  duplicate,
  wrongUnit,
  cycle,
  tooLarge,
  outOfRange,
  implausible,
  refreshMismatch,
  linkBandwidth,
  hostUnreachable,
  delayTooShort,
  delayTooLong,
  delayNoMargin,
  sequenceOrder,
  hpdNotAwaited,
  ...COMMAND_RULES,
  ...FOREIGN_FILE_RULES,
  contradictoryLimits,
  unusedAllow,
  unreadableFile,
  internalError,
];
