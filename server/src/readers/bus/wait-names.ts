// How long a function waits, going by its name alone.
import { wordsOf } from './pin-names';

export interface GuessedWait {
  does: 'wait';
  /** How many of its argument's units make a second. */
  perSecond: number;
  /** `unit` as in `delay_us`, `amount` as in `Delay10ms`, and `none` as in `Delay`. */
  stated: 'unit' | 'amount' | 'none';
}

const WAIT_WORD = /^(?:[mu]s?)?(?:delay|sleep|wait|pause)((?:\d+|[nx])?[mu]s|s)?$/;
const UNITS: [RegExp, perSecond: number][] = [
  [/^(?:(\d*)|[nx])(?:us|u|usecs?|micros?|microseconds?)$/, 1e6],
  [/^(?:(\d*)|[nx])(?:ms|m|msecs?|millis?|milliseconds?)$/, 1000],
];
const OTHER_UNIT = /^(?:ticks?|cycles?|loops?|ns|\d*s|sec\w*|until)$/;
/** Without a unit, these count ticks, cycles or microseconds as often as milliseconds. */
const UNCLEAR_WORD = /^(?:thread|task|time|timer|dwt|gpio|ctl|\d\d+\w*)$/;

/** `usdelay` gives `us`, and `delay10ms` gives `10ms`. */
function unitsIn(word: string): string[] {
  return WAIT_WORD.test(word) ? word.split(/delay|sleep|wait|pause/) : [word];
}

/** A `delay` with no unit is in ms, as in nearly every SDK. A bare `sleep` or `wait` tells nothing. */
export function guessWait(name: string): GuessedWait | undefined {
  const words = wordsOf(name);
  const verb = words.findIndex((word) => WAIT_WORD.test(word));
  if (verb < 0) return undefined;
  // A lone `m` or `u` is a unit only beside the verb, and `m_delay` is a member.
  const parts = words.flatMap((word, index) =>
    word === 'm' || (word === 'u' && Math.abs(index - verb) > 1) ? [] : unitsIn(word),
  );
  for (const [pattern, perSecond] of UNITS) {
    const match = parts.map((part) => pattern.exec(part)).find(Boolean);
    if (!match) continue;
    const amount = Number(match[1]);
    if (amount > 0) return { does: 'wait', perSecond: perSecond / amount, stated: 'amount' };
    return { does: 'wait', perSecond, stated: 'unit' };
  }
  const isPlain = !words.some((word) => OTHER_UNIT.test(word) || UNCLEAR_WORD.test(word));
  return isPlain && words.includes('delay')
    ? { does: 'wait', perSecond: 1000, stated: 'none' }
    : undefined;
}
