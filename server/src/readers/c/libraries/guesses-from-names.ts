// What a call does whose body is not at hand, or only counts or polls, going by its name.
import { dcsByOpcode } from '../../../model/dcs';
import { bytesOf, type Datum } from '../../bus/events';
import { asksBus, type Guessed, guessFromName, seemsHarmless } from '../../bus/name-guesses';
import { namesOtherDevice, isPanelWord, roleOfPin, wordsOf } from '../../bus/pin-names';
import { guessWait } from '../../bus/wait-names';
import { stemOf } from '../../places';
import { byteDatum, datumOf, namesOf, numberIn, outcomeOf } from '../inspect';
import { type Program, type Handler, type Invocation, PASS } from '../machine/machine';
import { isScalar, type Value } from '../machine/values';
import { calledBy, definitionsIn } from './definitions';
import { guessPin } from './guessed-pins';
import { emitGuessedWait } from './guessed-waits';
import { busWord, bufferAt, sendAs, transfer } from './wires';

/** Where the program has just driven D/C itself, that says more than a function's name. */
export function followsDataCommand({ machine: { events }, name }: Invocation): boolean {
  const last = events
    .slice(-8)
    .findLast(
      (event) =>
        event.kind === 'bytes' ||
        (event.kind === 'pin' && roleOfPin(event.pin.names)?.role === 'dc'),
    );
  return last?.kind === 'bytes' ? !last.as && last.call.name === name : last !== undefined;
}

/** How far back the last change of D/C is looked for. */
const MOST_LOOKED_BACK = 400;

function isCommandSelected({ machine: { events } }: Invocation): boolean {
  const last = events
    .slice(-MOST_LOOKED_BACK)
    .findLast((event) => event.kind === 'pin' && roleOfPin(event.pin.names)?.role === 'dc');
  return last?.kind === 'pin' && last.level.value === 0;
}

const isNamed = (value: Value, pattern: RegExp): boolean =>
  namesOf(value).some((name) => pattern.test(name));

const isNull = (value: Value | undefined): boolean =>
  value !== undefined && isNamed(value, /^(?:(?:RT_)?NULL|nullptr)$/);

/** The numbers among the arguments that are sent, leaving out handles and flags. */
function sentNumbers(given: Value[], takesSeveral: boolean): Value[] {
  const end = given.findIndex(isNull);
  const scalars = given
    .slice(0, end < 0 ? undefined : end)
    .filter((one) => isScalar(one) && !isNamed(one, /^(?:true|false)$/));
  const numbers = scalars.filter(({ kind }) => kind === 'number');
  const unknowns = scalars.filter((one) => one.kind === 'unknown');
  const isHandle = (one: Value): boolean =>
    one === given[0] || isNamed(one, /spi|handle|port|flag/i);
  if (numbers.length === 0)
    return scalars.filter((one) => !isHandle(one) || given.length === 1).slice(-1);
  if (takesSeveral) return unknowns.every(isHandle) ? numbers : scalars;
  const payload = scalars.filter((one) => isNamed(one, /^_?(?:dat|byte|val|cmd|command|reg)/));
  if (payload.length === 1) return payload;
  // What says where a byte goes stands before it.
  return scalars.filter((one) => one.kind === 'number' || !isHandle(one)).slice(-1);
}

/** In ST's DSI drivers, a length of 0 beside an element of a table means one parameter. */
function mayBeShortWrite(
  command: Value | undefined,
  buffer: Value | undefined,
  count: Value | undefined,
): boolean {
  const isInTable = buffer?.kind === 'pointer' && (buffer.cell.index ?? 0) > 0;
  const isLiteralZero = count?.kind === 'number' && count.value === 0 && !count.element;
  const takesNone = dcsByOpcode(numberIn(command) ?? -1)?.parameters?.length === 0;
  return isInTable && isLiteralZero && count.written?.kind === 'number' && !takesNone;
}

export const pointsToIntegers = (value: Value | undefined): boolean =>
  value?.kind === 'pointer' && value.cell.type.kind === 'integer';

/** Before a buffer there is one command. A 0 or 1 beside it is a flag or a channel. */
function withoutFlags(numbers: Value[]): Value[] {
  const others = numbers.filter((given) => (numberIn(given) ?? 2) > 1);
  return others.length === 1 ? others : numbers;
}

function bytesGiven(call: Invocation, guessed: Guessed): Datum[] {
  const { args, at } = call;
  const isCommand = guessed.does === 'command';
  // LVGL's callbacks take the command in a buffer too, before that of the parameters.
  const [first, count, ...rest] = args.slice(-4);
  if (isCommand && rest.length === 2 && pointsToIntegers(first) && numberIn(count) === 1)
    return [...bufferAt(call, first, count), ...bufferAt(call, rest[0], rest[1])];
  // `spi_transmit(length, buffer)`
  if (!isCommand && args.length >= 2 && pointsToIntegers(args.at(-1)))
    return bufferAt(call, args.at(-1), args.at(-2));
  // `spi_transfer(handle, sent, received, length)`
  const [sent, received, length] = args.slice(-3);
  const isExchange = pointsToIntegers(sent) && (pointsToIntegers(received) || isNull(received));
  if (!isCommand && isExchange && length) return bufferAt(call, sent, length);
  const pointer = args.findLastIndex(
    (given, index) =>
      given.kind === 'pointer' &&
      isScalar(given.cell.value) &&
      index < args.length - 1 &&
      (index > 0 || given.cell.type.kind !== 'record'),
  );
  const buffer = pointer < 0 ? [] : bufferAt(call, args[pointer], args[pointer + 1]);
  if (pointer >= 0 && !isCommand) return buffer;
  const before = args.slice(0, pointer < 0 ? undefined : pointer);
  const listed = sentNumbers(before, isCommand);
  const numbers = pointer < 0 ? listed : withoutFlags(listed);
  if (isCommand && mayBeShortWrite(numbers[0], args[pointer], args[pointer + 1]))
    buffer.push({ at });
  const isWide = (given: Value): boolean =>
    ('width' in guessed && guessed.width === 2) || (numberIn(given) ?? 0) > 0xff;
  if (isCommand && numbers[0] && isWide(numbers[0])) {
    const [address, ...words] = numbers.map((given) => busWord(call, given));
    return [{ ...address!, value: undefined }, ...words, ...buffer];
  }
  return [
    ...numbers.flatMap((given) =>
      isWide(given) ? bytesOf(datumOf(given, at), 2) : [byteDatum(call, given)],
    ),
    ...buffer,
  ];
}

/** Whether it is a callback, or its own name or its caller's is a panel's. */
function isForPanel({ name, self, caller }: Invocation): boolean {
  return self !== undefined || wordsOf(`${name} ${caller?.name ?? ''}`).some(isPanelWord);
}

/** A command, then a buffer or NULL, then its length. */
function isShapedLikeWrite({ args }: Invocation): boolean {
  const [command, buffer, count] = args
    .slice(-3)
    .map((given) => (isNull(given) ? 'pointer' : given.kind));
  return (
    command === 'number' &&
    buffer === 'pointer' &&
    count === 'number' &&
    (numberIn(args.at(-3)) ?? 0) <= 0xff
  );
}

function guessBytes(call: Invocation, byName: Guessed): boolean {
  const isFramed = followsDataCommand(call);
  if (!isFramed && namesOtherDevice(stemOf(call.at.source))) return false;
  const isWrite =
    byName.does === 'send' && !isFramed && isShapedLikeWrite(call) && isForPanel(call);
  const guessed: Guessed = isWrite ? { does: 'command', width: 1 } : byName;
  if (guessed.does === 'send' && !isFramed) return false;
  const bytes = bytesGiven(call, guessed);
  const isPadded = bytes[0]?.value === 0;
  // Several bytes from D/C low on are one command: the function then raises D/C by itself.
  const isWhole =
    guessed.does !== 'data' && bytes.length > 1 && !isPadded && isCommandSelected(call);
  if (isWhole) sendAs(call, 'write', bytes);
  else if (guessed.does === 'transfer' || isFramed) transfer(call, 'SPI', bytes);
  else if (guessed.does === 'data') sendAs(call, 'data', bytes);
  else sendAs(call, bytes.length > 1 ? 'write' : 'command', bytes);
  return bytes.length > 0;
}

function guessAction(call: Invocation): boolean {
  const guessed = guessFromName(call.name);
  if (guessed?.does === 'wait') return emitGuessedWait(call, guessed);
  return guessed !== undefined && call.args.length > 0 && guessBytes(call, guessed);
}

export function guess(call: Invocation): ReturnType<Handler> {
  if (seemsHarmless(call.name)) return 0;
  if (asksBus(call.name)) return outcomeOf(call);
  if (!guessPin(call) && !guessAction(call)) return PASS;
  const text = `What \`${call.name}()\` does is taken from its name.`;
  call.machine.emit({ kind: 'guess', text, call });
  return 0;
}

/** A function that watches a tick counter waits in milliseconds, as those of all SDKs count. */
function watchesTicks({ machine, name }: Invocation): boolean {
  const definitions = definitionsIn(machine).get(name) ?? [];
  return definitions
    .flatMap(calledBy)
    .some((called) => /^(?:HAL_|BSP_)?GetTick$|^millis$/.test(called));
}

/** `system_delay(uint32_t delay_ms)` has its unit in the name of its parameter. */
function takesMilliseconds({ machine, name }: Invocation): boolean {
  const parameter = definitionsIn(machine).get(name)?.[0]?.type.parameters.at(-1);
  return wordsOf(parameter?.name ?? '').some((word) => /^(?:ms|msecs?|millis\w*)$/.test(word));
}

/** The waits whose bodies have turned out to do nothing but count or poll. */
const silentWaits = new WeakMap<Program, Set<string>>();

/** Such a body takes long to run, and would show nothing new. */
export const guessAgain: Handler = (call) =>
  silentWaits.get(call.machine.program)?.has(call.name) ? guess(call) : PASS;

function guessSilentWait(call: Invocation): ReturnType<Handler> {
  const { program } = call.machine;
  const waits = call.args.length === 0 || (numberIn(call.args.at(-1)) ?? 0) > 0;
  if (waits && guessWait(call.name))
    silentWaits.set(program, (silentWaits.get(program) ?? new Set<string>()).add(call.name));
  return guess(call);
}

/** A loop that only counts takes a time that is not known, unless its name gives the unit. */
export const guessSilent: Handler = (call) => {
  // Its body shows that it had nothing to send, and its name says no more.
  if (guessFromName(call.name)?.does === 'send' && isShapedLikeWrite(call)) return PASS;
  const words = wordsOf(call.name);
  if (!words.some((word) => /delay|wait/.test(word)) || seemsHarmless(call.name))
    return guess(call);
  const hasUnit = (guessWait(call.name)?.stated ?? 'none') !== 'none';
  const guessed =
    hasUnit || watchesTicks(call) || takesMilliseconds(call) ? guessSilentWait(call) : PASS;
  if (guessed !== PASS) return guessed;
  if (call.args.length > 0 && numberIn(call.args.at(-1)) === 0) return 0;
  const why = `How long \`${call.name}()\` waits is not known.`;
  return call.machine.emit({ kind: 'unknown', why, call });
};
