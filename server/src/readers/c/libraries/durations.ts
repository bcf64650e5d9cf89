// The waits of C++, Mbed and Zephyr, which take a duration rather than a plain number.
import { emitWait, member, newObject, numberIn } from '../inspect';
import { type Handler, type Library, PASS } from '../machine/machine';
import { number } from '../machine/values';

const PER_SECOND = new Map([
  ...['seconds', 'K_SECONDS', 's'].map((name) => [name, 1] as const),
  ...['milliseconds', 'K_MSEC', 'ms'].map((name) => [name, 1000] as const),
  ...['microseconds', 'K_USEC', 'us'].map((name) => [name, 1e6] as const),
]);

const duration: Handler = ({ name, args: [count] }) =>
  count && newObject('duration', { count, perSecond: number(PER_SECOND.get(name)!) }).cell.value;

const sleepFor: Handler = (call) => {
  const [given] = call.args;
  const perSecond = numberIn(member(given, 'perSecond'));
  if (perSecond) return emitWait(call, member(given, 'count'), perSecond);
  // The lexer keeps a literal such as `120ms` as one number, which has no value.
  const written = call.expression?.kind === 'call' ? call.expression.args[0] : undefined;
  const [, count, unit] =
    /^(\d+)([mu]?s)$/.exec(written?.kind === 'number' ? written.text : '') ?? [];
  if (!unit) return PASS;
  return emitWait(call, number(Number(count)), PER_SECOND.get(unit)!);
};

export const durations: Library = {
  name: 'durations',
  mentions: /\b(?:sleep_for|k_sleep|k_busy_wait)\b/,
  calls: { k_busy_wait: (call) => emitWait(call, call.args[0], 1e6) },
  patterns: [
    [/^(?:\*::)?(?:(?:milli|micro)?seconds|K_(?:SECONDS|MSEC|USEC))$/, duration],
    [/^(?:\*::)?(?:sleep_for|k_sleep)$/, sleepFor],
  ],
};
