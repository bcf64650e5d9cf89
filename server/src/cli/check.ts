// The work of `check`: finds the files, checks them, and prints the report.
import { setShortRun } from '../disk/engine';
import { DiskWorkspace, readSource } from '../disk/files';
import { addToReport } from './add-to-report';
import { type CheckRequest, hasNaming, type ReadingFlags } from './check-run';
import { EXIT } from './exit';
import { findFiles } from './paths';
import {
  countOf,
  emptyReport,
  type Report,
  unreadableFile,
  type WantedFixes,
  withoutRepeats,
} from './report';
import { strictFaults } from './reporters/coverage';
import { github } from './reporters/github';
import { gitlab } from './reporters/gitlab';
import { json } from './reporters/json';
import { junit } from './reporters/junit';
import { pretty } from './reporters/pretty';
import { sarif } from './reporters/sarif';
import { exitWith, print, printable, printError, withProgress } from './terminal';
import { isPanelFile } from '../model/source';

export const FORMATS = {
  pretty: { fixes: 'best', render: pretty },
  json: { fixes: 'all', render: json },
  sarif: { fixes: 'all', render: sarif },
  github: { fixes: 'none', render: github },
  gitlab: { fixes: 'none', render: gitlab },
  junit: { fixes: 'none', render: junit },
} satisfies Record<string, { fixes: WantedFixes; render(report: Report): string }>;

export const DEFAULT_FORMAT = 'pretty';

interface Options extends ReadingFlags {
  format?: keyof typeof FORMATS;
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
  const { check } = await import('../rules/check-panel');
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
  const { checkProject } = await import('./foreign');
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

export async function runCheck(paths: string[], options: Options = {}): Promise<void> {
  const { fixes, render } = FORMATS[options.format ?? DEFAULT_FORMAT];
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
