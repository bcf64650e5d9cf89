// A host under the software that runs it: its variants, and the clock parents that a board's files
// give it.
import type { ClockParents, HostLine } from './host-model';
import { canonical, listOf, quote, writeName } from './names';
import type { Part } from './part';

/** `rk3568:rockchip` is the variant `rockchip` of the host `rk3568`. */
export function splitHostName(written: string): { name: string; variant?: string } {
  const colon = written.lastIndexOf(':');
  if (colon < 0) return { name: written };
  return { name: written.slice(0, colon), variant: written.slice(colon + 1) };
}

/** With its variant, if it has variants. */
export function fullNameOf({ name, variant }: Part): string {
  return variant ? `${name}:${variant.name}` : name;
}

/** The first is the default. */
export const variantsOf = ({ variants }: Part): Part[] => [...(variants?.values() ?? [])];

export const variantNamesOf = (host: Part): string[] =>
  variantsOf(host).map(({ variant }) => variant!.name);

/** The name as a board would write it: with the variant only if that was chosen. */
export function writtenNameOf({ name, variant }: Part): string {
  return variant && !variant.isAssumed
    ? `${writeName(name)}:${writeName(variant.name)}`
    : writeName(name);
}

interface Release {
  family: string;
  numbers: number[];
}

function releaseOf(name: string): Release | undefined {
  const parts = /^(.+?)-v?(\d+(?:\.\d+)*)$/.exec(canonical(name));
  return parts ? { family: parts[1]!, numbers: parts[2]!.split('.').map(Number) } : undefined;
}

function compareReleases(a: Release, b: Release): number {
  for (let place = 0; place < Math.max(a.numbers.length, b.numbers.length); place++) {
    const difference = (a.numbers[place] ?? 0) - (b.numbers[place] ?? 0);
    if (difference !== 0) return difference;
  }
  return 0;
}

/**
 * A variant whose name ends in a version holds from that version on, so `idf-5.4.2` finds
 * `idf-5.3`.
 */
export function variantOf(host: Part, software: string): Part | undefined {
  const variants = host.variants ?? new Map<string, Part>();
  const named = variants.get(canonical(software));
  const wanted = releaseOf(software);
  if (named || !wanted) return named;
  const earlier = [...variants].flatMap(([name, part]) => {
    const release = releaseOf(name);
    const holds = release?.family === wanted.family && compareReleases(release, wanted) <= 0;
    return holds ? [{ release, part }] : [];
  });
  return earlier.sort((a, b) => compareReleases(b.release, a.release))[0]?.part;
}

/** Only a clock that the host's description divides from a `reference` takes the parents. */
export function withClockParents(host: Part, parents: ClockParents): Part {
  const model = host.hostModel;
  if (!model) return host;
  const lines = model.lines.flatMap((line): HostLine[] => {
    const references = line.section === 'porches' ? undefined : parents[line.section];
    if (references?.length === 0) return [];
    return [references && line.sets.references ? { ...line, sets: { references } } : line];
  });
  return { ...host, hostModel: { ...model, lines } };
}

/** Why `variant` finds none of this host's variants. */
export function noSuchVariant(host: Part, variant: string): string {
  const known = listOf(variantNamesOf(host).map(quote), 'and') || 'none';
  return `${host.name} has no variant ${quote(variant)}; it has ${known}`;
}
