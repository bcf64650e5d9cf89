// Where each built-in part stands in the catalog's text. No part is parsed here.
// The index is searched as one text, so that a run pays nothing for the parts that it does not
// name.
import { index, textOf } from 'panelspec:catalog';
import { canonical } from '../../model/names';
import type { PartKind } from '../../model/limit';
import type { Source } from '../../model/source';

export interface CatalogEntry {
  kind: PartKind;
  name: string;
  /** Its `compatible` strings and its aliases. */
  aliases: string[];
  path: string;
  start: number;
  end: number;
  /** Where its packed form lies. */
  packedAt: string;
}

type IndexLine = [PartKind, string, string, string, string, string, ...string[]];

const entriesByOffset = new Map<number, CatalogEntry>();

/** The entry on the line of the index that starts at `offset`; always the same object. */
function entryAt(offset: number): CatalogEntry {
  const known = entriesByOffset.get(offset);
  if (known) return known;
  const line = index.slice(offset, index.indexOf('\t\n', offset));
  const [kind, path, start, end, packedAt, name, ...aliases] = line.split('\t') as IndexLine;
  const entry = { kind, name, aliases, path, start: Number(start), end: Number(end), packedAt };
  entriesByOffset.set(offset, entry);
  return entry;
}

export function catalogEntries(kind?: PartKind): CatalogEntry[] {
  const entries: CatalogEntry[] = [];
  for (let offset = 0; offset < index.length; offset = index.indexOf('\n', offset) + 1)
    entries.push(entryAt(offset));
  return entries.filter((entry) => !kind || entry.kind === kind);
}

/** The index as names are compared. Every character keeps its place. */
let canonicalIndex: string | undefined;

/** By name, or else by `compatible` or `alias`. */
export function findEntry(kind: PartKind, name: string): CatalogEntry | undefined {
  canonicalIndex ??= canonical(index);
  const text = canonicalIndex;
  const wanted = canonical(name);
  const field = `\t${wanted}\t`;
  let byAlias: CatalogEntry | undefined;
  for (let at = text.indexOf(field); at >= 0; at = text.indexOf(field, at + 1)) {
    const entry = entryAt(text.lastIndexOf('\n', at) + 1);
    if (entry.kind !== kind) continue;
    if (canonical(entry.name) === wanted) return entry;
    if (entry.aliases.some((alias) => canonical(alias) === wanted)) byAlias = entry;
  }
  return byAlias;
}

const sources = new Map<string, Source>();

export function catalogSource(path: string): Source | undefined {
  const text = sources.has(path) ? undefined : textOf(path);
  if (text !== undefined) sources.set(path, { path, text, builtIn: true });
  return sources.get(path);
}
