// From the flags that `check`, `fix` and `import` share to the options of a reading.
import { statSync } from 'node:fs';
import { DiskWorkspace, readSource } from '../disk/files';
import { noSuchVariant, splitHostName } from '../model/host-variants';
import { describeDraft, type DraftPart } from '../model/draft-part';
import { canonical, listOf, quote, suggest } from '../model/names';
import { PART_KINDS, type PartKind } from '../model/limit';
import type { Part } from '../model/part';
import { didYouMean } from '../model/problem';
import { Rational } from '../model/rational';
import { contains, positionAt } from '../model/source';
import { whenLoaded } from '../readers/loading';
import type { Naming } from '../readers/naming/stated';
import { findBuiltIn } from '../readers/panel/catalog';
import { catalogEntries } from '../readers/panel/catalog-index';
import { type ProjectOptions, UnclearNaming } from '../readers/project';
import { UsageError } from './exit';
import type { ReadingFlags } from './check-run';
import { printable, printError } from './terminal';

function builtInPartNamed(kind: PartKind, name: string): Part {
  const part = findBuiltIn(name, kind);
  if (part) return part;
  const { name: plain, variant } = splitHostName(name);
  const host = kind === 'host' && variant !== undefined && findBuiltIn(plain, kind);
  if (host) throw new UsageError(noSuchVariant(host, variant));
  const names = catalogEntries(kind).map((entry) => entry.name);
  const files = kind === 'panel' ? 'a .panel file or a datasheet' : 'a .panel file';
  const advice =
    didYouMean(suggest(name, names)) ||
    `; \`panelspec list\` shows it, and --${kind} also takes ${files}`;
  throw new UsageError(`the catalog has no ${kind} ${quote(name)}${advice}`);
}

/**
 * A part of the catalog, or of a file: `parts.panel`, or `parts.panel:NAME` if that has several.
 */
async function partNamed(kind: PartKind, written: string): Promise<Part> {
  const [, path, name] = /^(.*\.panel)(?::(.+))?$/i.exec(written) ?? [];
  if (path === undefined) return builtInPartNamed(kind, written);
  const source = readSource(path);
  if ('error' in source) throw new UsageError(`cannot read ${path}: ${source.error}`);
  const { loadProgram } = await import('../readers/panel/program');
  const program = loadProgram(source, new DiskWorkspace());
  const parts = program.parts.filter((part) => part.kind === kind);
  if (parts.length === 0) throw new UsageError(`${path} describes no ${kind}`);
  const [part, other] = parts.filter(
    (each) => name === undefined || canonical(each.name) === canonical(name),
  );
  if (!part || other) {
    const names = listOf(
      parts.map((each) => each.name),
      'and',
    );
    throw new UsageError(
      `${path} describes ${names}: choose as in --${kind} ${path}:${parts[0]!.name}`,
    );
  }
  // A limit on a line with an error would go unchecked, and nothing would say so.
  const fault = program.problems.find(({ at }) => contains(part.body, at));
  if (fault)
    throw new UsageError(`${path}:${positionAt(source, fault.at.start).line}: ${fault.message}`);
  return part;
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

const SHEET_PATH = /\.(?:pdf|txt|text|md|markdown|tsv)$/i;

async function sheetNamed(path: string): Promise<DraftPart> {
  const { readSheet } = await import('../disk/datasheet');
  const sheet = await readSheet(path);
  if ('error' in sheet) throw new UsageError(`cannot read ${path}: ${sheet.error}`);
  printError(`${printable(`${path}: ${describeDraft(sheet)}`)}\n`);
  return sheet;
}

/** `sheet` is what was read from the datasheet that `--panel` names. */
export async function projectOptionsOf(
  flags: ReadingFlags,
): Promise<ProjectOptions & { sheet?: DraftPart }> {
  const { includeDir = [], define, refresh, board } = flags;
  const missing = includeDir.find((folder) => !isFolder(folder));
  if (missing !== undefined) throw new UsageError(`-I ${missing}: there is no such folder`);
  const naming: Naming = {
    board,
    refresh: refresh === undefined ? undefined : Rational.parse(refresh),
  };
  const sheet = SHEET_PATH.test(flags.panel ?? '') ? await sheetNamed(flags.panel!) : undefined;
  naming.panel = sheet?.part;
  for (const kind of PART_KINDS) {
    const written = flags[kind];
    if (written !== undefined) naming[kind] ??= await partNamed(kind, written);
  }
  return { naming, includeFolders: includeDir, defines: define, sheet };
}

/** Runs a reading. If the flags leave open which display they mean, the call fails. */
export async function asUsage<T>(read: () => T): Promise<T> {
  try {
    return await whenLoaded(read);
  } catch (thrown) {
    throw thrown instanceof UnclearNaming ? new UsageError(thrown.message) : thrown;
  }
}
