// Tests are source text with marks, passed to these few helpers.
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect } from 'vitest';
import { applyEdits, positionAt } from '../../server/src/model/source';
import { check } from '../../server/src/rules/check-panel';
import { fixAll } from '../../server/src/rules/fixes/fix-all';
import { fixesFor } from '../../server/src/rules/fixes/verify';

/** `files` are other files that the text may include, by path. */
export function checkText(text, files = {}) {
  const sources = new Map(
    Object.entries({ ...files, 'main.panel': text }).map(([path, content]) => [
      path,
      { path, text: content },
    ]),
  );
  const include = (from, path) =>
    sources.get(posix.join(posix.dirname(from.path), path)) ?? { error: 'there is no such file' };
  return check(sources.get('main.panel'), { include });
}

/** Each finding as `severity code subject`. */
export const findings = (text, files?) =>
  checkText(text, files).findings.map(({ severity, code, subject }) =>
    `${severity} ${code} ${subject ?? ''}`.trim(),
  );

/** The text after `fix --unsafe`, or after plain `fix`. */
export const fixed = (text, boldest = 'unsafe', files?) =>
  fixAll(checkText(text, files), boldest).result.program.source.text;

/** The fixes of the first finding, as `{ title, safety, text }` with the text that each leaves. */
export function fixesOf(text, files?) {
  const checked = checkText(text, files);
  expect(checked.findings, 'a finding to fix').not.toEqual([]);
  return fixesFor(checked, checked.findings[0]).map(({ title, safety, edits }) => ({
    title,
    safety,
    text: applyEdits(text, edits),
  }));
}

const MARK = /^(\s*#\s*)(\^+) (error|warning) ([\w-]+)(?:: (.*))?$/;

/**
 * The findings must be exactly those that the text marks, each under its line:
 *
 *     hback-porch 0
 *     #           ^ error out-of-range: a part of the message
 *
 * Every fix that is offered is applied too, and must leave fewer findings.
 */
export function expectMarked(text, files?) {
  const expected = [];
  let line = 0;
  text.split('\n').forEach((content, index) => {
    const [, lead, carets, severity, code, fragment = ''] = MARK.exec(content) ?? [];
    if (!carets) line = index + 1;
    else
      expected.push({
        line,
        column: lead.length + 1,
        length: carets.length,
        severity,
        code,
        message: expect.stringContaining(fragment),
      });
  });
  const checked = checkText(text, files);
  const actual = checked.findings.map(({ at, severity, code, message }) => ({
    ...positionAt(at.source, at.start),
    length: at.end - at.start,
    severity,
    code,
    message,
  }));
  expect(actual).toEqual(expected);
  for (const fix of checked.findings.flatMap((finding) => fixesFor(checked, finding)))
    expect(findings(applyEdits(text, fix.edits), files).length, fix.title).toBeLessThan(
      actual.length,
    );
}

const sample =
  (name) =>
  (...edits) =>
    edits.reduce(
      (text, [from, to]) => {
        const edited = text.replace(from, to);
        if (edited === text && from !== to && !text.includes(to))
          throw new Error(`${name} has no ${from}`);
        return edited;
      },
      readFileSync(new URL(`../../samples/boards/${name}.panel`, import.meta.url), 'utf8'),
    );

/** A sample board, with each `[from, to]` pair replaced once. */
export const dsi = sample('handheld-dsi');
export const lvds = sample('terminal-lvds');
export const edp = sample('laptop-edp');

/** A pair for the above that gives a field a new value, whatever it was. */
export const set = (key, value) => [new RegExp(`(?<=^ *${key} +)\\S.*`, 'm'), `${value}`];

/** A timing block; `h` and `v` are active, front porch, sync and back porch. */
export function timing(rate, h, v) {
  const axis = (a, [active, front, sync, back]) =>
    `${a}active ${active}; ${a}front-porch ${front}; ${a}sync-len ${sync}; ${a}back-porch ${back}`;
  return `timing {\n${rate}\n${axis('h', h)}\n${axis('v', v)}\n}`;
}

export const block = (heading, ...lines) => `${heading} {\n${lines.join('\n')}\n}\n`;
