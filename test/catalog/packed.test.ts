import { expect, test } from 'vitest';
import { builtInPart, findBuiltIn } from '../../server/src/readers/panel/catalog';
import { catalogEntries, catalogSource } from '../../server/src/readers/panel/catalog-index';
import { bindBuiltIn } from '../../server/src/readers/panel/pack-part';
import { findQuantity } from '../../server/src/model/vocabulary';

test('every built-in part comes out of its packed form as it went in', () => {
  for (const entry of catalogEntries())
    expect(builtInPart(entry), entry.name).toStrictEqual(bindBuiltIn(entry));
});

test('what parts share stays one object', () => {
  const { controller, at, limits } = findBuiltIn('KD070WXFID050');
  const { quantity } = limits[0].operands[0];
  expect(controller.part).toBe(findBuiltIn('ILI9881C'));
  expect(at.source).toBe(catalogSource(at.source.path));
  expect(quantity).toBe(findQuantity(quantity.key));
});
