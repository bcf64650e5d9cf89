import { dirname, relative, sep } from 'node:path';
import type { Command } from 'commander';
import { DiskWorkspace, readBytes, realPathOf, sourceOfAnyFormat } from '../../disk/files';
import { CAPACITY } from '../../model/capacity';
import { describeDraft } from '../../model/draft-part';
import { listOf, quote } from '../../model/names';
import { PART_KINDS } from '../../model/limit';
import { positionAt } from '../../model/source';
import type { Naming } from '../../readers/naming/stated';
import { nameOf } from '../check-run';
import { EXIT, UsageError } from '../exit';
import { readStandardInput, writeAtomically } from '../files';
import { hasNaming, type ReadingFlags } from '../check-run';
import { addReadingFlags } from '../options';
import { STANDARD_INPUT } from '../paths';
import { painter, print, printable, printError } from '../terminal';
import type { Problem } from '../../model/problem';

interface Options extends ReadingFlags {
  from?: string;
  output?: string;
}

/** The files of the user's own parts, as seen from the file that the text is written to. */
function includesFor(naming: Naming, output: string | undefined): string[] {
  const sources = PART_KINDS.flatMap((kind) => naming[kind]?.at.source ?? []);
  return sources
    .filter(({ builtIn }) => !builtIn)
    .map(({ path }) =>
      output === undefined ? path : relative(dirname(output), path).replaceAll(sep, '/'),
    );
}

function write(text: string, { output }: Options): void {
  if (output === undefined) print(text);
  else writeAtomically(output, text);
}

async function importSheet(
  path: string,
  content: Uint8Array | undefined,
  options: Options,
): Promise<void> {
  const { readSheet } = await import('../../disk/datasheet');
  const { writePart } = await import('../../writers/panel/part');
  const name = nameOf(path);
  if (hasNaming(options))
    throw new UsageError(`${name} is a datasheet, which has no board to name parts for`);
  const sheet = await readSheet(name, content);
  if ('error' in sheet) throw new UsageError(`${name}: ${sheet.error}`);
  write(writePart(sheet), options);
  printError(`${printable(`${name}: ${describeDraft(sheet)}`)}\n`);
}

async function run(path: string, options: Options): Promise<void> {
  const { isSheet, SHEET_FORMATS } = await import('../../readers/datasheet/detect');
  const { SHEET_LIMITS } = await import('../../readers/datasheet/refusal');
  if (options.output !== undefined && realPathOf(options.output) === realPathOf(path))
    throw new UsageError(`-o would overwrite ${path} itself`);
  const piped = path === STANDARD_INPUT ? readStandardInput(SHEET_LIMITS.pdfBytes) : undefined;
  const isOfSheet =
    options.from === undefined
      ? isSheet(nameOf(path), piped ?? readBytes(path, SHEET_LIMITS.pdfBytes))
      : SHEET_FORMATS.includes(options.from.toLowerCase());
  if (isOfSheet) await importSheet(path, piped, options);
  else await importBoards(path, piped, options);
}

function printRemarks(name: string, problems: readonly Problem[], notes: readonly string[]): void {
  const paint = painter(2);
  const shown = problems.slice(0, CAPACITY.findingsPerFile);
  for (const { at, severity = 'error', code, message } of shown) {
    const { line, column } = positionAt(at.source, at.start);
    const place = `${printable(at.source.path)}:${line}:${column}`;
    printError(`${place}: ${paint(severity, `${severity}[${code}]`)}: ${printable(message)}\n`);
  }
  const hidden = problems.length - shown.length;
  const more = hidden > 0 ? [`${hidden} more findings are not shown`] : [];
  for (const note of [...more, ...notes]) printError(`${printable(`${name}: ${note}`)}\n`);
}

async function importBoards(
  path: string,
  piped: Uint8Array | undefined,
  options: Options,
): Promise<void> {
  const { importPanel } = await import('../../writers/panel/import');
  const { readerNamed, READERS } = await import('../../readers/formats');
  const { asUsage, projectOptionsOf } = await import('../reading-flags');
  const reader = options.from === undefined ? undefined : readerNamed(options.from);
  if (options.from !== undefined && !reader)
    throw new UsageError(
      `${quote(options.from)} is not a format: --from takes ${listOf([...READERS.map(({ format }) => format), 'datasheet'])}`,
    );
  const { sheet, ...project } = await projectOptionsOf(options);

  const name = nameOf(path);
  const workspace = new DiskWorkspace();
  const source = piped ? sourceOfAnyFormat(name, piped) : workspace.open(path);
  if ('error' in source) throw new UsageError(`cannot read ${name}: ${source.error}`);
  // A datasheet cannot be included, so its panel is written out.
  const named = sheet ? { ...project.naming, panel: undefined } : project.naming;
  const includes = includesFor(named ?? {}, options.output);
  const { text, failure, notes, problems } = await asUsage(() =>
    importPanel(source, workspace, { ...project, reader, includes }),
  );
  if (failure !== undefined) throw new UsageError(`${name}: ${[failure, ...notes].join('; ')}`);

  const { writePart } = await import('../../writers/panel/part');
  write(sheet ? `${writePart(sheet)}\n${text}` : text, options);
  printRemarks(name, problems, notes);
  process.exitCode = problems.some(({ severity }) => severity !== 'warning')
    ? EXIT.findings
    : EXIT.clean;
}

export function defineImport(program: Command): void {
  const command = program
    .command('import')
    .description(
      'turn a datasheet, a device tree, an init listing, a modeline or an EDID into .panel text',
    )
    .argument('<file>', 'the file, or - for standard input')
    .option(
      '--from <format>',
      'datasheet, devicetree, listing (also C and C++), python, esphome, platformio, cubemx, fex, mipi-dbi, modeline, dpi-timings or edid (default: detected)',
    )
    .option('-o, --output <file>', 'write to this file, not to standard output');
  addReadingFlags(command).action(run);
}
