// esp_lcd's panel IO: the bus on which commands go out, and the commands that a program sends
// itself.
import type { BusEvent, Datum } from '../../../bus/events';
import { takesPixels } from '../../../bus/steps';
import {
  byteDatum,
  datumOf,
  isSet,
  member,
  newObject,
  numberIn,
  setMember,
  storeThrough,
  structOf,
} from '../../inspect';
import type { Handler, Invocation } from '../../machine/machine';
import { targetOf } from '../../machine/memory';
import { number, pointerTo, type StructValue, type Value } from '../../machine/values';
import { linkEvent } from '../sdk/figures';
import { emitAll } from '../wires';
import { countedBytes } from '../writes';

export interface Io {
  /** QSPI counts as `parallel`: the limits of SPI are not its own. */
  bus: 'spi' | 'parallel' | 'dsi' | 'i2c';
  /**
   * What it says of the link, once a panel turns out to be on it. Touch controllers have one too.
   */
  facts: BusEvent[];
  commandBits?: number;
}

const QSPI_COMMAND_BITS = 32;

const ios = new WeakMap<StructValue, Io>();

export function ioOf(handle: Value | undefined): Io | undefined {
  const struct = structOf(handle);
  return struct && ios.get(struct);
}

export function newIo(io: Io): Value {
  const handle = newObject('esp_lcd_panel_io_t');
  ios.set(structOf(handle)!, io);
  return handle;
}

/**
 * Stores a new handle through the last argument, which may come from a caller that is not at hand.
 */
export function handBack({ machine, args }: Invocation, handle: Value): void {
  const pointer = args.at(-1);
  storeThrough(
    machine,
    pointer?.kind === 'unknown' ? pointerTo(targetOf(pointer)) : pointer,
    handle,
  );
}

export function spiFacts(call: Invocation, rate: Value | undefined): BusEvent[] {
  const link = linkEvent('spi', call.at);
  return isSet(rate) ? [link, { kind: 'clock', rate: datumOf(rate, call.at), call }] : [link];
}

function describeIo(call: Invocation, kind: string): Io {
  const config = call.args.at(-2);
  const commandBits = numberIn(member(config, 'lcd_cmd_bits'));
  if (kind.startsWith('i2c')) return { bus: 'i2c', facts: [] };
  if (kind === 'dbi') return { bus: 'dsi', facts: [linkEvent('dsi', call.at)] };
  if (kind === '3wire_spi') return { bus: 'spi', facts: spiFacts(call, undefined) };
  const isWide = ['quad_mode', 'octal_mode'].some((flag) =>
    numberIn(member(config, `flags.${flag}`)),
  );
  if (kind === 'spi' && !isWide && commandBits !== QSPI_COMMAND_BITS)
    return { bus: 'spi', facts: spiFacts(call, member(config, 'pclk_hz')), commandBits };
  return { bus: 'parallel', facts: [linkEvent('parallel', call.at)], commandBits };
}

export const makeIo: Handler = (call, [, kind]) => handBack(call, newIo(describeIo(call, kind!)));

export function announce(call: Invocation, handle: Value | undefined): void {
  const io = ioOf(handle);
  if (!io || isSet(member(handle, 'isAnnounced'))) return;
  setMember(call.machine, handle, 'isAnnounced', number(1));
  emitAll(call, io.facts);
}

/** On QSPI the command lies between an opcode and a zero byte. Any other wide command is no DCS. */
function commandByte(call: Invocation, command: Value | undefined): Datum {
  const value = numberIn(command);
  if (value === undefined || value <= 0xff) return byteDatum(call, command);
  const isFramed = value >>> 24 !== 0 && (value & 0x00ff00ff) === 0;
  return { value: isFramed ? (value >> 8) & 0xff : undefined, at: datumOf(command, call.at).at };
}

/** Drivers for 16-bit modules send parameters by the call for colours, which does not widen them. */
const MOST_PARAMETERS_AS_COLOUR = 64;

function isPicture(call: Invocation): boolean {
  const [, command, , count] = call.args;
  const isShort = (numberIn(count) ?? Infinity) <= MOST_PARAMETERS_AS_COLOUR;
  return !isShort || takesPixels(commandByte(call, command).value);
}

/** A negative command is none: the bytes go on from the command before. */
export function transmit(call: Invocation, isForColours: boolean): void {
  const [handle, command, data, count] = call.args;
  const io = ioOf(handle);
  if (io?.bus === 'i2c') return;
  announce(call, handle);
  const hasParameters = isSet(data) && !(isForColours && isPicture(call));
  const parameters = hasParameters ? countedBytes(call, data, count, command) : [];
  const via = io?.bus === 'dsi' ? 'dcs' : undefined;
  const value = numberIn(command) ?? 0;
  if (value < 0 && io?.commandBits !== QSPI_COMMAND_BITS) {
    if (parameters.length > 0)
      call.machine.emit({ kind: 'bytes', as: 'data', bytes: parameters, call });
    return;
  }
  call.machine.emit({
    kind: 'bytes',
    as: 'write',
    bytes: [commandByte(call, command), ...parameters],
    via,
    call,
  });
}
