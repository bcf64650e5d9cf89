// The requests that change a file.
import { type CodeAction, CodeActionKind, CodeActionTriggerKind, type ServerCapabilities } from 'vscode-languageserver/node';
import { type Action, allowActions, fixAllAction, fixActions } from '../ide/actions';
import { toDiagnostic } from './diagnostics';
import { type Session, toOffset } from './session';

const FIX_ALL = `${CodeActionKind.SourceFixAll}.panelspec`;

export function serveWriting(session: Session): ServerCapabilities {
  session.connection.onCodeAction(session.handler('Code actions', (checked, { range, context }) => {
    const { source } = checked.program;
    const selection = { start: toOffset(source, range.start), end: toOffset(source, range.end) };
    const offer = (kind: string, find: () => Action[]): CodeAction[] =>
      (context.only?.some((wanted) => `${kind}.`.startsWith(`${wanted}.`)) === false ? [] : find()).map(({ title, edits, preferred, marker }) =>
        ({ title, kind, isPreferred: preferred, edit: session.toWorkspaceEdit(edits), diagnostics: marker && [toDiagnostic(session, marker)] }));
    if (source.builtIn) return [];
    const isAsked = context.triggerKind !== CodeActionTriggerKind.Automatic;
    const fixes = offer(CodeActionKind.QuickFix, () => fixActions(checked, selection, isAsked));
    return [
      ...fixes,
      ...offer(FIX_ALL, () => (context.only ? fixAllAction(checked, 'safe') : [])),
      ...offer(CodeActionKind.QuickFix, () => allowActions(checked, selection)),
    ];
  }));

  return { codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, FIX_ALL] } };
}
