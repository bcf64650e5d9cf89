// The requests of requests.ts.
import { LSPErrorCodes, ResponseError } from 'vscode-languageserver/node';
import { catalogSource } from '../model/catalog-index';
import { catalogPathOf } from './paths';
import type { Requests } from './requests';
import type { Session } from './session';

export function serveOwnRequests(session: Session): void {
  function on<Method extends keyof Requests>(method: Method, answer: (params: Requests[Method][0]) => Promise<Requests[Method][1]>): void {
    session.connection.onRequest(method, answer);
  }

  on('panelspec/catalogText', async ({ uri }) => {
    const source = catalogSource(catalogPathOf(uri, session.client.catalogScheme) ?? '');
    if (!source) throw new ResponseError(LSPErrorCodes.RequestFailed, `The catalog has no file ${uri}.`);
    return source.text;
  });
}
