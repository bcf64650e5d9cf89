// Reads a text as a program, as a listing, or as bare records: whichever shows the most of it.
import type { Step } from '../../model/sequence';
import { type Source, textAt } from '../../model/source';
import { comment, type Entry, isWrite, leftover } from '../build/entries';
import { Reading } from '../build/reading';
import { reportFaults, stepsOf } from '../c/board';
import { companionFinder } from '../c/companions';
import { LIBRARIES } from '../c/libraries';
import { loadProgram, type LoadOptions } from '../c/load';
import type { Program } from '../c/machine/machine';
import { newDisplay } from '../c/display';
import { fragmentsOf } from '../c/platforms/fragments';
import { settleLevels } from '../c/platforms/levels';
import { asidesOf, readProgram } from '../c/read';
import type { Aside } from '../c/remarks';
import { siblingFinder } from '../c/siblings';
import type { ReadContext } from '../reader';
import { type BuildSettings, buildSettingsFor } from '../settings/build';
import { completeDisplays } from '../settings/build/complete';
import { addBareRecords } from './bare-records';
import { ListingScanner } from './statements';

const C_FILE = /\.(?:[ch](?:pp|xx|c|h)?|ino)$/i;
const FUNCTION_BODY = /\)\s{0,200}\{/;

function loadListing(
  source: Source,
  reading: Reading,
  options: Partial<LoadOptions>,
): { program: Program; asides: Aside[] } {
  const scanner = new ListingScanner();
  const program = loadProgram([source], {
    ...options,
    libraries: LIBRARIES,
    rewrite: (tokens) => scanner.rewrite(tokens),
  });
  reportFaults(scanner.faults, reading);
  const asides = [
    ...scanner.prose.map((at) => ({ ...at, remarks: () => [leftover(at)] })),
    ...scanner.comments.map((at) => {
      const isTrailing = !/^\s*$/.test(
        source.text.slice(source.text.lastIndexOf('\n', at.start) + 1, at.start),
      );
      return { ...at, remarks: () => [comment(textAt(at).replace(/^#+ ?/, ''), isTrailing)] };
    }),
  ];
  return { program, asides };
}

const stepsIn = ({ displays }: Reading): Step[] =>
  displays.flatMap(({ sequences }) => Object.values(sequences).flatMap((each) => each.steps));
const writesIn = (reading: Reading): number => stepsIn(reading).filter(isWrite).length;
const hasUnparsedStep = (reading: Reading): boolean =>
  stepsIn(reading).some((step) => step.kind === 'unknown' && step.reason?.endsWith('be parsed'));

function adopt(reading: Reading, better: Reading): void {
  for (const display of better.displays) reading.displays.push(display);
  for (const entry of better.loose) reading.loose.push(entry);
  for (const note of better.notes) reading.notes.add(note);
  reading.adoptProblems(better);
  reading.setback = better.setback;
}

export function readCode(source: Source, reading: Reading, context: ReadContext): void {
  const settings = buildSettingsFor(source, context);
  // Where the build's macros are known, a file that they switch off is no part of the firmware.
  if (context.assume && settings.predefined.length > 0 && context.files.length > 1) return;
  readAsBuilt(source, reading, context, settings);
  completeDisplays(reading, settings, context);
}

function readAsBuilt(
  source: Source,
  reading: Reading,
  context: ReadContext,
  settings: BuildSettings,
): void {
  const { defines, assume } = context;
  const { readInclude, predefined, project } = settings;
  const options = { readInclude, defines, predefined, assume, libraries: LIBRARIES };
  const isCFile = C_FILE.test(source.path);
  const hasFunctions = FUNCTION_BODY.test(source.text);
  const asProgram = new Reading();
  let isSurelyProgram = false;
  if (isCFile || hasFunctions) {
    const [siblings, companions] = [
      siblingFinder(source, project ? { ...context, files: project.files() } : context),
      companionFinder(LIBRARIES, project, context),
    ];
    const more = (read: Program): Source[] => {
      const called = siblings(read);
      return called.length > 0 ? called : companions(read);
    };
    const program = loadProgram([source], { ...options, more });
    reading.lacksDefinition = program.units.some(({ hasError }) => hasError);
    const { declarations } = program.units[0]!;
    const own = declarations.filter(({ first }) => !first.source.builtIn);
    const isWhole = own.length > 0 && own.every(({ kind }) => kind !== 'unreadable');
    readProgram(program, asProgram);
    const hasCode = own.some(({ kind }) => kind === 'function');
    const isRead = isWhole && asProgram.displays.length > 0 && !hasUnparsedStep(asProgram);
    isSurelyProgram =
      asProgram.problems.some(({ code }) => code === 'too-large') ||
      (hasCode && (isCFile || isRead));
  }
  if (isSurelyProgram) return adopt(reading, asProgram);

  const asListing = new Reading();
  const { program, asides } = loadListing(source, asListing, options);
  readProgram(program, asListing, { asides });
  // The prototypes of a header look like calls, but none of them sends a known byte.
  const isGuesswork =
    writesIn(asListing) === 0 && asListing.displays.every(({ timings }) => timings.length === 0);
  if (isCFile && isGuesswork && stepsIn(asListing).some(({ kind }) => kind === 'unknown'))
    return adopt(reading, asProgram);
  const lead = writesIn(asListing) - writesIn(asProgram);
  const isListing =
    lead > 0 || asProgram.displays.length === 0 || (lead === 0 && !hasFunctions && !isCFile);
  adopt(reading, isListing ? asListing : asProgram);
  if (reading.displays.length === 0) addBareRecords(source, reading);
  return undefined;
}

/** The steps of pasted code, as they stand: nothing that a driver adds, and no board. */
export function readListingSteps(
  source: Source,
  reading: Reading,
): { steps: Entry[]; controller?: string } {
  const { program, asides } = loadListing(source, reading, {});
  const events = fragmentsOf(program, { operations: 0 }).flatMap((fragment) => fragment.events);
  const display = { ...newDisplay('', { source, start: 0, end: 0 }), on: events };
  settleLevels(display);
  const steps = asidesOf(program, asides).among(stepsOf(display.on, reading), true);
  const controller = events.find((event) => event.kind === 'clue')?.name;
  return { steps, controller };
}
