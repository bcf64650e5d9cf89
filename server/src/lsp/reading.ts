// The requests that explain a file.
import type { ServerCapabilities } from 'vscode-languageserver/node';
import { hoverAt } from '../ide/hover/index';
import { type Session, toMarkup, toRange } from './session';

export function serveReading(session: Session): ServerCapabilities {
  const { connection, client } = session;

  connection.onHover(session.handler('Hover', (checked, _params, offset) => {
    const hover = hoverAt(checked, offset);
    return hover && { range: toRange(hover.at), contents: toMarkup(hover.card, client.markdownHover) };
  }));

  return { hoverProvider: true };
}
