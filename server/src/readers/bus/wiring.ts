// Works out which of the pins that a program drives are the panel's, and what each is for.
import type { Location } from '../../model/source';
import type { BusEvent, Call } from './events';
import {
  isPanelWord,
  type NamedRole,
  namesOtherDevice,
  type PinRole,
  roleOfPin,
  wordsOf,
} from './pin-names';
import { DISPLAY_ON, SLEEP_OUT } from './steps';

export interface Guess {
  at: Location;
  /** A whole sentence. */
  text: string;
}

export interface Wiring {
  /** By pin id. */
  roles: Map<string, PinRole>;
  /** The chip selects of the other devices on the bus. */
  otherSelects: Set<string>;
  /** Reset is held by a 1. */
  isResetTurned?: boolean;
  guesses: Guess[];
}

export const hasRole = ({ roles }: Wiring, role: PinRole): boolean =>
  [...roles.values()].includes(role);

const verdicts = new WeakMap<Call, boolean>();

/** Whether the call is made from the driver of another device, whose `cs` and `rst` are its own. */
export function isInOtherDriver(call: Call | undefined): boolean {
  if (!call) return false;
  let verdict = verdicts.get(call);
  if (verdict === undefined) {
    const name = `${call.owner ?? ''} ${call.name ?? ''}`;
    verdict =
      namesOtherDevice(name) || (!wordsOf(name).some(isPanelWord) && isInOtherDriver(call.caller));
    verdicts.set(call, verdict);
  }
  return verdict;
}

function namedRoles(events: readonly BusEvent[]): Map<string, NamedRole> {
  const names = new Map<string, Set<string>>();
  const ofOthers = new Set<string>();
  for (const event of events) {
    if (event.kind !== 'pin') continue;
    if (isInOtherDriver(event.call.caller)) ofOthers.add(event.pin.id);
    const ofPin = names.get(event.pin.id) ?? new Set();
    for (const name of event.pin.names) ofPin.add(name);
    names.set(event.pin.id, ofPin);
  }
  const roles = new Map<string, NamedRole>();
  for (const [id, ofPin] of names) {
    const role = roleOfPin(ofPin);
    if (!role) continue;
    const isAnothers =
      ofOthers.has(id) && ['select', 'reset'].includes(role.role) && role.owner !== 'panel';
    roles.set(id, isAnothers ? { ...role, owner: 'other' } : role);
  }
  return roles;
}

interface Use {
  at: Location;
  level?: number;
  /** The bytes that went out while the pin was low. */
  sentLow: Set<number | undefined>;
  wasHighForBytes: boolean;
}

/**
 * A D/C pin without a name shows itself by being low for Sleep Out and Display On, and not always.
 */
function guessDataCommandPin(events: readonly BusEvent[], wiring: Wiring): void {
  const uses = new Map<string, Use>();
  for (const event of events) {
    if (event.kind === 'pin' && !wiring.roles.has(event.pin.id)) {
      const use = uses.get(event.pin.id) ?? {
        at: event.call.at,
        sentLow: new Set(),
        wasHighForBytes: false,
      };
      uses.set(event.pin.id, { ...use, level: event.level.value });
    }
    if (event.kind !== 'bytes' || event.as) continue;
    for (const use of uses.values()) {
      if (use.level === 0) use.sentLow.add(event.bytes[0]?.value);
      else use.wasHighForBytes = true;
    }
  }
  const fitting = [...uses].filter(
    ([, use]) => use.wasHighForBytes && use.sentLow.has(SLEEP_OUT) && use.sentLow.has(DISPLAY_ON),
  );
  if (fitting.length !== 1) return;
  const [id, { at }] = fitting[0]!;
  wiring.roles.set(id, 'dc');
  const text = 'This pin is taken as D/C, because it is low for Sleep Out and Display On.';
  wiring.guesses.push({ at, text });
}

/**
 * Of several chip selects or resets, the panel's is the last that goes low before its first
 * command.
 */
function keepThePanels(
  events: readonly BusEvent[],
  wiring: Wiring,
  role: 'select' | 'reset',
): void {
  const rivals = [...wiring.roles].filter(([, one]) => one === role).map(([id]) => id);
  if (rivals.length < 2) return;
  const drives = (event: BusEvent, wanted: PinRole): boolean =>
    event.kind === 'pin' && wiring.roles.get(event.pin.id) === wanted && event.level.value === 0;
  const commandStart = events.findIndex((event) => drives(event, 'dc'));
  const sent = events.findIndex((event, index) => index > commandStart && event.kind === 'bytes');
  const last = events.findLast((event, index) => index < sent && drives(event, role));
  if (last?.kind !== 'pin') return;
  for (const id of rivals.filter((rival) => rival !== last.pin.id)) {
    wiring.roles.delete(id);
    if (role === 'select') wiring.otherSelects.add(id);
  }
}

/** A reset whose name is another chip's, such as `ACP_RST`, and that never rises, is not the panel's. */
function dropOthersResets(
  events: readonly BusEvent[],
  { roles }: Wiring,
  named: Map<string, NamedRole>,
): void {
  for (const [id, role] of roles) {
    if (role !== 'reset' || named.get(id)!.owner !== 'doubtful') continue;
    const rises = events.some(
      (event) => event.kind === 'pin' && event.pin.id === id && event.level.value !== 0,
    );
    if (!rises) roles.delete(id);
  }
}

/** Whatever `set_reset(1)` means, a driver leaves reset released when it starts to send. */
function isResetTurned(events: readonly BusEvent[], { roles }: Wiring): boolean {
  const sent = events.findIndex(({ kind }) => kind === 'bytes');
  const resets = events
    .slice(0, Math.max(0, sent))
    .filter((event) => event.kind === 'pin')
    .filter(({ pin }) => roles.get(pin.id) === 'reset');
  const last = resets.at(-1);
  return last?.pin.isAbstract === true && last.level.value === 0;
}

export function wiringOf(events: readonly BusEvent[]): Wiring {
  const wiring: Wiring = { roles: new Map(), otherSelects: new Set(), guesses: [] };
  const named = [...namedRoles(events)];
  for (const [id, { role, owner }] of named) {
    const rivals = named.filter(([, other]) => other.role === role).map(([, other]) => other.owner);
    const isSurelyAnother = rivals.includes('panel') || rivals.includes('plain');
    if (owner === 'other' || (owner === 'doubtful' && isSurelyAnother)) {
      if (role === 'select') wiring.otherSelects.add(id);
    } else {
      wiring.roles.set(id, role);
    }
  }
  dropOthersResets(events, wiring, new Map(named));
  keepThePanels(events, wiring, 'select');
  keepThePanels(events, wiring, 'reset');
  wiring.isResetTurned = isResetTurned(events, wiring);
  if (hasRole(wiring, 'dc')) return wiring;
  // The controllers' WRX pin is their D/C pin when they are wired for SPI.
  const strobe = named.find(([id]) => wiring.roles.get(id) === 'strobe');
  const isSerial =
    events.some((event) => event.kind === 'bytes' && !event.as) || hasRole(wiring, 'clock');
  if (strobe && isSerial && !events.some(({ kind }) => kind === 'port'))
    wiring.roles.set(strobe[0], 'dc');
  else guessDataCommandPin(events, wiring);
  return wiring;
}
