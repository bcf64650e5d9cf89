// The requests of requests.ts. Diagrams, importers and exporters are loaded when they are first
// used.
import { basename } from 'node:path';
import { LSPErrorCodes, ResponseError } from 'vscode-languageserver/node';
import { DiskWorkspace, readBytes } from '../disk/files';
import { describeDraft } from '../model/draft-part';
import { positionAt, type Source } from '../model/source';
import { NO_INCLUDES } from '../model/workspace';
import { whenLoaded } from '../readers/loading';
import { findBuiltIn } from '../readers/panel/catalog';
import { catalogSource } from '../readers/panel/catalog-index';
import type { Checked } from '../rules/check';
import { check } from '../rules/check-panel';
import { catalogPathOf, isOnDisk, pathOf } from './paths';
import type { Requests } from './requests';
import type { Session } from './session';

type Params<Method extends keyof Requests> = Requests[Method][0];
type Result<Method extends keyof Requests> = Promise<Requests[Method][1]>;

const MOST_PROBLEMS = 20;

function checkedAt({ documents }: Session, uri: string): Checked | { error: string } {
  const document = documents.get(uri);
  if (document) return documents.checked(document);
  const source = documents.load(pathOf(uri));
  return 'error' in source
    ? { error: `cannot read ${basename(pathOf(uri))}: ${source.error}` }
    : check(source, documents.workspace());
}

/** Undefined if the file is no datasheet. */
async function importSheet(
  path: string,
  text: string | undefined,
): Promise<Requests['panelspec/import'][1] | undefined> {
  const { isSheet } = await import('../readers/datasheet/detect');
  const content = text === undefined ? undefined : Buffer.from(text);
  if (!isSheet(path, content ?? readBytes(path))) return undefined;
  const { readSheet } = await import('../disk/datasheet');
  const { writePart } = await import('../writers/panel/part');
  const sheet = await readSheet(path, content);
  return 'error' in sheet ? sheet : { text: writePart(sheet), notes: [describeDraft(sheet)] };
}

async function importFile({
  uri,
  text,
  panel,
}: Params<'panelspec/import'>): Result<'panelspec/import'> {
  const { importPanel } = await import('../writers/panel/import');
  const path = uri === undefined ? 'selection' : pathOf(uri);
  const isFile = uri !== undefined && isOnDisk(path);
  if (text === undefined && !isFile) return { error: 'it is not a file on disk' };
  const sheet = await importSheet(path, text);
  if (sheet) return sheet;
  const workspace = isFile ? new DiskWorkspace() : NO_INCLUDES;
  const source = text === undefined ? workspace.open(path) : { path, text };
  if ('error' in source) return source;
  const part = panel === undefined ? undefined : findBuiltIn(panel, 'panel');
  if (panel !== undefined && !part) return { error: `there is no built-in panel named ${panel}` };

  const imported = await whenLoaded(() =>
    importPanel(source, workspace, { naming: { panel: part } }),
  );
  if (imported.failure !== undefined)
    return { error: [imported.failure, ...imported.notes].join('; ') };
  const problems = imported.problems.map(
    ({ at, severity = 'error', message }) =>
      `${basename(at.source.path)}, line ${positionAt(at.source, at.start).line}: ${severity}: ${message}`,
  );
  const more =
    problems.length > MOST_PROBLEMS
      ? [`${problems.length - MOST_PROBLEMS} more findings; \`panelspec import\` lists them`]
      : [];
  return {
    text: imported.text,
    notes: [...problems.slice(0, MOST_PROBLEMS), ...more, ...imported.notes],
  };
}

async function exportFile(
  session: Session,
  { uri, format, board, force }: Params<'panelspec/export'>,
): Result<'panelspec/export'> {
  const { exportBoard } = await import('../writers/export/index');
  const checked = await whenLoaded(() => checkedAt(session, uri));
  if ('error' in checked) return checked;
  const exported = exportBoard(checked, { format, board, force });
  if ('error' in exported)
    return { error: exported.error, refused: exported.refused, boards: exported.boards };
  const { content, losses } = exported;
  return typeof content === 'string'
    ? { text: content, losses }
    : { base64: Buffer.from(content).toString('base64'), losses };
}

export function serveOwnRequests(session: Session): void {
  function on<Method extends keyof Requests>(
    method: Method,
    answer: (params: Params<Method>) => Result<Method>,
  ): void {
    session.connection.onRequest(method, (params: Params<Method>) =>
      answer(params).catch((thrown: unknown) => {
        if (!(thrown instanceof ResponseError)) session.logFailure(method, thrown);
        throw thrown;
      }),
    );
  }

  on('panelspec/catalogText', async ({ uri }) => {
    const source = catalogSource(catalogPathOf(uri, session.client.catalogScheme) ?? '');
    if (!source)
      throw new ResponseError(LSPErrorCodes.RequestFailed, `The catalog has no file ${uri}.`);
    return source.text;
  });

  on('panelspec/preview', async ({ uri }) => {
    const { previewOf } = await import('../ide/diagrams/index');
    const uriOf = (source: Source): string => session.documents.uriOf(source);
    const document = session.documents.get(uri);
    if (document && !document.isPanel) {
      const { source, checks } = await whenLoaded(() => session.ownFiles.viewOf(document));
      if (checks[0]) return previewOf(checks[0], uriOf, source);
      throw new ResponseError(LSPErrorCodes.RequestFailed, 'it describes no display');
    }
    const checked = await whenLoaded(() => checkedAt(session, uri));
    if ('error' in checked) throw new ResponseError(LSPErrorCodes.RequestFailed, checked.error);
    return previewOf(checked, (source) =>
      source === checked.program.source ? uri : session.documents.uriOf(source),
    );
  });

  on('panelspec/import', importFile);
  on('panelspec/export', (params) => exportFile(session, params));
  on('panelspec/exportFormats', async () =>
    (await import('../writers/export/index')).EXPORT_FORMATS.map(
      ({ name, description, extension }) => ({
        name,
        description,
        extension,
      }),
    ),
  );
}
