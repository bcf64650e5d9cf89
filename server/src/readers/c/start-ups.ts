// Finds where a microcontroller program starts its panel. Each likely function is run from a fresh
// state, and the one from which the most of a start-up is reached is taken.
import type { Location } from '../../model/source';
import type { Setback } from '../build/reading';
import { isFact } from '../bus/events';
import { frame } from '../bus/frame';
import { isPanelWord, wordsOf } from '../bus/pin-names';
import { isShutDown, onlySleeps, shutDownRank } from '../bus/start-up';
import { commandOf, DISPLAY_OFF, SLEEP_IN } from '../bus/steps';
import type { LimitExceeded } from '../limits';
import { stemOf } from '../places';
import { entriesOf, isMain, isNamedLikeStartUp } from './entries';
import { assumptionsOf, suffixOf } from './forks';
import { definesSenders, sendersByName } from './libraries/senders-by-name';
import { type Event, isBusEvent } from './machine/events';
import { type Effort, record, runLimits, startMachine } from './machine/interpreter';
import type { Entry, Machine, Program } from './machine/machine';
import { hasNoOwnStartUp } from './platforms/frameworks';
import { hasWakingCommands, setbackOf } from './setbacks';
import { ALLOWANCES, GLANCE, type Trial, tryEntry } from './trials';

export interface StartUp {
  /** The function or class that was run. */
  name: string;
  /** Tells it from the other start-ups of that function. */
  suffix?: string;
  at: Location;
  /** The start-up, then the shut-down. */
  events: Event[];
  /** Where in `events` a function that shuts the panel down begins. */
  shutDown?: number;
  onlySleeps?: boolean;
  /** The budget that ended the run. */
  exceeded?: LimitExceeded;
  /** As the run left it. Absent where only macros describe the display. */
  machine?: Machine;
}

/** The most functions of one kind that are tried: as start-ups, and as shut-downs. */
const MOST_ENTRIES = 48;
const MOST_SHUT_DOWNS = 8;

const wakes = ({ merit }: Trial): boolean => merit.wakes;

const reaches = (outer: Trial, inner: Trial): boolean =>
  outer !== inner && outer.machine.reached.has(inner.name);

/**
 * A caller in another file adds only the rest of the application, unless it leaves less unknown.
 */
const isRatherOwn = (a: Trial, b: Trial): boolean =>
  isInOwnFile(a) && !isInOwnFile(b) && a.unknowns <= b.unknowns;

const isInOwnFile = ({ at, plan }: Trial): boolean => at.source === plan.program.units[0]!.source;

/** A caller knows the arguments, so among equals it comes first. */
function byMerit(a: Trial, b: Trial): number {
  return (
    b.merit.score - a.merit.score ||
    Number(isRatherOwn(b, a)) - Number(isRatherOwn(a, b)) ||
    Number(reaches(b, a)) - Number(reaches(a, b)) ||
    a.unknowns - b.unknowns
  );
}

/**
 * A whole program has one start-up. A part of one may offer several, such as one for each glass.
 */
function choose(trials: Trial[]): Trial[] {
  const ranked = trials.filter(({ merit }) => merit.score > 0).sort(byMerit);
  const whole = ranked.filter(({ merit }) => merit.isWhole);
  const main = whole.find(({ name }) => isMain(name));
  if (main && !whole.some((other) => other.merit.wakes && !main.merit.wakes)) return [main];
  const chosen = ranked.slice(0, 1);
  for (const trial of whole) {
    const isPartOfOne = chosen.some(
      (one) =>
        one === trial || reaches(one, trial) || reaches(trial, one) || shareSender(one, trial),
    );
    if (!isPartOfOne && trial.merit.wakes && isNamedLikeStartUp(trial.name)) chosen.push(trial);
  }
  return chosen;
}

/** Two wrappers of one init function are one start-up. */
function shareSender(a: Trial, b: Trial): boolean {
  const placesOf = ({ events }: Trial): string[] =>
    events.flatMap((event) =>
      event.kind === 'bytes' && event.bytes[0]
        ? `${event.bytes[0].at.source.path} ${event.bytes[0].at.start}`
        : [],
    );
  const [ofA, ofB] = [new Set(placesOf(a)), new Set(placesOf(b))];
  return [...ofB].filter((place) => ofA.has(place)).length > ofB.size / 2;
}

function topicOf(event: Event): string | undefined {
  if (event.kind === 'note') return `note ${event.topic}`;
  if (!isFact(event) || event.kind === 'guess') return undefined;
  // The controller that feeds a DSI host has an RGB link of its own.
  if (event.kind === 'link' && event.link === 'dsi') return 'DSI link';
  return event.kind === 'figure' ? event.id : event.kind;
}

/** A clock or a configuration that is set up by a function which nothing calls still counts. */
function addUncalledSetUps(startUp: Trial, trials: Trial[]): void {
  for (const other of trials.toSorted(byMerit)) {
    if (other === startUp || other.merit.wakes || reaches(startUp, other)) continue;
    const held = new Set(startUp.events.map(topicOf));
    const added = other.events.filter(
      (event) => topicOf(event) !== undefined && !held.has(topicOf(event)),
    );
    // Run on its own, it has no handle that the start-up would know.
    startUp.events.unshift(
      ...added.map((event) => (event.kind === 'clock' ? { ...event, bus: undefined } : event)),
    );
  }
}

function addShutDown(startUp: StartUp & { machine: Machine }): void {
  const { machine, events } = startUp;
  const candidates = entriesOf(machine).filter(({ name }) => shutDownRank(name) >= 0);
  const before = events.filter(isBusEvent);
  for (const { name, run } of candidates
    .sort((a, b) => shutDownRank(a.name) - shutDownRank(b.name))
    .slice(0, MOST_SHUT_DOWNS)) {
    const after = record(machine, run);
    if (after.exceeded) return;
    if (!isShutDown([...before, ...after.events.filter(isBusEvent)], before.length)) continue;
    startUp.shutDown = events.length;
    startUp.onlySleeps = onlySleeps(name);
    events.push(...after.events);
    return;
  }
}

/** A part of a program may show only how the panel is shut down. */
function shutDownAlone(program: Program, effort: Effort): StartUp[] {
  const machine = startMachine(program, effort);
  const first = entriesOf(machine).find(({ name }) => shutDownRank(name) >= 0);
  if (!first) return [];
  const startUp: StartUp & { machine: Machine } = {
    name: first.name,
    at: first.at,
    events: [],
    machine,
  };
  addShutDown(startUp);
  const commands = frame(startUp.events.filter(isBusEvent)).steps.map(commandOf);
  return commands.includes(DISPLAY_OFF) && commands.includes(SLEEP_IN) ? [startUp] : [];
}

/** What the macros of a library's set-up file say, where no code starts the display. */
function describedByMacros(program: Program): StartUp[] {
  return program.libraries.flatMap(({ name, describe }) => {
    const events = describe?.(program) ?? [];
    const first = events.find(isBusEvent);
    return first ? [{ name, at: first.call.at, events }] : [];
  });
}

const seemsPanels = ({ name, at }: Pick<Entry, 'name' | 'at'>): boolean =>
  wordsOf(`${name} ${stemOf(at.source)}`).some(isPanelWord);

/**
 * Tries the functions that are named like a start-up, then `main`, and only if those fail the
 * others.
 */
function tryEntries(program: Program, effort: Effort, entries: Entry[]): Trial[] {
  const tryEach = (suits: (entry: Entry) => boolean, allowances: number[]): Trial[] =>
    [...entries.keys()]
      .filter((index) => suits(entries[index]!))
      .slice(0, MOST_ENTRIES)
      .flatMap((index) => tryEntry({ program, effort, index }, allowances) ?? []);

  const mayStart = ({ name, isStartUp }: Entry): boolean =>
    isStartUp ?? (isNamedLikeStartUp(name) && !isMain(name));

  const trials = tryEach((entry) => mayStart(entry) && seemsPanels(entry), ALLOWANCES);
  // Once the panel's own start-up is found, a network stack's is not worth following far.
  const isFound = trials.some(wakes);
  const unlikely = tryEach(
    (entry) => mayStart(entry) && !seemsPanels(entry),
    isFound ? ALLOWANCES.slice(0, 1) : ALLOWANCES,
  );
  trials.push(...unlikely.filter(({ exceeded }) => !isFound || !exceeded));
  const forMain = trials.some(wakes) ? ALLOWANCES.slice(0, -1) : ALLOWANCES;
  trials.push(...tryEach(({ name }) => isMain(name), forMain));
  if (trials.some(({ merit, exceeded }) => merit.isWhole || exceeded)) return trials;
  const others = tryEach(
    ({ name }) => !isNamedLikeStartUp(name) && shutDownRank(name) < 0,
    [GLANCE],
  );
  return [...trials, ...others.filter(({ exceeded }) => !exceeded)];
}

/**
 * A start-up for each branch that wakes the panel, in the outermost function that has such
 * branches.
 */
function takeForks(trials: Trial[]): Trial[] {
  const forked = trials.filter(({ forks }) => forks.length > 0);
  const outermost = forked.find((trial) => !forked.some((other) => reaches(other, trial)));
  const { plan, forks = [] } = outermost ?? {};
  return forks.flatMap((fork) => {
    const trial = plan && tryEntry({ ...plan, route: fork.route }, ALLOWANCES);
    if (!trial?.merit.wakes) return [];
    const events = [...assumptionsOf(fork), ...trial.events];
    return [{ ...trial, events, suffix: forks.length > 1 ? suffixOf(fork) : undefined }];
  });
}

interface Search {
  trials: Trial[];
  chosen: Trial[];
}

function search(program: Program, effort: Effort, entries: Entry[]): Search {
  const trials = tryEntries(program, effort, entries);
  const forked = trials.some(wakes) ? [] : takeForks(trials);
  return { trials, chosen: forked.length > 0 ? forked : choose(trials) };
}

/** The operations that a second search gets, whatever the first has spent. */
const SECOND_SEARCH = 500_000;

/** Where the bodies of the program's senders lead to no start-up, their names may. */
function searchFurther(first: Search, machine: Machine, entries: Entry[]): Search {
  const { program } = machine;
  if (first.chosen.some(wakes)) return first;
  if (!definesSenders(machine) && !hasWakingCommands(program.units[0]!)) return first;
  const byNames = { ...program, libraries: [...program.libraries, sendersByName] };
  const second = search(byNames, { operations: runLimits.operations - SECOND_SEARCH }, entries);
  return second.chosen.some(wakes) ? second : first;
}

export interface Found {
  startUps: StartUp[];
  setback?: Setback;
  /** A run has reached a budget in code that seems to be about something else. */
  isCut?: boolean;
}

export function findStartUps(program: Program, effort: Effort = { operations: 0 }): Found {
  if (hasNoOwnStartUp(program)) return { startUps: [] };
  const machine = startMachine(program);
  const entries = entriesOf(machine);
  const { trials, chosen } = searchFurther(search(program, effort, entries), machine, entries);
  if (chosen.length === 0) {
    const unfinished = trials.filter(({ exceeded }) => exceeded);
    const stopped = program.units.length > 1 ? unfinished.filter(seemsPanels) : unfinished;
    return {
      startUps: [...describedByMacros(program), ...shutDownAlone(program, effort), ...stopped],
      setback: setbackOf(trials, program.units[0]!),
      isCut: stopped.length < unfinished.length,
    };
  }
  for (const startUp of chosen) {
    addUncalledSetUps(startUp, trials);
    for (const { finish } of program.libraries)
      if (finish) startUp.events = finish(startUp.events, program);
    addShutDown(startUp);
  }
  return { startUps: chosen };
}
