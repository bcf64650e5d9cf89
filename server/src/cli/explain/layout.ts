// Running text and tables that fit a terminal.
import type { Status } from '../../ide/summary/status';
import { isTerminal, painter, printable } from '../terminal';

const WIDTH = { least: 60, piped: 100, most: 110 } as const;
const INDENT = '  ';
const COLUMN_GAP = '  ';

const terminalWidth = (): number => (isTerminal(1) ? Math.max(WIDTH.least, Math.min(WIDTH.most, process.stdout.columns || WIDTH.piped)) : WIDTH.piped);

/** Breaks at spaces but not between a number and its unit; a word that is longer than a line is broken too. */
function wrapped(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of printable(text).replaceAll('\t', ' ').split(/(?<!\d) | (?![a-zA-Zµ°%]{1,4}(?:[ ,;)]|$))/)) {
    if (lines.length > 0 && lines.at(-1)!.length + word.length < width) lines[lines.length - 1] += ` ${word}`;
    else for (let start = 0; start < word.length; start += width) lines.push(word.slice(start, start + width));
  }
  return lines;
}

/** `lead` starts the first line, and the others hang under its end. */
export function paragraph(text: string, lead = ''): string {
  return wrapped(text, terminalWidth() - lead.length).map((line, index) => `${index === 0 ? lead : ' '.repeat(lead.length)}${line}\n`).join('');
}

/** A cell too long for its column breaks between its clauses first. */
const wrappedCell = (text: string, width: number): string[] =>
  (text.length > width ? text.split(/(?<=;) | (?=→|\()/) : [text]).flatMap((clause) => wrapped(clause, width));

export const heading = (text: string): string => paragraph(text).replace(/.+/g, (line) => painter()('strong', line));

export interface Row {
  cells: readonly string[];
  /** A row that is not `ok` is marked in the margin. */
  status?: Status;
}

const MARKS: Readonly<Record<Status, string>> = { ok: INDENT, warning: '! ', error: 'x ' };

/** Empty columns are left out, and the widest ones wrap until the table fits. */
export function columns(headings: readonly string[] | undefined, rows: readonly Row[]): string {
  const used = (rows[0]?.cells ?? []).map((_, column) => column).filter((column) => rows.some(({ cells }) => cells[column]));
  const all: Row[] = [...(headings && rows.length > 0 ? [{ cells: headings }] : []), ...rows];
  const room = terminalWidth() - INDENT.length - COLUMN_GAP.length * (used.length - 1);
  const widths = used.map((column) => all.reduce((widest, { cells }) => Math.min(room, Math.max(widest, cells[column]!.length)), 0));
  while (widths.reduce((sum, width) => sum + width, 0) > room) widths[widths.lastIndexOf(Math.max(...widths))]!--;
  const paint = painter();
  return all.flatMap(({ cells, status = 'ok' }) => {
    const lines = used.map((column, index) => wrappedCell(cells[column]!, widths[index]!));
    return Array.from({ length: Math.max(...lines.map(({ length }) => length)) }, (_, line) => {
      const text = `${line === 0 ? MARKS[status] : INDENT}${lines.map((cell, index) => (cell[line] ?? '').padEnd(widths[index]!)).join(COLUMN_GAP)}`.trimEnd();
      return `${status !== 'ok' ? paint(status, text) : cells === headings ? paint('frame', text) : text}\n`;
    });
  }).join('');
}

/** With a blank line before it; nothing if it has no body. */
export const section = (title: string, body: string): string => (body ? `\n${heading(title)}${body}` : '');

/** Gives each text a number when it is first cited. */
export class Footnotes {
  private readonly numbers = new Map<string, number>();

  cite(texts: readonly (string | undefined)[]): string {
    const cited = texts.filter((text) => text !== undefined).map((text) => {
      if (!this.numbers.has(text)) this.numbers.set(text, this.numbers.size + 1);
      return this.numbers.get(text);
    });
    return cited.length > 0 ? `[${cited.join(',')}]` : '';
  }

  list(): string {
    return [...this.numbers].map(([text, number]) => paragraph(text, `${INDENT}${`[${number}]`.padEnd(`[${this.numbers.size}]`.length)} `)).join('');
  }
}
