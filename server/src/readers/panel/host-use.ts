// Where a file uses a host: its name with a variant, and the `bridge` line of a board.
import type { Board } from '../../model/board';
import { noSuchVariant, splitHostName, variantOf } from '../../model/host-variants';
import { quote } from '../../model/names';
import type { Named } from '../../model/origin';
import type { Part } from '../../model/part';
import { locate } from '../../model/source';
import { quantitiesIn } from '../../model/vocabulary';
import type { Binder } from './binder';
import { bindGroup } from './fields';
import type { Phrase } from './phrase';

/** `rk3568`, or with a variant `rk3568:rockchip`. Its place is that of the host's name alone. */
export function readHostName(phrase: Phrase, what: string): Named {
  const host = phrase.name(what);
  const colon = phrase.peek();
  if (!colon || phrase.textOf(colon) !== ':') return host;
  phrase.next();
  return { ...host, name: `${host.name}:${phrase.name('the name of a variant').name}` };
}

/** `find` looks a host up by its plain name, and reports if there is none. */
export function resolveHost(
  binder: Binder,
  reference: Named,
  find: (plain: Named) => Part | undefined,
): Part | undefined {
  const { name, variant } = splitHostName(reference.name);
  const host = find({ ...reference, name });
  if (!host || variant === undefined) return host;
  const chosen = variantOf(host, variant);
  const message = noSuchVariant(host, variant);
  if (!chosen)
    binder.problems.push({ code: 'unknown-name', at: reference.at, subject: variant, message });
  return chosen;
}

/** `bridge sn65dsi84 { lanes 4 }`: the block describes the link into the bridge. */
export function readBridge(binder: Binder, phrase: Phrase, board: Board): void {
  const reference = readHostName(phrase, 'the name of a bridge');
  const { name, at } = reference;
  if (board.bridge) return binder.reportDuplicate('bridge', at, board.bridge.use.at);
  const host = binder.resolve('host', reference);
  const input = host?.hostModel?.input;
  if (host && !input) {
    const message = `${quote(name)} is no bridge, since it has no \`input\`: name it with \`host\``;
    binder.problems.push({ code: 'unknown-name', at, subject: name, message });
  }
  const kind = input?.kind ?? 'dsi';
  const empty = { kind, at, body: locate(binder.source, phrase.statement), fields: new Map() };
  board.bridge = { use: { ...reference, part: input && host }, link: empty };
  if (!phrase.statement.block) return phrase.end();
  const group = bindGroup(binder, at, phrase.block(), quantitiesIn('link', kind), '`bridge`');
  board.bridge.link = { kind, ...group };
}
