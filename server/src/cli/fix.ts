// `panelspec fix`: applies the fixes that work, in whichever files hold the values.
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import { realPathOf } from '../disk/files';
import { plural } from '../model/names';
import type { Program } from '../model/program';
import type { Source } from '../model/source';
import { whenLoaded } from '../readers/loading';
import { checkProgram } from '../rules/check';
import { fixAll } from '../rules/fixes/fix-all';
import { changedSources } from '../rules/fixes/verify';
import { diagnosticsOf } from './diagnostics';
import { EXIT, UsageError } from './exit';
import { rewrite, STANDARD_INPUT_NAME } from './files';
import type { ReadingFlags } from './check-run';
import { findFiles, type FoundFiles, NothingFound, STANDARD_INPUT } from './paths';
import { openProject } from './project';
import { countOf, type Diagnostic, emptyReport, unreadableFile, withoutRepeats } from './report';
import { pretty } from './reporters/pretty';
import { painter, print, printable, printError, withProgress } from './terminal';

export interface FixOptions extends ReadingFlags {
  unsafe?: boolean;
  diff?: boolean;
  all?: boolean;
}

/**
 * The files as they were read, and as the fixes so far have left them. Several boards may share
 * one.
 */
class Rewrites {
  private readonly byFile = new Map<string, { original: Source; text: string }>();

  note(before: Program, after: Program): void {
    for (const { source, text } of changedSources(before, after)) {
      const original = this.byFile.get(realPathOf(source.path))?.original ?? source;
      this.byFile.set(realPathOf(source.path), { original, text });
    }
  }

  /** The program as it reads with the earlier fixes made. */
  current(program: Program): Program {
    if (this.byFile.size === 0) return program;
    const changed = program.sources.flatMap((source) => {
      const text = this.byFile.get(realPathOf(source.path))?.text;
      return text === undefined ? [] : [{ ...source, text }];
    });
    return changed.length > 0 ? program.reread(changed) : program;
  }

  get all(): { original: Source; text: string }[] {
    return [...this.byFile.values()];
  }
}

function printDiff({ path, text: old }: Source, text: string): void {
  const options = { headerOptions: FILE_HEADERS_ONLY };
  print(createTwoFilesPatch(path, path, old, text, undefined, undefined, options));
}

/** Gives the reason for each file that cannot be written. The others are written all the same. */
function writeAll(rewrites: Rewrites): Map<string, string> {
  const failures = new Map<string, string>();
  for (const { original, text } of rewrites.all) {
    try {
      rewrite(original, text);
    } catch (thrown) {
      if (!(thrown instanceof UsageError)) throw thrown;
      failures.set(original.path, thrown.message);
    }
  }
  return failures;
}

/**
 * A driver that a tree's `compatible` has brought in serves other boards too, so it is changed only
 * if it is named.
 */
function sparingDrivers(program: Program, named: readonly string[]): Program {
  const isSpared = ({ path }: Source): boolean =>
    /\.c$/i.test(path) &&
    /\.(?:dts[io]?|overlay)$/i.test(program.source.path) &&
    !named.includes(path);
  return {
    ...program,
    editable: program.editable.filter((source) => !isSpared(source)),
    reread: (changed) => sparingDrivers(program.reread(changed), named),
  };
}

interface Outcome {
  /** The files that were changed for it. */
  paths: string[];
  /** One line for each fix. */
  log: string[];
  left: Diagnostic[];
}

function fixProgram(program: Program, rewrites: Rewrites, { unsafe, diff }: FixOptions): Outcome {
  const { result, applied } = fixAll(checkProgram(program), unsafe ? 'unsafe' : 'safe');
  rewrites.note(program, result.program);
  const { source } = program;
  // Text from standard input goes back to standard output, even if nothing in it was mended.
  const isUnchangedInput =
    source.path === STANDARD_INPUT_NAME && result.program.source.text === source.text;
  if (isUnchangedInput && !diff && source.refusal === undefined && !source.bytes)
    rewrite(source, source.text);
  return {
    paths: changedSources(program, result.program).map((changed) => changed.source.path),
    log: applied.map((title) => `${printable(`${source.path}: ${title}`)}\n`),
    left: diagnosticsOf(result, 'best'),
  };
}

async function findFilesToFix(paths: string[], { all }: FixOptions): Promise<FoundFiles> {
  try {
    return await findFiles(paths, all ? 'always' : 'never');
  } catch (thrown) {
    if (all || !(thrown instanceof NothingFound)) throw thrown;
    throw new UsageError(`${thrown.message}. To fix other files, name them or add --all`);
  }
}

export async function fix(paths: string[], options: FixOptions): Promise<void> {
  const found = await findFilesToFix(paths, options);
  const project = await openProject(found, options);
  const rewrites = new Rewrites();
  const outcomes: Outcome[] = [];
  for (const { program } of withProgress(project.programs, 'Fixing', ({ path }) => path)) {
    const current = await whenLoaded(() => rewrites.current(program()));
    outcomes.push(
      fixProgram(options.all ? current : sparingDrivers(current, found.named), rewrites, options),
    );
  }
  if (options.diff) for (const { original, text } of rewrites.all) printDiff(original, text);
  const failures = options.diff ? new Map<string, string>() : writeAll(rewrites);

  const written = outcomes.filter(({ paths }) => !paths.some((path) => failures.has(path)));
  const log = written.flatMap((outcome) => outcome.log);
  const unreadable = project.unreadable.map(({ path, error }) => unreadableFile(path, error));
  const diagnostics = withoutRepeats([...unreadable, ...written.flatMap(({ left }) => left)]);
  const report = {
    ...emptyReport(project.files.filter((path) => !failures.has(path))),
    diagnostics,
  };
  const verb = options.diff ? 'Would apply' : 'Applied';
  const fixes = log.length === 1 ? '1 fix' : `${log.length} fixes`;
  const count = `${verb} ${fixes} to ${plural(rewrites.all.length - failures.size, 'file')}.\n`;
  // Standard output is taken by the diff or by the fixed text.
  const toError = options.diff || found.named.includes(STANDARD_INPUT);
  const findings = report.files.length > 0 ? pretty(report, painter(toError ? 2 : 1)) : '';
  const text = `${log.join('')}${count}${diagnostics.length > 0 ? '\n' : ''}${findings}`;
  if (toError) printError(text);
  else print(text);
  if (failures.size > 0) throw new UsageError([...failures.values()].join('; '));
  process.exitCode = countOf(report, 'error') > 0 ? EXIT.findings : EXIT.clean;
}
