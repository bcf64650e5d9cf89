// Adds a checked file to the report: its findings, and what was checked of each board.
import type { BoardAnalysis } from '../analysis/board';
import { coverageOf } from '../analysis/coverage';
import type { Program } from '../model/program';
import { type Location, positionAt } from '../model/source';
import type { Checked } from '../rules/check';
import { type BoardReport, fileOf, type Line, type Report, type WantedFixes } from './report';

const lineOf = (at: Location): Line => ({
  file: fileOf(at),
  line: positionAt(at.source, at.start).line,
});

function boardReportOf(analysis: BoardAnalysis, model: object | undefined): BoardReport {
  const { recognised, unchecked, ...counts } = coverageOf(analysis);
  return {
    ...lineOf(analysis.board.at),
    name: analysis.board.name,
    model,
    recognised: recognised.map(({ at, ...recognition }) => ({ ...recognition, ...lineOf(at) })),
    ...counts,
    unchecked: unchecked.map(({ at, ...gap }) => ({ ...gap, ...(at && lineOf(at)) })),
  };
}

export async function addToReport(
  report: Report,
  checked: Checked<Program>,
  fixes: WantedFixes,
  withModels: boolean,
): Promise<void> {
  if (checked.findings.length > 0) {
    const { diagnosticsOf } = await import('./diagnostics');
    for (const diagnostic of diagnosticsOf(checked, fixes)) report.diagnostics.push(diagnostic);
  }
  const json = withModels ? await import('../writers/export/json') : undefined;
  const { path } = checked.program.source;
  for (const analysis of checked.analyses) {
    const board = boardReportOf(analysis, json?.modelOf(analysis));
    report.boards.push(board.file === path ? board : { ...board, root: path });
  }
}
