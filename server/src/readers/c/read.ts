// Reads a program in C or C++: by the framework that it is written for, or else by its start-up.
import { type Source, startOf } from '../../model/source';
import { displayOf } from '../build/blocks';
import { addDisplay, type Mode } from '../build/mode';
import type { Reading } from '../build/reading';
import type { LimitExceeded } from '../limits';
import { dsiLinkOf } from '../listing/link-settings';
import { findSettings, modesOf } from '../listing/settings';
import { stemOf } from '../places';
import { carryComment } from '../preprocessor/comments';
import { addBoard, modeOf, reportFaults, type Setting } from './board';
import { newDisplay, notesOn, type GapNote, type Platform } from './display';
import { modesOfMadePanel } from './libraries/esp-lcd/loose-modes';
import { linuxConstant } from './libraries/linux/constants';
import { type Effort, runLimits } from './machine/interpreter';
import type { Program } from './machine/machine';
import { displayOfStartUp, withoutPixels } from './microcontroller';
import { allwinner } from './platforms/allwinner';
import { fbtft } from './platforms/fbtft';
import { fragments } from './platforms/fragments';
import { settleLevels } from './platforms/levels';
import { linux, looseModes } from './platforms/linux';
import { mediatek } from './platforms/mediatek';
import { uBoot } from './platforms/u-boot';
import { Asides, type Aside } from './remarks';
import { findStartUps, type Found, type StartUp } from './start-ups';
import { addUnusedSpiClock } from './unused-spi';

/** The first that finds a display has the program. */
const PLATFORMS: readonly Platform[] = [uBoot, allwinner, mediatek, fbtft, linux];

export function asidesOf({ units }: Program, more: Aside[] = []): Asides {
  const comments = units.flatMap((unit) => unit.comments);
  return new Asides([
    ...comments.map((token) => ({
      source: token.source,
      start: token.start,
      end: token.end,
      remarks: () => carryComment(token),
    })),
    ...more,
  ]);
}

function addStartUp(startUp: StartUp, setting: Setting): void {
  const { name, at, events, shutDown } = startUp;
  const { program, reading } = setting;
  // The DSI calls of kernels and of module makers say what they do, and use no SDK.
  const usesSdk = events.some(({ kind }) => kind === 'figure' || kind === 'link' || kind === 'pin');
  if (!usesSdk && events.some((event) => event.kind === 'bytes' && event.via)) {
    const display = {
      ...newDisplay(name, at),
      on: events.slice(0, shutDown),
      off: events.slice(shutDown ?? events.length),
    };
    settleLevels(display);
    return addBoard(display, setting);
  }
  const display = displayOfStartUp(startUp, program, reading);
  if (!display) return undefined;
  reportFaults(withoutPixels(events), reading);
  display.gaps.push(
    ...notesOn<GapNote>(events, 'gap').map(({ what, why, at: place }) => ({
      what,
      why,
      at: place,
    })),
  );
  reading.displays.push(display);
  return undefined;
}

/** A mode or link that no code hands over still describes the file's display. */
function addUnusedFigures(source: Source, { program, reading }: Setting, effort: Effort): void {
  const { tokens, macros } = program.units[0]!;
  const constant = (name: string): number | undefined =>
    /^(?:true|false)$/.test(name) ? Number(name === 'true') : linuxConstant(name);
  // An SDK in DSI's command mode has no mode, whatever figures its other functions hold.
  const lacking = reading.displays.filter(
    ({ timings, links }) =>
      timings.length === 0 &&
      !(links[0]?.isPartial && links[0].fields.get('traffic')?.value === 'command'),
  );
  if (lacking.length === 0 && reading.displays.length > 0) return;
  const settings = findSettings(
    tokens.filter((token) => !token.source.builtIn),
    macros,
  );
  const declared = looseModes(program, effort).map(modeOf);
  const modes: Mode[] =
    declared.length > 0
      ? declared
      : modesOfMadePanel(
          modesOf(settings, constant),
          tokens.filter((token) => token.source === source),
        );
  const { links, closing } = dsiLinkOf(settings, constant);
  if (reading.displays.length === 0 && modes.length > 0)
    lacking.push(displayOf(stemOf(source), modes[0]!.at));
  reading.displays.splice(
    0,
    Infinity,
    ...reading.displays.filter((display) => !lacking.includes(display)),
  );
  for (const display of lacking)
    addDisplay(
      reading,
      display.links.length > 0
        ? display
        : { ...display, links, closing: [...display.closing, ...closing] },
      modes,
    );
}

export interface ListingExtras {
  asides: Aside[];
}

/** `listing` is given for text whose statements were picked out of prose. */
export function readProgram(program: Program, reading: Reading, listing?: ListingExtras): void {
  const { source } = program.units[0]!;
  const effort: Effort = { operations: 0 };
  const setting = { program, reading, asides: asidesOf(program, listing?.asides) };
  for (const platform of listing ? [] : PLATFORMS) {
    const found = platform(program, effort);
    for (const display of found) addBoard(display, setting);
    if (found.length > 0) return reportLimits(setting, effort);
  }
  const { startUps, setback, isCut }: Found = listing
    ? { startUps: [] }
    : searchWithinBudget(program, effort);
  reading.setback = setback;
  for (const startUp of startUps) addStartUp(startUp, setting);
  if (startUps.length === 0)
    for (const display of fragments(program, effort))
      addBoard(display, setting, { isListing: display.isListing });
  addUnusedFigures(source, setting, effort);
  addUnusedSpiClock(setting, effort);
  return isCut ? reportCutSearch(source, reading) : reportLimits(setting, effort);
}

const firstExceeded = (program: Program, effort: Effort): LimitExceeded | undefined =>
  program.units.find((unit) => unit.exceeded)?.exceeded ?? effort.exceeded;

/** A budget that was reached at a place of its own is reported there, and not as a cut search. */
function searchWithinBudget(program: Program, effort: Effort): Found {
  if (firstExceeded(program, effort)) return { ...findStartUps(program, effort), isCut: false };
  const found = findStartUps(program, effort);
  const stopped = found.startUps.find(({ exceeded }) => exceeded);
  if (!stopped)
    return { ...found, isCut: found.isCut || effort.operations >= runLimits.operations };
  effort.exceeded = stopped.exceeded;
  return { ...found, isCut: false };
}

/** Most programs of such a size drive no panel, so this is no error. */
function reportCutSearch(source: Source, reading: Reading): void {
  const message =
    "the program is too large to run all of its functions to their end, so a panel's start-up may have been missed";
  reading.report('warning', 'too-large', 'file', message, startOf(source));
}

/** What was read up to a budget is checked, but a clean result must not look like a whole one. */
function reportLimits({ program, reading }: Setting, effort: Effort): void {
  const exceeded = firstExceeded(program, effort);
  if (!exceeded) return;
  const isPartlyRead = reading.displays.length > 0;
  const message = isPartlyRead
    ? `${exceeded.message}, so only what comes before this was read`
    : exceeded.message;
  reading.report(isPartlyRead ? 'warning' : 'error', 'too-large', 'file', message, exceeded.at);
}
