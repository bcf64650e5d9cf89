// How a controller decodes writes.
import type { Statement } from '../../../grammar/tree';
import { readByte } from './bind/bytes';
import type { Binder } from './bind/binder';
import type { Keywords } from './keywords';

export interface CommandSet {
  /** The bytes of a page switch; the page's number follows them. */
  pageSwitch?: number[];
}

export const COMMAND_SET_KEYWORDS: Keywords = {
  'page-switch': 'The bytes that select a page or bank; its number is sent after them.',
};

/** `statements` are those of a `controller` block that start with one of the keywords above. */
export function bindCommandSet(binder: Binder, statements: Statement[], base: CommandSet | undefined): CommandSet {
  const commandSet = { ...base };
  binder.readEach(statements, (phrase) => {
    phrase.key(Object.keys(COMMAND_SET_KEYWORDS), 'a controller');
    const bytes = [readByte(phrase).value];
    while (!phrase.atEnd) bytes.push(readByte(phrase).value);
    phrase.end();
    commandSet.pageSwitch = bytes;
  });
  return commandSet;
}
