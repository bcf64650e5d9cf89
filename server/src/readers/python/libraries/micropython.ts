// MicroPython's pins, SPI and PWM: the modules `machine` and `pyb`.
import { forgetContents } from '../containers';
import type { Machine } from '../machine';
import { argumentsOf } from '../methods';
import { type Arguments, type Class, type Instance, isGiven, QUIET, type Value } from '../values';
import {
  drive,
  identify,
  INVERTS,
  type Library,
  libraryClass,
  type Methods,
  setClock,
  transfer,
  waitFunction,
} from './parts';

export function pinClass(machine: Machine): Class {
  const value = (self: Instance, { positional: [level], at }: Arguments): Value | void =>
    level ? drive(machine, self, level, at) : QUIET;
  const driveTo =
    (level: number): Methods[string] =>
    (self, { at }) =>
      drive(machine, self, level, at);
  const init = (self: Instance, { named, at }: Arguments): void => {
    const level = named.get('value');
    if (isGiven(level)) drive(machine, self, level, at);
  };
  return libraryClass('Pin', {
    __init__: (self, args) => {
      identify(self, argumentsOf(args, 'id')[0]);
      // Only a `Signal` takes this.
      const invert = args.named.get('invert');
      if (invert) self.attributes.set(INVERTS, invert);
      init(self, args);
    },
    init,
    value,
    __call__: value,
    on: driveTo(1),
    high: driveTo(1),
    off: driveTo(0),
    low: driveTo(0),
    toggle: (self, { at }) => drive(machine, self, QUIET, at),
  });
}

export function spiClass(machine: Machine): Class {
  const write: Methods[string] = (self, { positional: [data], at }) =>
    transfer(machine, self, data, at);
  const read = (buffer: Value | undefined, { at }: Arguments): void => {
    if (buffer?.kind === 'sequence') forgetContents(machine, buffer, at);
  };
  return libraryClass('SPI', {
    __init__: (self, args) => {
      const [id, second] = args.positional;
      // `SoftSPI` has no id, and `pyb.SPI` takes a mode second.
      if (id?.kind === 'number' && id.value < 16) identify(self, id);
      const rate = [id, second].find((one) => one?.kind === 'number' && one.value >= 1000);
      setClock(machine, self, args.named.get('baudrate') ?? rate, args.at);
    },
    init: (self, args) =>
      setClock(
        machine,
        self,
        args.named.get('baudrate') ?? args.positional.find(({ kind }) => kind === 'number'),
        args.at,
      ),
    write,
    send: write,
    readinto: (_, args) => read(args.positional[0], args),
    write_readinto: (self, args) => {
      write(self, args);
      read(args.positional[1], args);
    },
  });
}

function pwmClass(machine: Machine): Class {
  const duty: Methods[string] = (self, { positional: [level], at }) =>
    level ? drive(machine, self, level, at) : QUIET;
  return libraryClass('PWM', {
    __init__: (self, { positional: [pin], named, at }) => {
      identify(self, pin);
      const level = named.get('duty_u16') ?? named.get('duty');
      if (level) drive(machine, self, level, at);
    },
    duty,
    duty_u16: duty,
    duty_ns: duty,
  });
}

export const micropython: Library = (machine) => {
  const [Pin, SPI] = [pinClass(machine), spiClass(machine)];
  return {
    micropython: { const: machine.builtins.get('const')! },
    machine: {
      Pin,
      Signal: Pin,
      SPI,
      SoftSPI: SPI,
      PWM: pwmClass(machine),
      lightsleep: waitFunction(machine, 'lightsleep', 1000),
    },
    pyb: {
      Pin,
      SPI,
      delay: waitFunction(machine, 'delay', 1000),
      udelay: waitFunction(machine, 'udelay', 1e6),
    },
  };
};
