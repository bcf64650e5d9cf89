// What holds for any microcontroller: stores to registers, guesses from names, and loops that only
// draw.
import { isDrawing, MOST_LOOKED_BACK } from '../../bus/flood';
import { followForks } from '../forks';
import { isBusEvent } from '../machine/events';
import type { Library, Machine } from '../machine/machine';
import { mayDriveReset } from './guessed-pins';
import { guessAgain, guess, guessSilent } from './guesses-from-names';
import { onForeignStore } from './registers';
import { harmless } from './wires';

function leavesLoop(machine: Machine, since: number): boolean {
  const before = machine.events
    .slice(Math.max(0, since - MOST_LOOKED_BACK), since)
    .filter(isBusEvent);
  const own = machine.events.slice(since).filter(isBusEvent);
  // Each round only calls something that is not at hand, which is always taken to succeed.
  if (own.length > 0 && own.every((event) => event.kind === 'unknown' && !event.maySend))
    return true;
  machine.spend(own.length + (before.length >> 2));
  return isDrawing([...before, ...own], before.length);
}

/** Many SDKs have `BIT0` to `BIT31`, and such names for the levels of a pin. */
function constant(name: string): number | undefined {
  const level = /^(?:GPIO_|BSP_IO_)?(?:PIN_|LEVEL_)?(LOW|HIGH)$/.exec(name);
  if (level) return Number(level[1] === 'HIGH');
  const bit = /^BIT([12]?\d|3[01])$/.exec(name);
  return bit ? 2 ** Number(bit[1]) : undefined;
}

export const bareMetal: Library = {
  name: 'a microcontroller',
  // Kernels and boot loaders have platforms of their own.
  mentions: /^(?![^]*#\s*include\s*<(?:linux|drm|dm|asm)\/)|<linux\/spi\/spidev/,
  constant,
  alias: (name) => (/^(?:UBYTE|uchar)$/.test(name) ? 'uint8_t' : undefined),
  patterns: [[/^_*(?:NOP|nop|DSB|ISB|no_operation)_?$|^S(?:SP|PI)\d?BUF$/, harmless]],
  guesses: [
    [/^\w+$/, guess],
    [/^\w+$/, mayDriveReset],
  ],
  overrides: [[/delay|wait/i, guessAgain]],
  whenSilent: [[/^\w+$/, guessSilent]],
  onForeignStore,
  leavesLoop,
  waysToTry: followForks,
};
