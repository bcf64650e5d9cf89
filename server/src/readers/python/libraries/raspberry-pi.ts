// The pins and SPI of a Raspberry Pi under Linux, as module makers' demos use them.
import type { Machine } from '../machine';
import { argumentsOf } from '../methods';
import { type Class, integer, QUIET, truthOf, type Value } from '../values';
import {
  drive,
  identify,
  INVERTS,
  type Library,
  libraryClass,
  libraryFunction,
  type Methods,
  setClock,
  transfer,
} from './parts';

function spiDev(machine: Machine): Class {
  const write: Methods[string] = (self, { positional: [data], at }) => {
    transfer(machine, self, data, at);
    return QUIET;
  };
  return libraryClass('SpiDev', {
    __init__: (self) => {
      self.onStore = (name, value, at) =>
        name === 'max_speed_hz' && setClock(machine, self, value, at);
    },
    writebytes: write,
    writebytes2: write,
    xfer: write,
    xfer2: write,
    xfer3: write,
  });
}

function outputDevice(machine: Machine): Class {
  return libraryClass('OutputDevice', {
    __init__: (self, args) => {
      identify(self, argumentsOf(args, 'pin')[0]);
      const isActiveHigh = truthOf(args.named.get('active_high') ?? integer(1, args.at));
      if (!isActiveHigh)
        self.attributes.set(INVERTS, isActiveHigh === false ? integer(1, args.at) : QUIET);
      self.onStore = (name, value, at) => name === 'value' && drive(machine, self, value, at);
    },
    on: (self, { at }) => drive(machine, self, 1, at),
    off: (self, { at }) => drive(machine, self, 0, at),
  });
}

export const raspberryPi: Library = (machine) => {
  const level = (value: number): Value =>
    integer(value, { source: { path: '', text: '' }, start: 0, end: 0 });
  const device = outputDevice(machine);
  return {
    'spidev': { SpiDev: spiDev(machine) },
    'gpiozero': {
      OutputDevice: device,
      DigitalOutputDevice: device,
      PWMOutputDevice: device,
      LED: device,
      PWMLED: device,
    },
    'RPi.GPIO': {
      LOW: level(0),
      HIGH: level(1),
      output: libraryFunction('output', ({ positional: [pin = QUIET, value = QUIET], at }) =>
        drive(machine, pin, value, at),
      ),
    },
  };
};
