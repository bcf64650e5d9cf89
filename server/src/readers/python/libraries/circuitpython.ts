// CircuitPython: digitalio and busio, and the displays of displayio. The lists and waits are those
// of its busdisplay, fourwire and dotclockframebuffer in shared-module/.
import type { Location } from '../../../model/source';
import { LIST_FORMATS, type ListFormat, sendList } from '../../bus/counted-lists';
import { libraryReset } from '../../bus/library-steps';
import { sliceOf } from '../containers';
import type { Machine } from '../machine';
import { argumentsOf } from '../methods';
import {
  type Arguments,
  boolean,
  type Class,
  type Instance,
  integer,
  isGiven,
  NONE,
  truthOf,
  type Value,
} from '../values';
import {
  bytesIn,
  drive,
  ID,
  identify,
  idOf,
  type Library,
  libraryClass,
  libraryFunction,
  setClock,
  setFigure,
  tableOf,
  transfer,
  waitFunction,
} from './parts';
import { setRgbTiming } from './rgb-bus';

const library = 'CircuitPython';
const FOUR_WIRE_RATE = 24_000_000;

function digitalInOut(machine: Machine): Class {
  return libraryClass('DigitalInOut', {
    __init__: (self, { positional: [pin] }) => {
      identify(self, pin);
      self.onStore = (name, value, at) => name === 'value' && drive(machine, self, value, at);
    },
    switch_to_output: (self, args) =>
      drive(machine, self, argumentsOf(args, 'value')[0] ?? 0, args.at),
  });
}

function pwmOut(machine: Machine): Class {
  return libraryClass('PWMOut', {
    __init__: (self, { positional: [pin], named, at }) => {
      identify(self, pin);
      self.onStore = (name, value, place) =>
        name === 'duty_cycle' && drive(machine, self, value, place);
      drive(machine, self, named.get('duty_cycle') ?? 0, at);
    },
  });
}

function spi(machine: Machine): Class {
  return libraryClass('SPI', {
    __init__: () => NONE,
    try_lock: (_, { at }) => boolean(true, at),
    configure: (self, { named, at }) => setClock(machine, self, named.get('baudrate'), at),
    write: (self, args) => {
      const [data = NONE, start = NONE, end = NONE] = argumentsOf(args, 'buffer', 'start', 'end');
      transfer(machine, self, sliceOf(data, [start, end, NONE]), args.at);
    },
  });
}

function spiDevice(machine: Machine): Class {
  return libraryClass('SPIDevice', {
    __init__: (self, args) => {
      self.attributes.set('spi', argumentsOf(args, 'spi')[0] ?? NONE);
      self.attributes.set('baudrate', args.named.get('baudrate') ?? integer(100_000, args.at));
    },
    __enter__: ({ attributes }, { at }) => {
      setClock(machine, attributes.get('spi')!, attributes.get('baudrate'), at);
      return attributes.get('spi');
    },
  });
}

function pulseReset(machine: Machine, at: Location, low: number, high: number): void {
  machine.events.push(...libraryReset(library, machine.callAt(at), low, high));
}

function displayBus(machine: Machine, name: string, link: 'spi' | 'parallel'): Class {
  return libraryClass(name, {
    __init__: (self, { named, at, isOpen }) => {
      machine.emit({ kind: 'link', link, bus: idOf(self) }, at);
      const rate = named.get('baudrate') ?? (isOpen ? undefined : integer(FOUR_WIRE_RATE, at));
      if (link === 'spi') setClock(machine, self, rate, at);
      if (link === 'spi' && isGiven(named.get('reset'))) pulseReset(machine, at, 1, 1);
    },
    send: (self, args) => {
      const bytes = argumentsOf(args, 'command', 'data').flatMap((part) => bytesIn(part, args.at));
      machine.emit({ kind: 'bytes', as: 'write', bytes, bus: idOf(self) }, args.at);
    },
  });
}

function sendSequence(
  machine: Machine,
  list: Value | undefined,
  format: ListFormat,
  at: Location,
): void {
  const table = tableOf(list, at);
  if (!table) {
    machine.emit(
      { kind: 'unknown', why: 'The init sequence that is given here is not known.', maySend: true },
      at,
    );
    return;
  }
  machine.budget.spend(table.cells.length, at);
  machine.events.push(...sendList(table, format, library, machine.callAt(at)));
}

function startDisplay(machine: Machine, self: Instance, args: Arguments): void {
  const { named, at } = args;
  const [bus = NONE, list] = argumentsOf(args, 'display_bus', 'init_sequence');
  // Monochrome OLEDs take their parameters as commands, and have no DCS.
  if (truthOf(named.get('data_as_commands') ?? NONE)) return;
  self.attributes.set('bus', bus).set(ID, bus);
  for (const [argument, id] of [
    ['width', 'hactive'],
    ['height', 'vactive'],
  ] as const) {
    const length = named.get(argument);
    if (length) self.attributes.set(argument, length);
    setFigure(machine, id, length, at);
  }
  sendSequence(machine, list, LIST_FORMATS.circuitPython, at);
  if (isGiven(named.get('backlight_pin')))
    machine.emit({ kind: 'backlight', on: true, library }, at);
}

function dotClock(machine: Machine): Class {
  return libraryClass('DotClockFramebuffer', {
    __init__: (_, args) => {
      setRgbTiming(machine, args, ['pclk_active_high', 'data-edge', 'falling', 'rising']);
      for (const [argument, id] of Object.entries({
        frequency: 'clock',
        width: 'hactive',
        height: 'vactive',
      }))
        setFigure(machine, id, args.named.get(argument), args.at);
      machine.emit({ kind: 'figure', id: 'format', value: 'rgb565' }, args.at);
      machine.emit({ kind: 'video', on: true, library }, args.at);
    },
  });
}

export const circuitpython: Library = (machine) => {
  const SPI = spi(machine);
  const FourWire = displayBus(machine, 'FourWire', 'spi');
  const ParallelBus = displayBus(machine, 'ParallelBus', 'parallel');
  const BusDisplay = libraryClass('BusDisplay', {
    __init__: (self, args) => startDisplay(machine, self, args),
  });
  const SPIDevice = spiDevice(machine);
  return {
    'board': { SPI },
    'busio': { SPI },
    'bitbangio': { SPI },
    'digitalio': { DigitalInOut: digitalInOut(machine) },
    'pwmio': { PWMOut: pwmOut(machine) },
    'adafruit_bus_device.spi_device': { SPIDevice },
    'displayio': { FourWire, ParallelBus, Display: BusDisplay },
    'fourwire': { FourWire },
    'paralleldisplay': { ParallelBus },
    'paralleldisplaybus': { ParallelBus },
    'busdisplay': { BusDisplay },
    'dotclockframebuffer': {
      DotClockFramebuffer: dotClock(machine),
      ioexpander_send_init_sequence: libraryFunction('ioexpander_send_init_sequence', (args) => {
        machine.emit({ kind: 'link', link: 'spi' }, args.at);
        if (isGiven(args.named.get('reset_bit'))) pulseReset(machine, args.at, 10, 100);
        sendSequence(
          machine,
          argumentsOf(args, 'bus', 'init_sequence')[1],
          { hasWaitFlag: true },
          args.at,
        );
      }),
    },
    'framebufferio': {},
    'terminalio': {},
    'vectorio': {},
    'bitmaptools': {},
    'microcontroller': { delay_us: waitFunction(machine, 'delay_us', 1e6) },
    'supervisor': {},
    'adafruit_display_text': {},
    'adafruit_display_shapes': {},
  };
};
