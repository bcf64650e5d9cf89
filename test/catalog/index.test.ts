// The catalog as a whole: its packed index, and what every built-in part must have.
import { paths } from 'panelspec:catalog';
import { describe, expect, it } from 'vitest';
import { allBuiltIn, findBuiltIn } from '../../server/src/readers/panel/catalog';
import { catalogEntries, catalogSource } from '../../server/src/readers/panel/catalog-index';
import { canonical } from '../../server/src/model/names';
import { PART_KINDS } from '../../server/src/model/limit';
import { check } from '../../server/src/rules/check-panel';

/** Each file read whole, as a user's would be. */
const files = paths().map((path) => ({
  path,
  ...check({ path, text: catalogSource(path).text }),
}));
const repeatsIn = (names) => names.filter((name, index) => names.indexOf(name) !== index);

describe('the packed index', () => {
  it('has the parts, names and ends that the parser finds', () => {
    const parsed = files.flatMap(({ path, program }) =>
      program.parts.map(({ kind, name, compatible, aliases, body }) => ({
        path,
        kind,
        name,
        aliases: [...compatible, ...aliases],
        end: body.end,
      })),
    );
    expect(
      catalogEntries().map(({ path, kind, name, aliases, end }) => ({
        path,
        kind,
        name,
        aliases,
        end,
      })),
    ).toEqual(parsed);
  });

  it('leaves nothing out of a file but comments', () => {
    for (const { path, program } of files)
      expect(program.tree.statements.length, path).toBe(program.parts.length);
  });

  it('finds each part by each of its names, however it is spelt', () => {
    for (const { kind, name, aliases } of catalogEntries())
      for (const spelling of [name, ...aliases])
        expect(findBuiltIn(spelling.toLowerCase().replaceAll('-', '_'), kind)?.name).toBe(name);
  });
});

describe('the built-in parts', () => {
  it('check clean', () => {
    expect(
      files.flatMap(({ path, findings }) => findings.map(({ message }) => `${path}: ${message}`)),
    ).toEqual([]);
  });

  it('have names that are unique across the catalog', () => {
    expect(repeatsIn(catalogEntries().map(({ name }) => canonical(name)))).toEqual([]);
  });

  it.each(PART_KINDS)('share no compatible or alias within the kind %s', (kind) => {
    expect(
      repeatsIn(
        catalogEntries(kind).flatMap(({ name, aliases }) => [
          ...new Set([name, ...aliases].map(canonical)),
        ]),
      ),
    ).toEqual([]);
  });

  it('name a source for every limit, delay and order', () => {
    const unsourced = allBuiltIn().filter(({ limits, delays, orders }) =>
      [...limits, ...delays, ...orders].some(({ source }) => !source),
    );
    expect(unsourced.map(({ name }) => name)).toEqual([]);
  });

  it('stand in the folder of their kind', () => {
    expect(catalogEntries().filter(({ kind, path }) => !path.startsWith(`${kind}s/`))).toEqual([]);
  });
});
