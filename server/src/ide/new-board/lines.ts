// The lines of a generated board, with values and comments in columns.

/** With no key it is a comment on a line of its own. */
export interface Line {
  key?: string;
  value?: string;
  comment?: string;
}

export const remark = (comment: string): Line => ({ comment });

export function writeLines(lines: readonly Line[]): string[] {
  const keyWidth = Math.max(0, ...lines.map(({ key, value }) => (key !== undefined && value !== undefined ? key.length : 0)));
  const statements = lines.map(({ key = '', value }) => (value === undefined ? key : `${key.padEnd(keyWidth)} ${value}`));
  const width = Math.max(0, ...statements.filter((_, index) => lines[index]!.comment !== undefined).map(({ length }) => length));
  return lines.map(({ key, comment }, index) => {
    if (comment === undefined) return statements[index]!;
    return key === undefined ? `# ${comment}` : `${statements[index]!.padEnd(width)}  # ${comment}`;
  });
}

export const writeBlock = (heading: string, body: readonly string[]): string[] =>
  [`${heading} {`, ...body.map((line) => line && `  ${line}`), '}'];

/** An empty line between each two that hold anything. */
export const paragraphs = (...groups: (readonly string[])[]): string[] =>
  groups.filter(({ length }) => length > 0).flatMap((group, index) => (index > 0 ? ['', ...group] : group));
