// The mipi_dbi helpers, and the SPI calls with which other drivers reach a panel's registers.
import { DCS } from '../../../../model/dcs';
import { known } from '../../../bus/events';
import {
  byteDatum,
  datumOf,
  elementsOf,
  isSet,
  member,
  number,
  numberIn,
  outcomeOf,
  setMember,
} from '../../inspect';
import { PASS, type Handler, type Invocation, type Library } from '../../machine/machine';
import type { Value } from '../../machine/values';
import { asBytes, countedBytes } from '../writes';
import { noteMode } from './drm';
import { followsDataCommand } from '../guesses-from-names';
import { bufferAt, transfer } from '../wires';
import { keep, kept, KERNEL_INCLUDES, KERNEL_MENTIONS } from './state';

const library = 'mipi_dbi';

function pause(call: Invocation, least: number, most = least): void {
  const scale = least % 1000 === 0 ? 1000 : 1;
  const [time, upTo] = [known(least / scale, call.at), known(most / scale, call.at)];
  call.machine.emit({ kind: 'wait', time, upTo, perSecond: 1e6 / scale, call, library });
}

/** The pin is driven to 0 and then to 1, which releases it. */
function hardReset(call: Invocation, dbi: Value | undefined): boolean {
  if (!isSet(member(dbi, 'reset'))) return false;
  call.machine.emit({ kind: 'reset', on: false, call, library });
  pause(call, 20, 1000);
  call.machine.emit({ kind: 'reset', on: true, call, library });
  pause(call, 120_000);
  return true;
}

function switchSupplies(call: Invocation, device: Value | undefined, on: boolean): void {
  if (isSet(member(device, 'regulator'))) call.machine.emit({ kind: 'power', on, call, library });
}

const powerOn: Handler = (call) => {
  const [device] = call.args;
  switchSupplies(call, device, true);
  const hasPin = hardReset(call, member(device, 'dbi'));
  call.machine.emit({
    kind: 'bytes',
    as: 'write',
    bytes: [known(DCS.softReset, call.at)],
    call,
    library,
  });
  if (hasPin) pause(call, 5000, 20_000);
  else pause(call, 120_000);
};

function switchBacklight(call: Invocation, on: boolean): void {
  if (isSet(member(kept(call.machine, 'dbi'), 'backlight')))
    call.machine.emit({ kind: 'backlight', on, call, library });
}

const initDevice: Handler = (call) => {
  const { machine, args } = call;
  const [device, funcs] = args;
  const withFormats = call.name.endsWith('formats');
  keep(machine, 'dbi', device);
  keep(machine, 'pipeFuncs', funcs);
  noteMode(call, args[withFormats ? 4 : 2]);
  setMember(machine, device, 'rotation', args[withFormats ? 5 : 3] ?? number(0));
};

function sendOnSpi(call: Invocation, buffer: Value | undefined, length: Value | undefined): void {
  transfer(call, 'SPI', bufferAt(call, buffer, length));
}

/** A D/C pin says which bytes are commands, and words of nine bits say so by themselves. */
function sendWords(call: Invocation, transfers: Value[]): ReturnType<Handler> {
  for (const transfer of transfers) {
    const bits =
      numberIn(member(transfer, 'bits_per_word')) ||
      numberIn(member(call.args[0], 'bits_per_word'));
    const length = numberIn(member(transfer, 'len'));
    if (bits !== 9 && followsDataCommand(call)) {
      sendOnSpi(call, member(transfer, 'tx_buf'), member(transfer, 'len'));
      continue;
    }
    const words =
      bits === 9 && length ? elementsOf(member(transfer, 'tx_buf'), length / 2) : undefined;
    if (isSet(member(transfer, 'rx_buf'))) return PASS;
    if (!words) return PASS;
    call.machine.emit({
      kind: 'bytes',
      hasNineBits: true,
      bytes: words.map((word) => datumOf(word, call.at)),
      call,
    });
  }
  return undefined;
}

const notFramed: Handler = (call) => {
  const why = `\`${call.name}()\` writes in a form of the panel's own, which is not read as commands.`;
  call.machine.emit({ kind: 'unknown', why, maySend: true, call });
  outcomeOf(call);
};

export const dbi: Library = {
  name: 'the MIPI DBI helpers',
  includes: KERNEL_INCLUDES,
  mentions: KERNEL_MENTIONS,
  header: `
#define DRM_MIPI_DBI_SIMPLE_DISPLAY_PIPE_FUNCS(start) .enable = (start), .disable = mipi_dbi_pipe_disable
`,
  calls: {
    mipi_dbi_command: (call) =>
      call.machine.emit({
        kind: 'bytes',
        as: 'write',
        bytes: asBytes(call, call.args.slice(1)),
        call,
      }),
    mipi_dbi_command_read: (call) => void outcomeOf(call),
    mipi_dbi_hw_reset: (call) => void hardReset(call, call.args[0]),
    mipi_dbi_poweron_reset: powerOn,
    mipi_dbi_poweron_conditional_reset: powerOn,
    mipi_dbi_dev_init: initDevice,
    mipi_dbi_dev_init_with_formats: initDevice,
    mipi_dbi_spi_init: () => 0,
    mipi_dbi_enable_flush: (call) => switchBacklight(call, true),
    mipi_dbi_pipe_disable: (call) => {
      switchBacklight(call, false);
      switchSupplies(call, kept(call.machine, 'dbi'), false);
    },
    drm_to_mipi_dbi_dev: ({ machine }) => kept(machine, 'dbi') ?? PASS,
    spi_message_init: ({ machine, args }) => setMember(machine, args[0], '(count)', number(0)),
    spi_message_add_tail: ({ machine, args: [transfer, message] }) => {
      const count = numberIn(member(message, '(count)')) ?? 0;
      setMember(machine, message, `(transfer ${count})`, transfer ?? number(0));
      setMember(machine, message, '(count)', number(count + 1));
    },
    spi_write: (call) =>
      followsDataCommand(call) ? sendOnSpi(call, call.args[1], call.args[2]) : PASS,
    spi_sync: (call) => {
      const [, message] = call.args;
      const length = numberIn(member(message, '(count)'));
      if (!length) return PASS;
      return sendWords(
        call,
        Array.from({ length }, (_, index) => member(message, `(transfer ${index})`)!),
      );
    },
    spi_sync_transfer: (call) => {
      const transfers = elementsOf(call.args[1], numberIn(call.args[2]));
      return transfers ? sendWords(call, transfers) : PASS;
    },
  },
  patterns: [
    [
      /^mipi_dbi_command_(?:stack)?buf$/,
      (call) => {
        const [, command, data, count] = call.args;
        const bytes = [byteDatum(call, command), ...countedBytes(call, data, count, command)];
        call.machine.emit({ kind: 'bytes', as: 'write', bytes, call });
      },
    ],
    [
      /^(?:dm_spi_xfer|dm_i2c_(?:reg_)?write|spi_(?:sync\w*|write\w*)|regmap_(?:\w+_)?(?:write|\w+_bits)|i2c_(?:smbus_write\w*|transfer|master_send))$/,
      notFramed,
    ],
    [/^(?:dm_)?spi_(?:claim_bus|release_bus)$/, () => 0],
    [/^(?:regmap_read|i2c_smbus_read\w*|spi_read)$/, outcomeOf],
  ],
};
