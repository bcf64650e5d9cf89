import type { TextDocumentContentProvider, Uri } from 'vscode';
import type { Server } from './server';

/** Serves the built-in catalog, so that "Go to Definition" opens it read-only. */
export class CatalogFiles implements TextDocumentContentProvider {
  constructor(private readonly server: Server) {}

  provideTextDocumentContent(uri: Uri): Promise<string> {
    return this.server.request('panelspec/catalogText', { uri: uri.toString() });
  }
}
