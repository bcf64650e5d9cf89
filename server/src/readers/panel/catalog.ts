// Looks up the built-in parts.
import { parse } from 'devalue';
import { packedPart } from 'panelspec:catalog';
import { splitHostName, variantOf } from '../../model/host-variants';
import { PART_KINDS, type PartKind } from '../../model/limit';
import type { Part } from '../../model/part';
import { Rational } from '../../model/rational';
import { findQuantity } from '../../model/vocabulary';
import { catalogEntries, type CatalogEntry, catalogSource, findEntry } from './catalog-index';

function rationalOf(text: string): Rational {
  const [numerator, denominator] = text.split('/');
  return Rational.of(BigInt(numerator!), BigInt(denominator!));
}

/** The reverse of `packPart`. */
const unpack = (packed: string): Part =>
  parse(packed, {
    Rational: rationalOf,
    Source: catalogSource,
    Quantity: findQuantity,
    Controller: (name: string) => findBuiltIn(name, 'controller'),
  }) as Part;

const parts = new Map<CatalogEntry, Part>();

/** Unpacks this one part, the first time that it is asked for. */
export function builtInPart(entry: CatalogEntry): Part {
  if (!parts.has(entry)) parts.set(entry, unpack(packedPart(entry)));
  return parts.get(entry)!;
}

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
