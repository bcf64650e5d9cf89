// ESP-IDF's plain drivers: gpio, spi_master, ledc, and its macros for errors and logs.
import type { Datum } from '../../bus/events';
import {
  byteDatum,
  datumOf,
  emitWait,
  isSet,
  member,
  newObject,
  numberIn,
  storeThrough,
  structOf,
} from '../inspect';
import type { Handler, Invocation, Library, Machine } from '../machine/machine';
import type { Value } from '../machine/values';
import { allocate, product } from './standard';
import { sendAs, bufferAt, drive, harmless, idOf, setClock, transfer, watches } from './wires';

const header = `
#define ESP_ERROR_CHECK(call) ((void)(call))
#define ESP_ERROR_CHECK_WITHOUT_ABORT(call) (call)
#define ESP_RETURN_ON_ERROR(call, ...) ((void)(call))
#define ESP_GOTO_ON_ERROR(call, ...) ((void)(call))
#define ESP_RETURN_ON_FALSE(condition, ...) ((void)(condition))
#define ESP_GOTO_ON_FALSE(condition, ...) ((void)(condition))
#define ESP_LOGE(...) 0
#define ESP_LOGW(...) 0
#define ESP_LOGI(...) 0
#define ESP_LOGD(...) 0
#define ESP_LOGV(...) 0
#define BIT(n) (1UL << (n))
#define BIT64(n) (1ULL << (n))
#define DRAM_ATTR
#define IRAM_ATTR
#define DMA_ATTR
#define WORD_ALIGNED_ATTR
typedef struct {
  uint32_t flags; uint16_t cmd; uint64_t addr; size_t length; size_t rxlength; void *user;
  const void *tx_buffer; uint8_t tx_data[4];
} spi_transaction_t;
`;

const USES_OWN_DATA = 1 << 3;

const CONSTANTS = new Map([
  ['ESP_OK', 0],
  ['ESP_FAIL', -1],
  ['GPIO_NUM_NC', -1],
  ['SPI_MAX_DMA_LEN', 4092],
  ['SPI_TRANS_USE_RXDATA', 1 << 2],
  ['SPI_TRANS_USE_TXDATA', USES_OWN_DATA],
]);

function constant(name: string): number | undefined {
  const megahertz = /^SPI_MASTER_FREQ_(\d+)M$/.exec(name)?.[1];
  // These are whole fractions of 80 MHz.
  if (megahertz) return Math.floor(80e6 / Math.round(80 / Number(megahertz)));
  const pin = /^GPIO_NUM_(\d+)$/.exec(name);
  return pin ? Number(pin[1]) : CONSTANTS.get(name);
}

const addDevice: Handler = (call) => {
  const [, config, handle] = call.args;
  const select = member(config, 'spics_io_num');
  const members = Object.fromEntries(
    ['pre_cb', 'command_bits', 'address_bits'].map((name) => [name, member(config, name)]),
  );
  storeThrough(call.machine, handle, newObject('spi_device_t', { ...members, select }));
  setClock(call, `device ${idOf(select)}`, member(config, 'clock_speed_hz'));
};

function emitUnfollowed(call: Invocation): void {
  const why =
    'This transaction has a command phase, an address phase or a length that is not followed.';
  call.machine.emit({ kind: 'unknown', why, maySend: true, call });
}

/** The command phase is the D/C bit, and the address phase the byte. */
function sendOnThreeWires(call: Invocation, bus: string): void {
  const [, transaction] = call.args;
  const isData = numberIn(member(transaction, 'cmd'));
  if (isData === undefined) return emitUnfollowed(call);
  const bytes = [datumOf(member(transaction, 'addr'), call.at)];
  return call.machine.emit({ kind: 'bytes', as: isData ? 'data' : 'command', bytes, bus, call });
}

const QSPI_WRITES_COMMAND = 0x02;
const QSPI_WRITES_PIXELS = 0x32;

/** An opcode, then the command as the middle one of three address bytes, then its parameters. */
function sendOnQspi(call: Invocation, parameters: Datum[]): void {
  const [, transaction] = call.args;
  const opcode = numberIn(member(transaction, 'cmd'));
  const address = member(transaction, 'addr');
  // The later parts of a picture have neither.
  if (opcode === QSPI_WRITES_PIXELS || opcode === 0) return undefined;
  if (opcode !== QSPI_WRITES_COMMAND || address?.kind !== 'number' || address.value & 0xff00ff)
    return emitUnfollowed(call);
  const written = address.from?.operator === '<<' ? address.from.left : undefined;
  const command = numberIn(written) === address.value >> 8 ? written : address.value >> 8;
  return sendAs(call, 'write', [byteDatum(call, command), ...parameters]);
}

const namedCallbacks = new WeakMap<Machine, Value[]>();

/** A driver that is handed its device still defines the callback that the device is to get. */
function callbackByName({ machine }: Invocation): Value | undefined {
  const named =
    namedCallbacks.get(machine) ??
    machine.functions().filter(({ name }) => /pre_?(?:trans|cb|callback)/i.test(name));
  namedCallbacks.set(machine, named);
  return named.length === 1 ? named[0] : undefined;
}

const transmit: Handler = (call) => {
  const [device, transaction] = call.args;
  const isKnown = structOf(device)?.type.name === 'spi_device_t';
  const setting = (name: string): Value | undefined => (isKnown ? member(device, name) : undefined);
  const before = isKnown ? setting('pre_cb') : callbackByName(call);
  // Drivers set D/C in this callback, from the transaction's `user`.
  if (isSet(before) && transaction) call.machine.call(before, [transaction]);
  const bus = isKnown ? `device ${idOf(setting('select'))}` : idOf(device);
  const bits = numberIn(member(transaction, 'length'));
  const flags = numberIn(member(transaction, 'flags'));
  const buffer = member(transaction, 'tx_buffer');
  const usesOwnData = flags === undefined ? !isSet(buffer) : (flags & USES_OWN_DATA) !== 0;
  const bytes = bufferAt(
    call,
    usesOwnData ? member(transaction, 'tx_data') : buffer,
    bits === undefined ? undefined : Math.ceil(bits / 8),
  );
  const [commandBits, addressBits] = ['command_bits', 'address_bits'].map(
    (name) => numberIn(setting(name)) ?? 0,
  );
  if (commandBits === 0 && addressBits === 0 && (bits ?? 0) % 8 === 0) transfer(call, bus, bytes);
  else if (commandBits === 1 && addressBits === 8 && bits === 0) sendOnThreeWires(call, bus);
  else if (commandBits === 8 && addressBits === 24) sendOnQspi(call, bytes);
  else emitUnfollowed(call);
};

export const espIdf: Library = {
  name: 'ESP-IDF',
  includes: /^(?:driver\/|esp_\w+\.h|sdkconfig\.h)/,
  mentions: /\b(?:gpio_set_level|spi_device_\w*transmit|ESP_ERROR_CHECK|ESP_LOG[EWID])\b/,
  systemHeaders:
    /^(?:driver\/(?:gpio|spi_\w+|ledc|i2c\w*)\.h|esp_(?:err|log|check|system|heap_caps|timer|attr)\.h)$/,
  header,
  constant,
  calls: {
    gpio_set_level: (call) => drive(call, call.args[0], call.args[1]),
    spi_bus_add_device: addDevice,
    spi_device_transmit: transmit,
    spi_device_polling_transmit: transmit,
    spi_device_polling_start: transmit,
    spi_device_queue_trans: transmit,
    esp_rom_delay_us: (call) => emitWait(call, call.args[0], 1e6),
    ets_delay_us: (call) => emitWait(call, call.args[0], 1e6),
    heap_caps_malloc: ({ args }) => allocate(args[0], false),
    heap_caps_calloc: ({ args }) => allocate(product(args[0], args[1]), true),
    gpio_get_level: watches,
    esp_timer_get_time: watches,
  },
  patterns: [
    [
      /^(?:ESP_(?:EARLY_|DRAM_)?LOG\w+|(?:esp_rom_)?gpio_(?:config|reset_pin|set_\w+|pad_select_gpio|pull\w+|hold_\w+))$/,
      harmless,
    ],
    [
      /^(?:spi_bus_\w+|spi_device_(?:acquire_bus|release_bus|get_trans_result|polling_end)|ledc_\w+|heap_caps_free|esp_err_to_name)$/,
      harmless,
    ],
  ],
};
