// The Arduino core and its SPI library.
import { bytesOf } from '../../bus/events';
import {
  byteDatum,
  datumOf,
  emitWait,
  member,
  newObject,
  numberIn,
  outcomeOf,
  setMember,
} from '../inspect';
import { type Handler, type Invocation, type Library, PASS } from '../machine/machine';
import { nameOfPart } from '../machine/memory';
import { bufferAt, classesOf, drive, harmless, reads, setClock, transfer, watches } from './wires';

const header = `
#define PROGMEM
#define F(text) text
#define pgm_read_byte(address) (*(const uint8_t *)(address))
#define pgm_read_byte_near(address) (*(const uint8_t *)(address))
#define pgm_read_word(address) (*(address))
#define _BV(bit) (1 << (bit))
#define lowByte(word) ((uint8_t)(word))
#define highByte(word) ((uint8_t)((word) >> 8))
#define bitRead(value, bit) (((value) >> (bit)) & 1)
#define bitSet(value, bit) ((value) |= 1UL << (bit))
#define bitClear(value, bit) ((value) &= ~(1UL << (bit)))
#define bitWrite(value, bit, level) ((level) ? bitSet(value, bit) : bitClear(value, bit))
#define SPI_HAS_TRANSACTION 1
#define ARDUINO 10819
typedef uint8_t byte;
typedef bool boolean;
`;

const CONSTANTS = new Map([
  ['LOW', 0],
  ['HIGH', 1],
  ['LSBFIRST', 0],
  ['MSBFIRST', 1],
]);

const constant = (name: string): number | undefined =>
  /^B[01]{1,8}$/.test(name) ? parseInt(name.slice(1), 2) : CONSTANTS.get(name);

/** Undefined if the call is on no SPI object. */
function busOf({ self, expression }: Invocation): string | undefined {
  const callee = expression?.kind === 'call' ? expression.callee : undefined;
  // A reference that a caller has set has no name but the one that it is used by.
  const written = callee?.kind === 'member' ? callee.object.last.text : '';
  const name = (self && nameOfPart(self)) || written;
  const isSpi = classesOf(self).includes('SPIClass') || /spi/i.test(name);
  return isSpi ? name : undefined;
}

function onSpi(act: (call: Invocation, bus: string) => ReturnType<Handler>): Handler {
  return (call) => {
    const bus = busOf(call);
    return bus === undefined ? PASS : act(call, bus);
  };
}

const send = onSpi((call, bus) => {
  const [first] = call.args;
  const width = Number(/\d+$/.exec(call.name)?.[0] ?? 8) / 8;
  if (call.args.length > 1) transfer(call, bus, bufferAt(call, first, call.args.at(-1)));
  else
    transfer(
      call,
      bus,
      width === 1 ? [byteDatum(call, first)] : bytesOf(datumOf(first, call.at), width),
    );
  return outcomeOf({ ...call, args: [] });
});

const shiftOut: Handler = (call) => {
  const [, , order, byte] = call.args;
  transfer(call, 'shiftOut', [numberIn(order) === 1 ? byteDatum(call, byte) : { at: call.at }]);
};

export const arduino: Library = {
  name: 'Arduino',
  includes: /^(?:Arduino|SPI|WProgram|(?:avr\/)?pgmspace)\.h$/,
  mentions: /\b(?:digitalWrite|pinMode|pgm_read_byte|PROGMEM)\b|\bvoid\s+setup\s*\(/,
  systemHeaders:
    /^(?:(?:Arduino|SPI|Wire|Print|WiFi|pins_arduino|wiring_private|pgmspace)\.h|avr\/.*)$/,
  header,
  constant,
  calls: {
    'digitalWrite': (call) => drive(call, call.args[0], call.args[1]),
    'digitalWriteFast': (call) => drive(call, call.args[0], call.args[1]),
    'analogWrite': (call) => drive(call, call.args[0], call.args[1]),
    'delay': (call) => emitWait(call, call.args[0], 1000),
    'delayMicroseconds': (call) => emitWait(call, call.args[0], 1e6),
    shiftOut,
    'SPISettings': ({ args }) => newObject('SPISettings', { clock: args[0] }).cell.value,
    'SPISettings::SPISettings': ({ machine, self, args }) =>
      args[0] && setMember(machine, self, 'clock', args[0]),
    '*::beginTransaction': onSpi((call, bus) => setClock(call, bus, member(call.args[0], 'clock'))),
    '*::setFrequency': onSpi((call, bus) => setClock(call, bus, call.args[0])),
  },
  patterns: [
    [/^\*::(?:(?:transfer|write)(?:16|32)?|(?:transfer|write)Bytes)$/, send],
    [/^\*::(?:begin|end|endTransaction|set[A-Z]\w+|usingInterrupt)$/, onSpi(() => 0)],
    [/^(?:millis|micros|digitalRead)$/, watches],
    [/^(?:analogRead|random|digitalPinTo\w+|port(?:Output|Input|Mode)Register)$/, reads],
    [
      /^(?:(?:USB)?Serial\w*::\w+|Wire1?::\w+|pinMode|yield|ledc[A-Z]\w+|(?:no)?[iI]nterrupts|attachInterrupt|randomSeed)$/,
      harmless,
    ],
  ],
};
