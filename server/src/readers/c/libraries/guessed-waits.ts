// How long a call waits whose body is not at hand, or only counts or polls.
import type { GuessedWait } from '../../bus/wait-names';
import { emitWait, namesOf, numberIn } from '../inspect';
import type { Invocation } from '../machine/machine';
import { isScalar, number, type Value } from '../machine/values';

/** No start-up waits ten seconds. Such a number with no unit counts rounds, cycles or µs. */
const MOST_PLAIN_MILLISECONDS = 10_000;
/** A second number up to this is a timer's index or a flag, and one from that on is a clock. */
const MOST_INDEX = 3;
const LEAST_CLOCK = 1e6;

function isClock(given: Value, index: number): boolean {
  const isNamedSo = namesOf(given).some((name) => /clk|clock|hz|freq/i.test(name));
  return index > 0 && (isNamedSo || (numberIn(given) ?? 0) >= LEAST_CLOCK);
}

/** Undefined if several of the arguments could be it. */
function timeAmong(args: Value[]): Value | undefined {
  const scalars = args.filter((given, index) => isScalar(given) && !isClock(given, index));
  const numbers = scalars.filter(({ kind }) => kind === 'number');
  if (numbers.length < 2) return scalars.at(-1);
  const [time, rival] = numbers.filter((given) => numberIn(given)! > MOST_INDEX);
  return rival ? undefined : time;
}

/** False if the name and the arguments do not tell the time. */
export function emitGuessedWait(call: Invocation, { perSecond, stated }: GuessedWait): boolean {
  if (call.args.length === 0 && stated === 'amount') {
    emitWait(call, number(1), perSecond);
    return true;
  }
  const time = timeAmong(call.args);
  if (!time || (stated === 'none' && (numberIn(time) ?? 0) >= MOST_PLAIN_MILLISECONDS))
    return false;
  emitWait(call, time, perSecond);
  return true;
}
