// A built-in part as text that is read back several times faster than its `.panel` text is parsed
// and bound. The build packs them all.
import { parse, stringify } from 'devalue';
import type { PartKind } from '../../model/limit';
import type { Part } from '../../model/part';
import { Rational } from '../../model/rational';
import type { Source } from '../../model/source';
import { findQuantity, type Quantity } from '../../model/vocabulary';
import { catalogSource } from './catalog-index';

const isQuantity = (value?: Quantity): boolean => !!value?.key && findQuantity(value.key) === value;

/** What all parts share is packed by its name: a file, a quantity, or another of the `builtIn`. */
export function packPart(part: Part, builtIn: ReadonlySet<Part>): string {
  return stringify(part, {
    Rational: (value: unknown) =>
      value instanceof Rational && `${value.numerator}/${value.denominator}`,
    Source: (value?: Source) => value?.builtIn && value.path,
    Quantity: (value: Quantity) => isQuantity(value) && value.key,
    Part: (value: Part) => value !== part && builtIn.has(value) && [value.kind, value.name],
  });
}

function rationalOf(text: string): Rational {
  const [numerator, denominator] = text.split('/');
  return Rational.of(BigInt(numerator!), BigInt(denominator!));
}

export function unpackPart(packed: string, find: (kind: PartKind, name: string) => Part): Part {
  return parse(packed, {
    Rational: rationalOf,
    Source: catalogSource,
    Quantity: findQuantity,
    Part: ([kind, name]: [PartKind, string]) => find(kind, name),
  }) as Part;
}
