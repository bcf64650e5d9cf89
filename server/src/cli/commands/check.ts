import { type Command, InvalidArgumentError, Option } from 'commander';
import { setShortRun } from '../../disk/engine';
import { DiskWorkspace, readSource } from '../../disk/files';
import { check } from '../../rules/check';
import type { CheckRequest } from '../check-run';
import { EXIT } from '../exit';
import { addReadingFlags, hasNaming, PATHS_HELP, type ReadingFlags } from '../options';
import { findFiles } from '../paths';
import {
  addToReport,
  countOf,
  emptyReport,
  type Report,
  unreadableFile,
  type WantedFixes,
  withoutRepeats,
} from '../report';
import { strictFaults } from '../reporters/coverage';
import { github } from '../reporters/github';
import { gitlab } from '../reporters/gitlab';
import { json } from '../reporters/json';
import { junit } from '../reporters/junit';
import { pretty } from '../reporters/pretty';
import { sarif } from '../reporters/sarif';
import { exitWith, print, printable, printError, withProgress } from '../terminal';
import { isPanelFile } from '../../model/source';

const FORMATS = {
  pretty: { fixes: 'best', render: pretty },
  json: { fixes: 'all', render: json },
  sarif: { fixes: 'all', render: sarif },
  github: { fixes: 'none', render: github },
  gitlab: { fixes: 'none', render: gitlab },
  junit: { fixes: 'none', render: junit },
} satisfies Record<string, { fixes: WantedFixes; render(report: Report): string }>;

interface Options extends ReadingFlags {
  format: keyof typeof FORMATS;
  maxWarnings?: number;
  all?: boolean;
  strict?: boolean;
  verbose?: boolean;
}

const MOST_STRICT_FAULTS = 10;
const SHORT_FILE = 50_000;

/**
 * The quick path, for a run of `.panel` files alone. Gives undefined if the other readers are
 * needed.
 */
async function checkPanelFiles(request: CheckRequest): Promise<Report | undefined> {
  const { named, searched } = request.files;
  if (searched.length > 0 || !named.every(isPanelFile) || hasNaming(request)) return undefined;
  const report = emptyReport(named);
  for (const path of withProgress(named, 'Checking')) {
    const source = readSource(path);
    if ('error' in source) {
      report.diagnostics.push(unreadableFile(path, source.error));
      continue;
    }
    const isShort = named.length === 1 && source.text.length < SHORT_FILE;
    if (isShort) setShortRun(true);
    const checked = check(source, new DiskWorkspace());
    if (isShort) setShortRun(false);
    if (checked.program.readsFiles) return undefined;
    await addToReport(report, checked, request.fixes, request.withModels);
  }
  return report;
}

async function checkAnyFiles(request: CheckRequest): Promise<Report> {
  const { checkProject } = await import('../foreign');
  return checkProject(request);
}

/** The reasons, beside its errors, for which the run fails. */
function refusalsOf(report: Report, { maxWarnings = Infinity, strict }: Options): string[] {
  const warnings = countOf(report, 'warning');
  const refusals: string[] = [];
  if (warnings > maxWarnings)
    refusals.push(`too many warnings: ${warnings}, and --max-warnings is ${maxWarnings}`);
  const faults = strict ? strictFaults(report) : [];
  for (const fault of faults.slice(0, MOST_STRICT_FAULTS)) refusals.push(`--strict: ${fault}`);
  if (faults.length > MOST_STRICT_FAULTS)
    refusals.push(`--strict: and ${faults.length - MOST_STRICT_FAULTS} more`);
  return refusals;
}

async function run(paths: string[], options: Options): Promise<void> {
  const { fixes, render } = FORMATS[options.format];
  const files = await findFiles(paths, options.all ? 'always' : 'fallback');
  const request = { ...options, files, fixes, withModels: options.format === 'json' };
  const found = (await checkPanelFiles(request)) ?? (await checkAnyFiles(request));
  const report = {
    ...found,
    diagnostics: withoutRepeats(found.diagnostics),
    verbose: options.verbose,
  };
  print(render(report));

  const refusals = refusalsOf(report, options);
  for (const refusal of refusals) printError(`panelspec: ${printable(refusal)}\n`);
  exitWith(countOf(report, 'error') > 0 || refusals.length > 0 ? EXIT.findings : EXIT.clean);
}

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number, 0 or more.');
  return Number(text);
}

export function defineCheck(program: Command): void {
  const command = program
    .command('check')
    .description('check device trees, drivers, settings and .panel files where they lie')
    .argument('[paths...]', PATHS_HELP)
    .addOption(
      new Option('--format <format>', 'how to print the findings')
        .choices(Object.keys(FORMATS))
        .default('pretty'),
    )
    .option(
      '--max-warnings <count>',
      'exit with 1 if there are more warnings than this',
      wholeNumber,
    )
    .option('--all', 'search folders for every format, also where they hold .panel boards')
    .option(
      '--strict',
      'exit with 1 if a display was held against no limit of a part, or has an unknown step',
    )
    .option('--verbose', 'show all that was not checked, for every display');
  addReadingFlags(command).action(run);
}
