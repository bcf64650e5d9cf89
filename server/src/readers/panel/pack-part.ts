// Binds a built-in part, and gives it as the text that catalog.ts unpacks. The build does this for
// all parts, so a run needs neither the parser nor the binder for them.
import { stringify } from 'devalue';
import { parse } from '../../../../grammar/parser';
import type { Part } from '../../model/part';
import { Rational } from '../../model/rational';
import type { Source } from '../../model/source';
import { findQuantity, type Quantity } from '../../model/vocabulary';
import { type CatalogEntry, catalogSource } from './catalog-index';
import { FileBinder } from './file';

export function bindBuiltIn(entry: CatalogEntry): Part {
  const source = catalogSource(entry.path)!;
  const file = new FileBinder(source, parse(source.text, entry));
  return file.bind(file.declarations[0]!) as Part;
}

/** What parts share is packed by its name: a file, a quantity, or a panel's controller. */
export function packPart(entry: CatalogEntry): string {
  const part = bindBuiltIn(entry);
  return stringify(part, {
    Rational: (value: unknown) =>
      value instanceof Rational && `${value.numerator}/${value.denominator}`,
    Source: (value?: Source) => value?.builtIn && value.path,
    Quantity: (value?: Quantity) => value?.key && findQuantity(value.key) === value && value.key,
    Controller: (value?: Part) => value === part.controller?.part && value?.name,
  });
}
