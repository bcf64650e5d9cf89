// Cuts the steps of a whole program down to its start-up, and to its shut-down if it has one.
import {
  type BusSwitch,
  type BusStep,
  commandOf,
  DISPLAY_OFF,
  DISPLAY_ON,
  SLEEP_IN,
  SLEEP_OUT,
  takesPixels,
} from './steps';

export interface Sequences {
  on: BusStep[];
  off: BusStep[];
}

const SET_COLUMNS = 0x2a;
const SET_ROWS = 0x2b;

function draws(step: BusStep): boolean {
  const command = commandOf(step);
  return command === SET_COLUMNS || command === SET_ROWS || takesPixels(command);
}

const sends = (...commands: number[]) => {
  return (step: BusStep): boolean => commands.includes(commandOf(step) ?? -1);
};

export const wakes = sends(SLEEP_OUT, DISPLAY_ON);
export const shutsDown = sends(SLEEP_IN, DISPLAY_OFF);

export const isLibrarySequence = (step: BusStep | undefined): boolean =>
  step?.kind === 'unknown' && step.maySend === true && step.library !== undefined;

/** A library's own sequence ends with Display On. */
export const lights = (step: BusStep): boolean =>
  commandOf(step) === DISPLAY_ON || isLibrarySequence(step);

/** Whether the step does something to the panel, rather than only take time. */
function acts(step: BusStep): boolean {
  return step.kind === 'unknown' ? step.maySend === true : step.kind !== 'wait';
}

/** Calls that are not understood matter only between two steps that act on the panel. */
function withoutStrayCalls(steps: readonly BusStep[]): BusStep[] {
  // Where no reset is seen, what may be one is kept.
  const resets = steps.some((step) => step.kind === 'reset' && step.on);
  const first = steps.findIndex(
    (step) => acts(step) || (!resets && step.kind === 'unknown' && step.mayReset),
  );
  const last = steps.findLastIndex(acts);
  // After a library's own sequence, the program's waits are for its pictures.
  const endsInLibrary = isLibrarySequence(steps[last]);
  const end = steps.findIndex(
    (step, index) => index > last && (endsInLibrary || step.kind === 'unknown'),
  );
  return steps
    .slice(0, end < 0 ? undefined : end)
    .filter((step, index) => index >= first || step.kind !== 'unknown');
}

/** A pin that is parked high and pulled low at once was never released for the panel. */
function withoutParking(steps: readonly BusStep[]): BusStep[] {
  const first = steps.findIndex(({ kind }) => kind === 'reset');
  const [step, next] = [steps[first], steps[first + 1]];
  const isParked = step?.kind === 'reset' && !step.on && next?.kind === 'reset';
  return isParked ? withoutParking(steps.toSpliced(first, 1)) : [...steps];
}

/** Once the panel is lit, so many steps that are not known are taken for drawing. */
const MOST_UNKNOWN_WHEN_LIT = 4;

/** The index of the first step that draws on the lit panel, or -1. */
export function firstDrawing(steps: readonly BusStep[]): number {
  const lit = steps.findLastIndex(sends(DISPLAY_ON));
  if (lit < 0) return -1;
  let unknowns = 0;
  for (let index = lit + 1; index < steps.length; index++) {
    const step = steps[index]!;
    if (step.kind === 'unknown' && step.maySend) unknowns++;
    if (takesPixels(commandOf(step)) || unknowns === MOST_UNKNOWN_WHEN_LIT) return index;
  }
  return -1;
}

/** A wait this long shows a picture to someone. */
const isPause = (step: BusStep): boolean =>
  step.kind === 'wait' && step.time.value >= step.perSecond;

/**
 * The first thing that is drawn stands for all, and the program's pauses after that are its own.
 */
function withoutDrawing(steps: readonly BusStep[]): BusStep[] {
  const drawn = firstDrawing(steps);
  if (drawn < 0) return [...steps];
  const end = steps.findIndex(
    (step, index) =>
      index > drawn && (isPause(step) || (step.kind === 'unknown' && step.maySend && !draws(step))),
  );
  const kept = steps
    .slice(0, end < 0 ? undefined : end)
    .filter((step, index) => index <= drawn || !draws(step));
  const last = kept.findLastIndex((step) => step.kind !== 'unknown' && acts(step));
  return kept.slice(
    0,
    Math.max(drawn, last) + (kept[last + 1]?.kind === 'wait' && last > drawn ? 2 : 1),
  );
}

/** Nothing tells which level lights the backlight, but start-up leaves it lit. */
function isBacklightActiveLow(on: readonly BusStep[]): boolean {
  const lit = on.findIndex(sends(DISPLAY_ON));
  const levels = on.flatMap((step, index) =>
    step.kind === 'backlight' && !step.library ? [{ isHigh: step.on, index }] : [],
  );
  const [first, last] = [levels[0], levels.at(-1)];
  return lit >= 0 && first?.isHigh === true && first.index < lit && last?.isHigh === false;
}

function withBacklightTurned(steps: readonly BusStep[]): BusStep[] {
  return steps.map((step) => (step.kind === 'backlight' ? { ...step, on: !step.on } : step));
}

/** Where a program that has lit the panel starts to put it out for good. */
function startOfShutDown(steps: readonly BusStep[]): number {
  const lit = steps.findLastIndex(wakes);
  let start = steps.findIndex((step, index) => index > lit && shutsDown(step));
  if (lit < 0 || start < 0) return steps.length;
  const before = steps.findLastIndex((step, index) => index < start && acts(step));
  const step = steps[before];
  if (step?.kind === 'backlight' && !step.on) start = before;
  return start;
}

/**
 * A start-up that parks reset high before its own pulse ends the reset that `off` leaves. That is
 * no pulse whose width could be judged, so the parking is left out.
 */
function withoutFirstRelease(on: BusStep[], off: readonly BusStep[]): BusStep[] {
  const isReset = (step: BusStep): step is BusSwitch => step.kind === 'reset';
  const [first, second] = on.filter(isReset);
  const parks = first?.on === false && second?.on === true;
  return parks && off.findLast(isReset)?.on ? on.filter((step) => step !== first) : on;
}

/** `shutDown` is what a function for that purpose does, if the program has one. */
export function sequencesOf(run: readonly BusStep[], shutDown: readonly BusStep[] = []): Sequences {
  const end = startOfShutDown(run);
  const startUp = withoutParking(withoutStrayCalls(withoutDrawing(run.slice(0, end))));
  const off = withoutStrayCalls(
    (end < run.length ? run.slice(end) : shutDown).filter((step) => !draws(step)),
  );
  const on = withoutFirstRelease(startUp, off);
  if (!isBacklightActiveLow(on)) return { on, off };
  return { on: withBacklightTurned(on), off: withBacklightTurned(off) };
}
