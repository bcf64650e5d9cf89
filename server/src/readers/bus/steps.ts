// The steps that the panel sees, once the events on its pins have been framed.
import { contains, type Location } from '../../model/source';
import type { Call, Datum } from './events';

interface Placed {
  at: Location;
  /** The library that takes this step of its own accord. */
  library?: string;
}

export interface BusWrite extends Placed {
  kind: 'write';
  /** The command, then its parameters. */
  bytes: Datum[];
  via?: 'dcs' | 'generic';
  dataType?: number;
  /** The wait of 0 in its row, where a fix can put a longer one. */
  emptyWait?: { time: Datum; perSecond: number };
}

export interface BusWait extends Placed {
  kind: 'wait';
  time: Datum & { value: number };
  upTo?: Datum;
  perSecond: number;
}

export interface BusSwitch extends Placed {
  kind: 'reset' | 'backlight' | 'video' | 'power' | 'hpd';
  on: boolean;
  rail?: string;
}

export interface BusUnknown extends Placed {
  kind: 'unknown';
  why: string;
  maySend?: boolean;
  mayReset?: boolean;
  cell?: Datum['cell'];
  /** The command of a write whose parameters are not known. */
  command?: number;
}

export type BusStep = BusWrite | BusWait | BusSwitch | BusUnknown;

/** A record of a table whose count is wrong. */
export interface BadRecord {
  at: Location;
  subject: string;
  message: string;
}

export const SOFT_RESET = 0x01;
export const SLEEP_IN = 0x10;
export const SLEEP_OUT = 0x11;
export const DISPLAY_OFF = 0x28;
export const DISPLAY_ON = 0x29;

export function commandOf(step: BusStep): number | undefined {
  if (step.kind === 'unknown') return step.command;
  return step.kind === 'write' ? step.bytes[0]?.value : undefined;
}

/** Write Memory Start and Write Memory Continue are followed by pixels. */
export const takesPixels = (command: number | undefined): boolean =>
  command === 0x2c || command === 0x3c;

/**
 * The line to which a step belongs. A driver sends everything from one helper, so that is the call
 * in which the step's number is written, and not the innermost one.
 */
export function placeOf(call: Call, datum: Datum): Location {
  for (let outer: Call | undefined = call; outer; outer = outer.caller) {
    if (contains(outer.at, datum.at)) return outer.at;
  }
  return datum.at;
}
