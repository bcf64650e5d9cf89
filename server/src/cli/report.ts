// Findings in the form that the reporters take: with lines and columns, and with only one line of
// each file's text, so that a large run does not hold on to all its files.
import { join, resolve } from 'node:path';
import type { Coverage, Recognition } from '../analysis/coverage';
import { CATALOG_FOLDER } from '../disk/files';
import type { Gap } from '../model/board';
import type { Fix, Safety, Severity } from '../model/problem';
import { lineAround, type Location, positionAt, textAt } from '../model/source';
import type { Finding } from '../rules/rule';

/** Lines and columns count from 1; the end is exclusive. */
export interface Region {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface Diagnostic extends Region {
  file: string;
  severity: Severity;
  code: string;
  subject?: string;
  message: string;
  source?: string;
  board?: string;
  label?: string;
  notes: string[];
  related: (Region & { file: string; message: string })[];
  fixes: {
    title: string;
    safe: boolean;
    safety: Safety;
    edits: (Region & { file: string; newText: string })[];
  }[];
  /** Its first line, or, of a long one, the part around it; `column` is where that part starts. */
  excerpt: { text: string; column: number; isCut: boolean };
}

export interface Line {
  file: string;
  line: number;
}

export interface BoardReport extends Line, Omit<Coverage, 'recognised' | 'unchecked'> {
  name: string;
  /** The file that was checked, where the display lies in one that it includes. */
  root?: string;
  /** As `export --to json` gives it. */
  model?: object;
  recognised: (Omit<Recognition, 'at'> & Line)[];
  unchecked: (Omit<Gap, 'at'> & Partial<Line>)[];
}

export interface Report {
  /** Every file that was checked, clean ones too. */
  files: string[];
  diagnostics: Diagnostic[];
  boards: BoardReport[];
  /** All that was not checked is to be shown, for each display. */
  verbose?: boolean;
}

export const emptyReport = (files: string[]): Report => ({ files, diagnostics: [], boards: [] });

/**
 * Searching for fixes is the costly part of a check, so each format asks for only what it shows.
 */
export type WantedFixes = 'none' | 'best' | 'all';

function regionOf({ source, start, end }: Location): Region {
  const from = positionAt(source, start);
  const to = positionAt(source, end);
  return { line: from.line, column: from.column, endLine: to.line, endColumn: to.column };
}

export const fileOf = ({ source }: Location): string =>
  source.builtIn ? join(CATALOG_FOLDER, source.path) : source.path;

const WIDEST_EXCERPT = 160;

function excerptOf({ source, start }: Location): Diagnostic['excerpt'] {
  const line = lineAround(source, start);
  const from =
    line.end - line.start > WIDEST_EXCERPT
      ? Math.max(line.start, start - WIDEST_EXCERPT / 4)
      : line.start;
  const to = Math.min(line.end, from + WIDEST_EXCERPT);
  return {
    text: textAt({ source, start: from, end: to }),
    column: from - line.start + 1,
    isCut: to < line.end,
  };
}

export function toDiagnostic(
  { at, severity, code, subject, message, source, board, label, notes = [], related = [] }: Finding,
  fixes: Fix[] = [],
): Diagnostic {
  const { madeBy } = at.source;
  return {
    file: fileOf(at),
    ...regionOf(at),
    severity,
    code,
    subject,
    message,
    source,
    board,
    label,
    notes: madeBy === undefined ? notes : [...notes, `the line is that of ${madeBy}`],
    related: related.map((other) => ({
      file: fileOf(other.at),
      ...regionOf(other.at),
      message: other.message,
    })),
    fixes: fixes.map(({ title, safety, edits }) => ({
      title,
      safe: safety === 'safe',
      safety,
      edits: edits.map((edit) => ({ file: fileOf(edit), ...regionOf(edit), newText: edit.text })),
    })),
    excerpt: excerptOf(at),
  };
}

export const unreadableFile = (path: string, reason: string): Diagnostic =>
  toDiagnostic({
    code: 'unreadable-file',
    severity: 'error',
    at: { source: { path, text: '' }, start: 0, end: 0 },
    message: `cannot read this file: ${reason}`,
  });

export const countOf = ({ diagnostics }: Report, severity: Severity): number =>
  diagnostics.filter((each) => each.severity === severity).length;

/**
 * A file that several others include is checked with each of them. Its own check, which has the
 * fixes, is the one to keep.
 */
export function withoutRepeats(diagnostics: Diagnostic[]): Diagnostic[] {
  const byIdentity = new Map<string, Diagnostic>();
  for (const diagnostic of diagnostics) {
    const { file, line, column, code, message, fixes } = diagnostic;
    const identity = `${line} ${column} ${code} ${message} ${resolve(file)}`;
    if (!byIdentity.has(identity) || fixes.length > 0) byIdentity.set(identity, diagnostic);
  }
  return [...byIdentity.values()];
}
