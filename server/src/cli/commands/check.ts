import { type Command, InvalidArgumentError, Option } from 'commander';
import { DiskWorkspace, readBytes, readSource } from '../../lsp/disk';
import { sourceFromBytes } from '../../model/encoding';
import { check } from '../../rules/check';
import { EXIT, UsageError } from '../exit';
import { readStandardInput, STANDARD_INPUT_NAME } from '../files';
import type { ForeignOptions } from '../foreign';
import { findFiles, isPanelFile, STANDARD_INPUT } from '../paths';
import { countOf, type Diagnostic, diagnosticsOf, type Report, unreadableFile, type WantedFixes, withoutRepeats } from '../report';
import { pretty } from '../reporters/pretty';
import { print, printError, withProgress } from '../terminal';

const FORMATS = {
  pretty: { fixes: 'best', load: async () => pretty },
  json: { fixes: 'all', load: async () => (await import('../reporters/json')).json },
  sarif: { fixes: 'all', load: async () => (await import('../reporters/sarif')).sarif },
  github: { fixes: 'none', load: async () => (await import('../reporters/github')).github },
  gitlab: { fixes: 'none', load: async () => (await import('../reporters/gitlab')).gitlab },
  junit: { fixes: 'none', load: async () => (await import('../reporters/junit')).junit },
} satisfies Record<string, { fixes: WantedFixes; load(): Promise<(report: Report) => string> }>;

interface Options extends ForeignOptions {
  format: keyof typeof FORMATS;
  maxWarnings?: number;
}

async function checkFile(path: string, options: Options): Promise<Diagnostic[]> {
  const piped = path === STANDARD_INPUT ? readStandardInput() : undefined;
  const name = piped ? STANDARD_INPUT_NAME : path;
  const foreign = isPanelFile(path) ? undefined : piped ?? readBytes(path);
  const imported = foreign && !('error' in foreign) ? (await import('../foreign')).checkForeign(name, foreign, options) : undefined;
  if (imported) return imported;
  if (options.panel !== undefined && !isPanelFile(path)) throw new UsageError(`--panel is for device trees and the like, and ${name} is none`);
  const source = piped ? sourceFromBytes(name, piped) : readSource(path);
  return 'error' in source ? [unreadableFile(path, source.error)] : diagnosticsOf(check(source, new DiskWorkspace()), FORMATS[options.format].fixes);
}

async function run(paths: string[], options: Options): Promise<void> {
  const files = await findFiles(paths);
  if (options.panel !== undefined && files.every(isPanelFile)) throw new UsageError('--panel is for device trees and the like: a .panel file names its own panel');
  const found: Diagnostic[][] = [];
  for (const path of withProgress(files, 'Checking')) found.push(await checkFile(path, options));
  const report = { files: files.map((path) => (path === STANDARD_INPUT ? STANDARD_INPUT_NAME : path)), diagnostics: withoutRepeats(found.flat()) };
  print((await FORMATS[options.format].load())(report));

  const warnings = countOf(report, 'warning');
  const tooManyWarnings = warnings > (options.maxWarnings ?? Infinity);
  if (tooManyWarnings) printError(`panelspec: too many warnings: ${warnings}, and --max-warnings is ${options.maxWarnings}\n`);
  process.exitCode = countOf(report, 'error') > 0 || tooManyWarnings ? EXIT.findings : EXIT.clean;
}

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number, 0 or more.');
  return Number(text);
}

export function defineCheck(program: Command): void {
  program.command('check')
    .description('check .panel files, or device trees where they lie')
    .argument('[paths...]', 'files, folders, globs, or - for standard input (default: the current folder)')
    .addOption(new Option('--format <format>', 'how to print the findings').choices(Object.keys(FORMATS)).default('pretty'))
    .option('--max-warnings <count>', 'exit with 1 if there are more warnings than this', wholeNumber)
    .option('--panel <name>', 'the panel to hold a device tree or a listing against')
    .option('-I, --include-dir <folder>', 'where a device tree\'s includes are; may be repeated', (folder, folders: string[] = []) => [...folders, folder])
    .action(run);
}
