// Takes a program's own functions for commands and data at their word. It is tried where their
// bodies lead to no bytes, because they end in registers, DMA or a library that is not known.
import { bytesOf, type Datum } from '../../bus/events';
import { mayWaitLong, senderKindOf, guessFromName } from '../../bus/name-guesses';
import { wordsOf } from '../../bus/pin-names';
import { datumOf } from '../inspect';
import {
  type Handler,
  type Invocation,
  type Library,
  type Machine,
  PASS,
} from '../machine/machine';
import { isScalar, type Value } from '../machine/values';
import type { FunctionDefinition } from '../syntax/ast';
import { calledBy, definitionsIn } from './definitions';
import { guessGivenPin, PIN_SET_UP, PIN_WRITER } from './guessed-pins';
import { followsDataCommand, pointsToIntegers } from './guesses-from-names';
import { busWord, bufferAt, sendAs } from './wires';

/** What a parameter is for. One that chooses between command and data, or waits, is `unclear`. */
type Role = 'value' | 'buffer' | 'count' | 'aside' | 'unclear';

const ROLE_WORDS: [Role, RegExp][] = [
  ['unclear', /^(?:dc|rs|is|type|mode|flag|delay|wait|ms)$/],
  ['count', /^(?:len|length|size|sz|count|cnt|num|nr|n|nbytes|l)$/],
  [
    'aside',
    /^(?:h?spi\w*|pio|sm|bus|dev\w*|handle|ctx|self|lcd|disp\w*|port|slave|cs|last|keep|end|timeout)$/,
  ],
];
const PAYLOAD_WORD = /^(?:cmd|command|reg|index|dat|data|byte|val|value|params?|buff?|buffer)$/;

function roleOf(
  { name, type }: FunctionDefinition['type']['parameters'][number],
  given: Value,
): Role {
  const words = wordsOf(name);
  const named = ROLE_WORDS.find(([, pattern]) => words.some((word) => pattern.test(word)))?.[0];
  const isPayload = words.some((word) => PAYLOAD_WORD.test(word));
  if (type.kind === 'pointer' || type.kind === 'array') {
    return pointsToIntegers(given) || isPayload ? 'buffer' : 'aside';
  }
  if (!isScalar(given)) return 'aside';
  if (type.kind === 'named' && /bool/i.test(type.name))
    return named === 'aside' ? named : 'unclear';
  return named === 'aside' && isPayload ? 'value' : (named ?? 'value');
}

/** A parameter of 16 bits holds one byte on a parallel bus, and two where the body splits it. */
function valueBytes(call: Invocation, definition: FunctionDefinition, value: Value): Datum[] {
  const tokens = definition.tokens();
  const isSplit = tokens.some(
    ({ text }, index) => text === '>>' && tokens[index + 1]?.text === '8',
  );
  const guessed = guessFromName(call.name);
  if (guessed?.does === 'data' && (guessed.width === 2 || isSplit))
    return bytesOf(datumOf(value, call.at), 2);
  return [busWord(call, value)];
}

/** Undefined if the parameters do not tell what is sent. */
function bytesSent(call: Invocation, definition: FunctionDefinition): Datum[] | undefined {
  const { parameters, isVariadic } = definition.type;
  const roles = call.args.map(
    (given, index) => parameters[index] && roleOf(parameters[index], given),
  );
  if (isVariadic || roles.includes('unclear')) return undefined;
  const having = (role: Role): Value[] => call.args.filter((_, index) => roles[index] === role);
  const [values, buffers, counts] = [having('value'), having('buffer'), having('count')];
  const mostValues = senderKindOf(call.name) === 'command' && buffers.length === 0 ? 2 : 1;
  if (buffers.length !== counts.length || values.length > mostValues) return undefined;
  return [
    ...values.flatMap((value) => valueBytes(call, definition, value)),
    ...buffers.flatMap((buffer, index) => bufferAt(call, buffer, counts[index])),
  ];
}

/** Only a sender that calls no other is replaced, so that as much as possible is still run. */
function innermost(
  call: Invocation,
  isSender: (name: string) => boolean,
): FunctionDefinition | undefined {
  const definitions = definitionsIn(call.machine);
  const definition = definitions
    .get(call.name)
    ?.find(({ type }) => type.parameters.length >= call.args.length);
  const callsAnother =
    definition && calledBy(definition).some((name) => isSender(name) && definitions.has(name));
  return callsAnother ? undefined : definition;
}

function noteGuess(call: Invocation, definition: FunctionDefinition): undefined {
  const text = `The body of \`${call.name}()\` could not be followed, so what it sends is taken from its name.`;
  call.machine.emit({ kind: 'guess', text, call });
  if (calledBy(definition).some(mayWaitLong))
    call.machine.emit({ kind: 'unknown', why: `\`${call.name}()\` may also wait.`, call });
  return undefined;
}

const send: Handler = (call) => {
  const kind = senderKindOf(call.name);
  // A command often goes out through a function that is named for data.
  const isInner = (name: string): boolean => [kind, 'command'].includes(senderKindOf(name));
  const definition = kind && innermost(call, isInner);
  const bytes = definition && bytesSent(call, definition);
  if (!bytes) return PASS;

  // Unless it takes the parameters too, code that is still run may send them.
  const takesParameters =
    bytes.length > 1 || call.args.some(pointsToIntegers) || call.args.length > 2;
  sendAs(call, kind === 'command' && takesParameters ? 'write' : kind, bytes);
  return noteGuess(call, definition);
};

const putsOnBus = (name: string): boolean =>
  ['send', 'transfer'].includes(guessFromName(name)?.does ?? '') && !PIN_WRITER.test(name);

/** `lcd_write8(byte)` or `spi_put(buffer, length)`, whose caller has driven D/C. */
const put: Handler = (call) => {
  if (!putsOnBus(call.name) || !followsDataCommand(call)) return PASS;
  const definition = innermost(call, (name) => putsOnBus(name) || senderKindOf(name) !== undefined);
  const bytes = definition && bytesSent(call, definition);
  if (!bytes || call.args.length === 0) return PASS;
  // How a wider word is put on the bus is not known.
  const sent = /16|24|32/.test(wordsOf(call.name).at(-1)!) ? [{ at: call.at }] : bytes;
  if (sent.length > 0) call.machine.emit({ kind: 'bytes', bytes: sent, call });
  return noteGuess(call, definition);
};

/** `gpio_write(port, LCD_RST, 0)`, whose body works on registers. */
const drivePin: Handler = (call) =>
  !PIN_SET_UP.test(call.name) && guessGivenPin(call) ? undefined : PASS;

export const definesSenders = (machine: Machine): boolean =>
  [...definitionsIn(machine).keys()].some((name) => senderKindOf(name) === 'command');

export const sendersByName: Library = {
  name: "the program's own functions, by their names",
  overrides: [
    [/cmd|comm|reg|index|dat|param/i, send],
    [PIN_WRITER, drivePin],
    [/writ|send|trans|xfer|tx|put|out/i, put],
  ],
};
