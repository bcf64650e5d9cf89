// What a call to something that is not at hand does, going by its name and its arguments.
import type { Location } from '../../../model/source';
import { guessFromName, seemsHarmless } from '../../bus/name-guesses';
import { chipIn, isPanelWord, namesOtherDevice, roleOfPin, wordsOf } from '../../bus/pin-names';
import { libraryWait } from '../../bus/library-steps';
import { elementsOf, forgetContents } from '../containers';
import type { Machine } from '../machine';
import {
  type Arguments,
  datumOf,
  isGiven,
  NONE,
  QUIET,
  type Unknown,
  UNKNOWN,
  type Value,
} from '../values';
import { guessPin, mayDriveReset } from './guessed-pins';
import { guessedBytes, bytesIn, idOf, setClock, setFigure, transfer } from './parts';

const SETS_UP = /^(?:init|deinit|config\w*|restart|irq|exec|append)$/;

function guessAction(machine: Machine, callee: Unknown, args: Arguments): boolean {
  const { positional, at } = args;
  const name = callee.path.slice(-2).join('_');
  // `command_writer.init(1)` sends nothing, whatever its object is called.
  const isAsked = positional.length > 0 && !SETS_UP.test(callee.path.at(-1) ?? '');
  const guessed = isAsked ? guessFromName(name) : undefined;
  if (guessed?.does === 'wait') {
    const time = datumOf(positional[0], at);
    // With no unit in the name, a fraction counts seconds as often as not.
    const isFraction = guessed.stated === 'none' && !Number.isInteger(time.value ?? 0);
    if (isFraction || positional.length > 1) return false;
    machine.emit({ kind: 'wait', time, perSecond: guessed.perSecond }, at);
  } else if (guessed?.does === 'transfer') {
    transfer(machine, { ...callee, path: callee.path.slice(0, -1) }, positional[0], at);
  } else if ((guessed?.does === 'command' || guessed?.does === 'data') && guessed.width === 1) {
    const bytes = guessedBytes(positional, at);
    machine.emit({ kind: 'bytes', as: guessed.does === 'data' ? 'data' : 'write', bytes }, at);
  } else {
    return false;
  }
  const text = `\`${callee.path.at(-1)}\` is not at hand, so what it does is taken from its name.`;
  machine.emit({ kind: 'guess', text }, at);
  return true;
}

const isLibraryObject = (value: Value | undefined, ...classes: string[]): boolean =>
  value?.kind === 'instance' && classes.includes(value.of.name);

/**
 * st7789_mpy takes a list of bytes and ms, and waits 10 ms more after each. Its reset comes first.
 */
function sendCustomInit(machine: Machine, list: Value, at: Location): true {
  const library = 'st7789_mpy';
  machine.emit({ kind: 'unknown', why: `${library} resets the panel here.`, library }, at);
  for (const row of elementsOf(list) ?? [QUIET]) {
    const [bytes = QUIET, wait] = elementsOf(row) ?? [];
    machine.emit({ kind: 'bytes', as: 'write', bytes: bytesIn(bytes, at) }, at);
    machine.events.push(libraryWait(library, machine.callAt(at), 10));
    if (wait) machine.emit({ kind: 'wait', time: datumOf(wait, at), perSecond: 1000 }, at);
  }
  return true;
}

/** A driver such as `adafruit_st7789.ST7789(bus, width=…)` or `st7789.ST7789(spi, 240, 320)`. */
function guessDriver(
  machine: Machine,
  { path }: Unknown,
  { positional, named, at }: Arguments,
): boolean {
  const chip = path.map(chipIn).findLast((name) => name !== undefined);
  const given = [...positional, ...named.values()];
  const bus = given.find((one) =>
    isLibraryObject(one, 'SPI', 'SpiDev', 'FourWire', 'ParallelBus', 'SPIBus', 'I80Bus', 'RGBBus'),
  );
  if (!chip || !bus) return false;
  const customInit = named.get('custom_init');
  // A sequence of one's own is how such a driver is used for another controller.
  if (!isGiven(customInit))
    machine.emit({ kind: 'clue', part: 'controller', name: chip, by: 'class' }, at);
  if (isLibraryObject(bus, 'SPI', 'SpiDev')) {
    machine.emit({ kind: 'link', link: 'spi', bus: idOf(bus) }, at);
    setClock(machine, bus, named.get('baudrate'), at);
  }
  const [width, height] = positional
    .slice(1, 3)
    .filter((one) => one.kind === 'number' && one.value >= 64);
  setFigure(
    machine,
    'hactive',
    named.get('width') ?? named.get('display_width') ?? (height && width),
    at,
  );
  setFigure(machine, 'vactive', named.get('height') ?? named.get('display_height') ?? height, at);
  if (isGiven(customInit)) return sendCustomInit(machine, customInit, at);
  const why = `The init sequence is that of \`${path.join('.')}\`, which is not at hand.`;
  machine.emit({ kind: 'unknown', why, maySend: true, library: path[0] }, at);
  return true;
}

/** A method of the panel's own driver, or a function that is handed the panel's pins. */
function mayReachPanel({ path }: Unknown, given: Value[]): boolean {
  if (path.some(namesOtherDevice)) return false;
  const isPanels = path.slice(0, -1).some((name) => wordsOf(name).some(isPanelWord));
  const startsOrStops = /init|reset|begin|start|sleep|wake|power|cmd|command|write/i.test(
    path.at(-1) ?? '',
  );
  const hasPin = given.some(
    (one) => one.kind === 'instance' && ['dc', 'reset'].includes(roleOfPin(one.names)?.role ?? ''),
  );
  return hasPin || (isPanels && startsOrStops);
}

export function guessCall(machine: Machine, callee: Unknown, args: Arguments): Value {
  const given = [...args.positional, ...args.named.values()];
  if (!callee.isQuiet) {
    // What a stock driver is asked to do later is its own affair.
    if (guessDriver(machine, callee, args)) return QUIET;
    if (guessPin(machine, callee, args) || guessAction(machine, callee, args)) return NONE;
  }
  const onlyReads = callee.isQuiet && !/read|into|shuffle/.test(callee.path.at(-1) ?? '');
  for (const one of given) {
    if (!onlyReads && one.kind === 'sequence' && one.type !== 'bytes' && one.type !== 'tuple')
      forgetContents(machine, one, args.at);
  }
  if (callee.isQuiet || seemsHarmless(callee.path.slice(-2).join('_'))) return QUIET;
  const name = callee.path.length > 0 ? `\`${callee.path.slice(-2).join('.')}()\`` : 'this call';
  machine.emit(
    {
      kind: 'unknown',
      why: `What ${name} does is not known.`,
      maySend: mayReachPanel(callee, given) || undefined,
      mayReset: mayDriveReset(callee, given),
    },
    args.at,
  );
  return UNKNOWN;
}
