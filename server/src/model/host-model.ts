// How a host turns the mode that it is asked for into the one that it outputs.
import type { Statement } from '../../../grammar/tree';
import type { Binder } from './bind/binder';
import type { Keywords } from './keywords';

export type HostModel = Record<string, never>;

export const HOST_KEYWORDS: Keywords = {};

/** `statements` are those of a `host` block that start with one of the keywords above. */
export function bindHostModel(binder: Binder, statements: Statement[], base: HostModel | undefined): HostModel | undefined {
  binder.readEach(statements, (phrase) => phrase.key(Object.keys(HOST_KEYWORDS), 'a host'));
  return base;
}
