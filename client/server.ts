import { type Disposable, type FileSystemWatcher, type LogOutputChannel, Uri } from 'vscode';
import {
  CloseAction,
  type CloseHandlerResult,
  LanguageClient,
  State,
  TransportKind,
} from 'vscode-languageclient/node';
import { OWN_FILES } from '../server/src/lsp/languages';
import type { InitializationOptions, Requests } from '../server/src/lsp/requests';
import { catalogScheme, checkedSchemes, language } from './documents';
import type { Messages } from './messages';
import { execArgv } from './server-flags.json';

/** The language server's process: starts it, asks it, and brings it back when it dies. */
export class Server {
  private readonly client: LanguageClient;

  constructor(
    root: Uri,
    files: FileSystemWatcher,
    output: LogOutputChannel,
    private readonly messages: Messages,
  ) {
    this.client = new LanguageClient(
      'panelspec',
      'panelspec',
      {
        module: Uri.joinPath(root, 'dist', 'server.js').fsPath,
        transport: TransportKind.stdio,
        options: {
          // Windows looks for programs in the working folder first, so that must not be an
          // untrusted workspace.
          cwd: root.fsPath,
          // With room for a whole check of a driver, its garbage dies young. V8 takes the room only
          // when it is used.
          execArgv,
        },
      },
      {
        documentSelector: checkedSchemes().flatMap((scheme) => [
          { scheme, language },
          { scheme, pattern: OWN_FILES },
        ]),
        initializationOptions: { catalogScheme } satisfies InitializationOptions,
        synchronize: { configurationSection: 'panelspec', fileEvents: files },
        outputChannel: output,
        errorHandler: {
          error: (...details) => policy.error(...details),
          closed: async () => this.announceCrash(await policy.closed()),
        },
      },
    );
    const policy = this.client.createDefaultErrorHandler();
  }

  start(): Promise<void> {
    return this.client.start();
  }

  async stop(): Promise<void> {
    if (this.client.isRunning()) await this.client.stop();
  }

  async restart(): Promise<void> {
    await this.stop();
    await this.start();
  }

  onDidStart(listener: () => void): Disposable {
    return this.client.onDidChangeState(({ newState }) => newState === State.Running && listener());
  }

  request<Method extends keyof Requests>(
    method: Method,
    params: Requests[Method][0],
  ): Promise<Requests[Method][1]> {
    return this.client.sendRequest(method, params);
  }

  private announceCrash({ action }: CloseHandlerResult): CloseHandlerResult {
    if (action === CloseAction.Restart) {
      this.messages.tell('warning', 'The panelspec language server crashed and was restarted.');
    } else {
      this.messages
        .ask(
          'error',
          'The panelspec language server keeps crashing, so files are no longer checked.',
          'Restart',
        )
        .then((choice) => (choice ? this.restart() : undefined))
        .catch((error: unknown) => this.messages.failure(error));
    }
    return { action, handled: true };
  }
}
