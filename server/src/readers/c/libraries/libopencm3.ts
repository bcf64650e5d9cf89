// Pins and SPI of libopencm3, which has no waits of its own.
import { byteDatum, unknown } from '../inspect';
import type { Handler, Library } from '../machine/machine';
import type { Value } from '../machine/values';
import { driveMask, harmless, idOf, reads, transfer, watches } from './wires';

const driveTo =
  (level: Value | number): Handler =>
  (call) =>
    driveMask(call, idOf(call.args[0]), call.args[1], level);

const sendByte: Handler = (call, match) => {
  transfer(call, idOf(call.args[0]), [byteDatum(call, call.args[1])]);
  return reads(call, match);
};

function constant(name: string): number | undefined {
  const pin = /^GPIO(\d+)$/.exec(name);
  return pin ? 2 ** Number(pin[1]) : undefined;
}

export const libopencm3: Library = {
  name: 'libopencm3',
  includes: /^libopencm3\//,
  systemHeaders: /^libopencm3\//,
  constant,
  calls: {
    gpio_set: driveTo(1),
    gpio_clear: driveTo(0),
    gpio_toggle: (call, match) => driveTo(unknown('it is toggled'))(call, match),
    gpio_get: watches,
  },
  patterns: [
    [/^spi_(?:send8?|write|xfer)$/, sendByte],
    [/^(?:spi_read8?|SPI_SR)$/, reads],
    [
      /^(?:(?:rcc|timer|systick|nvic)_\w+|gpio_(?:mode_setup|set_\w+)|spi_(?:init_master|reset|set_\w+|send_[lm]sb_first|(?:en|dis)able\w*))$/,
      harmless,
    ],
  ],
};
