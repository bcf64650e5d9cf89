import { expect, test } from 'vitest';
import { allBuiltIn, findBuiltIn } from '../../server/src/readers/panel/catalog';
import { packPart, unpackPart } from '../../server/src/readers/panel/packed-parts';

const parts = new Set(allBuiltIn());
const repacked = (part) =>
  unpackPart(packPart(part, parts), (kind, name) => findBuiltIn(name, kind));

test('every built-in part comes out of its packed form as it went in', () => {
  for (const part of parts) expect(repacked(part), part.name).toStrictEqual(part);
});

test('what parts share stays one object', () => {
  const part = findBuiltIn('KD070WXFID050');
  const copy = repacked(part);
  expect(copy.controller.part).toBe(findBuiltIn('ILI9881C'));
  expect(copy.at.source).toBe(part.at.source);
  expect(copy.limits[0].operands[0].quantity).toBe(part.limits[0].operands[0].quantity);
});
