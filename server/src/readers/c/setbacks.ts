// Says why a program that holds a panel's commands has shown no start-up.
import { basename } from 'node:path';
import { type Location, positionAt } from '../../model/source';
import type { Setback } from '../build/reading';
import { frame } from '../bus/frame';
import { isPanelWord, wordsOf } from '../bus/pin-names';
import type { BusUnknown } from '../bus/steps';
import { stemOf } from '../places';
import { isBusEvent } from './machine/events';
import type { Unit } from './machine/machine';
import type { Trial } from './trials';

const SLEEP_OUT = /^0x0*11(?:00)?[ul]*$|SLP_?OUT|SLEEP_?OUT|EXIT_SLEEP/i;
const DISPLAY_ON = /^0x0*29(?:00)?[ul]*$|DISP(?:LAY)?_?ON$/i;

/** Whether the unit's own code, and not only a header of it, has both commands. */
export function hasWakingCommands({ source, tokens }: Unit): boolean {
  return [SLEEP_OUT, DISPLAY_ON].every((command) =>
    tokens.some(
      (token) => token.source === source && token.kind !== 'comment' && command.test(token.text),
    ),
  );
}

function lineOf({ source, start }: Location): string {
  return `${basename(source.path)}:${positionAt(source, start).line}`;
}

function obstacleIn({ events }: Trial): BusUnknown | undefined {
  const unknowns = frame(events.filter(isBusEvent)).steps.filter((step) => step.kind === 'unknown');
  return unknowns.find(({ maySend }) => maySend) ?? unknowns[0];
}

const SURELY_START_UP = /(?<!de_?|un)init|begin|setup/i;
/** A game or a desktop program has a file of such a name too, with much else in it. */
const VAGUE_FILE_WORD = /^(?:disp|display|screen|gfx)$/;

function isNamedLikePanelStartUp({ name, at }: Trial): boolean {
  if (!SURELY_START_UP.test(name)) return false;
  const ofFile = wordsOf(stemOf(at.source)).filter((word) => !VAGUE_FILE_WORD.test(word));
  return [...wordsOf(name), ...ofFile].some(isPanelWord);
}

export function setbackOf(trials: readonly Trial[], root: Unit): Setback | undefined {
  const own = trials.filter(
    (trial) => trial.at.source === root.source && isNamedLikePanelStartUp(trial),
  );
  const [busiest] = own.toSorted((a, b) => b.events.length - a.events.length);
  if (!busiest || own.some(({ merit }) => merit.score > 0) || !hasWakingCommands(root))
    return undefined;
  const obstacle = obstacleIn(busiest);
  const cause = obstacle
    ? `${obstacle.why.replace(/\.$/, '')} (${lineOf(obstacle.at)})`
    : 'None of its calls is seen to send one';
  return {
    why: `\`${busiest.name}()\` looks like a panel's start-up, but its commands could not be followed. ${cause}`,
    at: busiest.at,
  };
}
