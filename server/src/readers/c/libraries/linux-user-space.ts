// A program that drives a panel from Linux's user space, as on a Raspberry Pi: spidev, libgpiod and
// WiringPi. WiringPi's pins and waits are those of Arduino.
import { elementsOf, emitWait, member, namesOf, numberIn } from '../inspect';
import { type Handler, type Library, PASS } from '../machine/machine';
import { followsDataCommand } from './guesses-from-names';
import { bufferAt, drive, harmless, reads, setClock, transfer, unknownList } from './wires';

const BUS = 'spidev';

/** The stand-in for `SPI_IOC_MESSAGE(n)` is just the number of transfers. */
const control: Handler = (call) => {
  const [, request, data] = call.args;
  const names = namesOf(request);
  if (names.includes('SPI_IOC_WR_MAX_SPEED_HZ')) setClock(call, BUS, elementsOf(data, 1)?.[0]);
  if (!names.includes('spi_transfers'))
    return names.some((name) => /^SPI_IOC_/.test(name)) ? 0 : PASS;
  const transfers = elementsOf(data, numberIn(request));
  if (!transfers) call.machine.emit(unknownList(call));
  for (const each of transfers ?? []) {
    const rate = member(each, 'speed_hz');
    if (numberIn(rate)) setClock(call, BUS, rate);
    transfer(call, BUS, bufferAt(call, member(each, 'tx_buf'), member(each, 'len')));
  }
  return 1;
};

const sendBuffer: Handler = (call) => {
  transfer(call, BUS, bufferAt(call, call.args[1], call.args[2]));
  return call.args[2];
};

export const linuxUserSpace: Library = {
  name: "Linux's user space",
  includes: /^(?:linux\/spi\/spidev|gpiod|wiringPi\w*)\.h$/,
  systemHeaders: /^(?:gpiod|wiringPi\w*|fcntl)\.h$/,
  header: `
enum gpiod_line_value { GPIOD_LINE_VALUE_INACTIVE, GPIOD_LINE_VALUE_ACTIVE };
struct spi_ioc_transfer { const uint8_t *tx_buf; uint8_t *rx_buf; uint32_t len, speed_hz; };
static int SPI_IOC_MESSAGE(int spi_transfers) { return spi_transfers; }
`,
  calls: {
    ioctl: control,
    // Any other file is written with it too.
    write: (call, match) => (followsDataCommand(call) ? sendBuffer(call, match) : PASS),
    gpiod_line_set_value: (call) => drive(call, call.args[0], call.args[1]),
    gpiod_line_request_set_value: (call) => drive(call, call.args[1], call.args[2]),
    wiringPiSPISetup: (call) => setClock(call, BUS, call.args[1]),
    wiringPiSPIDataRW: sendBuffer,
    usleep: (call) => emitWait(call, call.args[0], 1e6),
    sleep: (call) => emitWait(call, call.args[0], 1),
  },
  patterns: [
    [/^(?:open|gpiod_\w+_(?:open\w*|new|get_line|request_lines))$/, reads],
    [/^(?:close|wiringPiSetup\w*|gpiod_(?!line_get_value|line_set_value)\w+)$/, harmless],
  ],
};
