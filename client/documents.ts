import { type TextDocument, type Uri, window, workspace } from 'vscode';

export const language = 'panel';
export const catalogScheme = 'panelspec-catalog';

/** Where checked files live. Other schemes, such as the old side of a diff, would repeat every finding. */
export function checkedSchemes(): string[] {
  const folders = (workspace.workspaceFolders ?? []).map((folder) => folder.uri.scheme);
  return [...new Set(['file', 'untitled', catalogScheme, ...folders])];
}

export function isPanelDocument(document: TextDocument): boolean {
  return document.languageId === language && checkedSchemes().includes(document.uri.scheme);
}

/** The file that a command is about: the one a menu names, else the one in the active editor. */
export async function panelDocument(uri: Uri | undefined): Promise<TextDocument> {
  const document = uri ? await workspace.openTextDocument(uri) : window.activeTextEditor?.document;
  if (!document || !isPanelDocument(document)) throw new Error('Open a .panel file first.');
  return document;
}

export function fileName(uri: Uri): string {
  return uri.path.slice(uri.path.lastIndexOf('/') + 1);
}
