// Looks up the built-in parts.
import { splitHostName, variantOf } from '../../model/host-variants';
import { builtInPart } from './file';
import { catalogEntries, findEntry } from './catalog-index';
import { PART_KINDS, type PartKind } from '../../model/limit';
import type { Part } from '../../model/part';

/**
 * By name, `compatible` or `alias`. With no kind, panels are tried first. A host's name may end in
 * `:variant`.
 */
export function findBuiltIn(name: string, kind?: PartKind): Part | undefined {
  const entry = (kind ? [kind] : PART_KINDS)
    .map((each) => findEntry(each, name))
    .find((found) => found !== undefined);
  if (entry) return builtInPart(entry);
  const split = (kind ?? 'host') === 'host' ? splitHostName(name) : undefined;
  const hostEntry = split?.variant && findEntry('host', split.name);
  return hostEntry ? variantOf(builtInPart(hostEntry), split.variant!) : undefined;
}

/** This reads every part of the kind, which is too slow for a plain `check`. */
export const allBuiltIn = (kind?: PartKind): Part[] => catalogEntries(kind).map(builtInPart);
