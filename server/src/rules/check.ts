// The one check of a program, which the editor and the command both call.
import { analyseBoard, type BoardAnalysis } from '../analysis/board';
import { CAPACITY } from '../model/capacity';
import { distinctBy } from '../model/names';
import type { Program } from '../model/program';
import { startOf, type Location, type Source } from '../model/source';
import type { PanelProgram } from '../readers/panel/program';
import { Allowances, allowancesOf } from './allow';
import { findExcusingDrafts } from './drafts';
import { affordable } from './files/too-large';
import { findUnusedAllowances } from './files/unused-allow';
import { failureOf } from './internal-error';
import { RULES } from './registry';
import { identityOf, type Context, type Finding, type Rule } from './rule';

export interface Checked<P extends Program = PanelProgram> {
  program: P;
  /** One for each board of the file. */
  analyses: BoardAnalysis[];
  /** This file's in the order of the text, then those in the files that it includes. */
  findings: Finding[];
  context: Context;
  /** What the analyses cost, in steps. */
  work: number;
}

/** What concerns only a library's own steps is left out, and nothing at such a step is an error. */
function excuseLibraries(findings: Finding[], { timeline }: BoardAnalysis): Finding[] {
  if (findings.length === 0) return findings;
  const added = timeline.moments.filter(({ step }) => step.addedBy);
  const isAdded = ({ at }: Pick<Finding, 'at'>): boolean =>
    added.some(({ step }) => step.at === at);
  const ownFindings = findings.filter((each) => !isAdded(each) || !each.related?.every(isAdded));
  return ownFindings.map((finding) => {
    const library = added.find(({ step }) => step.at === finding.at)?.step.addedBy;
    if (library === undefined) return finding;
    const notes = [...(finding.notes ?? []), `${library} takes this step by itself`];
    return { ...finding, severity: 'warning', notes };
  });
}

/** A library's default ships with all who leave it alone, so it is never an error either. */
function excuseDefault(finding: Finding, { board }: BoardAnalysis): Finding {
  const library = [...board.links, ...board.timings]
    .flatMap(({ fields }) => [...fields.values()])
    .find(({ at, addedBy }) => addedBy && at === finding.at)?.addedBy;
  if (library === undefined) return finding;
  const notes = [
    ...(finding.notes ?? []),
    `this is ${library}'s default: set the option to change it`,
  ];
  return { ...finding, severity: 'warning', notes };
}

export function findingsOfRule(rule: Rule, analysis: BoardAnalysis, context: Context): Finding[] {
  if (rule.needsWholeSequence && analysis.board.sequences.on?.isPartial) return [];
  const findings = findExcusingDrafts(analysis, (each) => rule.checkBoard?.(each, context) ?? []);
  return excuseLibraries(findings, analysis).map((finding) => excuseDefault(finding, analysis));
}

function inTextOrder(findings: Finding[], sources: readonly Source[]): Finding[] {
  const ranks = new Map(sources.map((source, rank) => [source, rank]));
  const rankOf = ({ at }: Finding): number => ranks.get(at.source) ?? 0;
  return findings.toSorted((a, b) => rankOf(a) - rankOf(b) || a.at.start - b.at.start);
}

export function checkProgram<P extends Program>(
  program: P,
  rules: readonly Rule[] = RULES,
): Checked<P> {
  const { source } = program;
  const allowances = new Allowances(allowancesOf(program));
  const context: Context = {
    program,
    isAllowed: (code, at) => allowances.find(code, at) !== undefined,
  };
  const found: Finding[] = [];
  const guarded = <T>(task: string, at: Location, run: () => T[] | undefined): T[] => {
    try {
      return run() ?? [];
    } catch (thrown) {
      found.push(failureOf(task, at, thrown));
      return [];
    }
  };

  const { boards, work, refusal } = affordable(program.boards);
  if (refusal) found.push(refusal);
  const analyses = boards.flatMap((board) =>
    guarded(`the analysis of board ${board.name}`, board.at, () => [analyseBoard(board)]),
  );
  for (const rule of rules) {
    const task = `the rule ${rule.code}`;
    const inFile = guarded(task, startOf(source), () => rule.checkFile?.(context));
    for (const finding of inFile) found.push(finding);
    if (!rule.checkBoard) continue;
    for (const analysis of analyses) {
      const { at, name } = analysis.board;
      const onBoard = guarded(task, at, () => findingsOfRule(rule, analysis, context));
      for (const finding of onBoard) found.push({ ...finding, board: name });
    }
  }

  const standing = found.filter(({ code, at }) => !allowances.silences(code, at));
  const codes = rules.map(({ code }) => code);
  const unused = findUnusedAllowances(program, allowances, codes);
  // A board that extends another, a second timing and a table that is run twice all meet the same
  // line again.
  const distinct = distinctBy([...standing, ...unused], identityOf);
  const findings = inTextOrder(distinct, program.sources);
  return { program, analyses, findings, context, work };
}

/**
 * The findings to show: past the bound, errors go first and one more finding says how many are left
 * out.
 */
export function shownFindings({ findings, program }: Checked<Program>): Finding[] {
  if (findings.length <= CAPACITY.findingsPerFile) return findings;
  const errorsFirst = findings.toSorted(
    (a, b) => Number(b.severity === 'error') - Number(a.severity === 'error'),
  );
  const shown = new Set(errorsFirst.slice(0, CAPACITY.findingsPerFile));
  return [
    ...findings.filter((finding) => shown.has(finding)),
    {
      code: 'too-large',
      severity: errorsFirst[CAPACITY.findingsPerFile]!.severity,
      at: startOf(program.source),
      message: `${findings.length - shown.size} more findings are not shown; the most for one file is ${CAPACITY.findingsPerFile}`,
    },
  ];
}
