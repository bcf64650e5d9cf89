// The functions of lodash that Chevrotain 11 calls, in plain JavaScript. Chevrotain 12 has made the
// same change, but needs Node 22. Delete this file with that upgrade. The tests run with it too.

export const isArray = Array.isArray;
export const isFunction = (value) => typeof value === 'function';
export const isObject = (value) => Object(value) === value;
export const isRegExp = (value) => value instanceof RegExp;
export const isString = (value) => typeof value === 'string';
export const isUndefined = (value) => value === undefined;

export const identity = (value) => value;
export const noop = () => {};
export const upperFirst = (text) => text.charAt(0).toUpperCase() + text.slice(1);

export const assign = Object.assign;
export const keys = (object) => Object.keys(object ?? {});
export const values = (object) => Object.values(object ?? {});
export const has = (object, key) => isObject(object) && Object.hasOwn(object, key);
export const clone = (value) => (isArray(value) ? value.slice() : { ...value });
export const pickBy = (object, isWanted) =>
  Object.fromEntries(Object.entries(object ?? {}).filter(([, value]) => isWanted(value)));
export const defaults = (object, usual) => ({
  ...usual,
  ...pickBy(object, (value) => value !== undefined),
});

/** Like lodash's, the functions on collections also take an object, a string or nothing. */
const listOf = (collection) => (isArray(collection) ? collection : values(collection));

export const isEmpty = (collection) => listOf(collection).length === 0;
export const includes = (collection, value) => listOf(collection).includes(value);
export const every = (collection, test) => listOf(collection).every(test);
export const some = (collection, test) => listOf(collection).some(test);
export const find = (collection, test) => listOf(collection).find(test);
export const filter = (collection, test) => listOf(collection).filter(test);
export const reject = (collection, test) => filter(collection, (value) => !test(value));

export const map = (collection, change) =>
  isArray(collection)
    ? collection.map(change)
    : keys(collection).map((key) => change(collection[key], key));
export const flatMap = (collection, change) => map(collection, change).flat();
export const reduce = (collection, add, ...start) =>
  isArray(collection)
    ? collection.reduce(add, ...start)
    : keys(collection).reduce((sum, key) => add(sum, collection[key], key), ...start);

/** lodash's stops at a result of `false`, which Chevrotain never gives. */
export const forEach = map;

export function groupBy(collection, keyOf) {
  const groups = {};
  for (const value of listOf(collection)) {
    const key = keyOf(value);
    groups[key] = [...(groups[key] ?? []), value];
  }
  return groups;
}

export const first = (list) => list[0];
export const last = (list) => list.at(-1);
export const indexOf = (list, value) => list.indexOf(value);
export const drop = (list, count = 1) => list.slice(count);
export const dropRight = (list) => list.slice(0, -1);
export const compact = (list) => list.filter(Boolean);
export const flatten = (list) => list.flat();
export const uniq = (list) => [...new Set(list)];
export const difference = (list, others) => list.filter((value) => !others.includes(value));
