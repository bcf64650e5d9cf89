// Runs one entry of a microcontroller program from a fresh state, and judges how much of a start-up
// it is.
import type { Location } from '../../model/source';
import { hasStartedUp } from '../bus/flood';
import { frame } from '../bus/frame';
import { lights } from '../bus/sequences';
import { type Merit, meritOf } from '../bus/start-up';
import { entriesOf, isMain } from './entries';
import { type Fork, type Route, watchForks } from './forks';
import { type Event, isBusEvent } from './machine/events';
import { type Effort, record, type Run, runLimits, startMachine } from './machine/interpreter';
import type { Machine, Program } from './machine/machine';

/** What is to be run. */
export interface Plan {
  program: Program;
  effort: Effort;
  /** Into `entriesOf`. */
  index: number;
  /** The ways to take where the program's choice is not known. */
  route?: Route;
}

interface Outcome extends Run {
  /** The function or class that was run. */
  name: string;
  at: Location;
  /** As the run left it. */
  machine: Machine;
  forks: Fork[];
}

export interface Trial extends Outcome {
  plan: Plan;
  merit: Merit;
  unknowns: number;
}

/**
 * A program draws for as long as it is let. So it gets more only if it has not yet lit the panel.
 */
export const ALLOWANCES = [100_000, 500_000, Infinity];

/** For a function whose name does not promise a start-up. */
export const GLANCE = 20_000;

/** Runs with at most `allowance` of the operations that the program has left. */
function runWithin({ program, effort, index, route }: Plan, allowance: number): Outcome {
  const start = Math.max(
    Math.min(effort.operations, runLimits.operations - GLANCE),
    runLimits.operations - allowance,
  );
  // Declaring the program is no part of the allowance, since all of its entries must be there.
  const share = { operations: 0 };
  const machine = startMachine(program, share);
  effort.operations += share.operations;
  share.operations = start;
  const forks = watchForks(machine, route);
  const { name, at, run } = entriesOf(machine)[index]!;
  const outcome = record(machine, run);
  effort.operations += share.operations - start;
  share.operations = Math.max(effort.operations, runLimits.operations - ALLOWANCES[0]!);
  return { ...outcome, name, at, machine, forks };
}

function isLit(events: readonly Event[]): boolean {
  return frame(events.filter(isBusEvent)).steps.some(lights);
}

const hasVideo = (events: readonly Event[]): boolean =>
  events.some((event) => event.kind === 'link' && (event.link === 'rgb' || event.link === 'dsi'));

/** What a program does in its main loop is no part of a start-up that is over by then. */
function withoutMainLoop({ events, haltedAt }: Run): Event[] {
  const isInLoop = (event: Event): boolean => {
    for (let call = isBusEvent(event) ? event.call : undefined; call?.caller; call = call.caller) {
      const isOutermost = !call.caller.caller;
      if (isOutermost)
        return call.at.source === haltedAt?.source && call.at.start >= haltedAt.start;
    }
    return false;
  };
  const start = haltedAt ? events.findIndex(isInLoop) : -1;
  return start > 0 && isLit(events.slice(0, start)) ? events.slice(0, start) : events;
}

function runEntry(plan: Plan, [allowance, ...larger]: number[]): Outcome {
  const run = runWithin(plan, allowance!);
  if (!run.exceeded) return { ...run, events: withoutMainLoop(run) };
  const isLong = /operations|times/.test(run.exceeded.message);
  // After its start-up, a main function goes on to work that may never end.
  const isOver =
    hasStartedUp(run.events.filter(isBusEvent)) ||
    (isMain(run.name) &&
      allowance !== ALLOWANCES[0] &&
      (isLit(run.events) || hasVideo(run.events)));
  if (isLong && isOver) return { ...run, events: run.events.slice(0, -1), exceeded: undefined };
  const mayGoOn = larger.length > 0 && plan.effort.operations < runLimits.operations && isLong;
  return mayGoOn ? runEntry(plan, larger) : run;
}

/** Undefined once the program's budget is spent. */
export function tryEntry(plan: Plan, allowances: number[]): Trial | undefined {
  if (plan.effort.operations >= runLimits.operations) return undefined;
  const outcome = runEntry(plan, allowances);
  const { events } = outcome;
  const merit = meritOf(events.filter(isBusEvent));
  const notes = new Set(events.flatMap((event) => (event.kind === 'note' ? event.topic : [])));
  const unknowns = events.filter((event) => event.kind === 'unknown' && event.maySend).length;
  const withNotes = {
    ...merit,
    isWhole: merit.isWhole || notes.size > 0,
    score: merit.score + notes.size * 1000,
  };
  return { ...outcome, plan, merit: withNotes, unknowns };
}
