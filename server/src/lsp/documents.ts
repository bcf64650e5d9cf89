// The open documents and the files that they include, each checked once for each change.
import { statSync } from 'node:fs';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { TextDocumentContentChangeEvent, TextDocumentItem } from 'vscode-languageserver/node';
import { listFolder, readAnyFormat, readSource } from '../disk/files';
import type { Source } from '../model/source';
import type { Workspace } from '../model/workspace';
import { readBoardOnDemand } from '../readers/on-demand';
import { catalogSource } from '../readers/panel/catalog-index';
import type { Checked } from '../rules/check';
import { check } from '../rules/check-panel';
import { languageOf } from './languages';
import { describeMisreading, findMisreading, type Misreading, restore } from './misread';
import {
  catalogPathOf,
  catalogUri,
  identityOf,
  isOnDisk,
  pathOf,
  resolveInclude,
  uriOfPath,
} from './paths';

type Loaded = Source | { error: string };

export interface OpenDocument {
  text: TextDocument;
  /** As it was opened or last saved. */
  savedText: string;
  path: string;
  identity: string;
  builtIn: boolean;
  /** It is `.panel` text, and not one of the engineer's own files. */
  isPanel: boolean;
  misreading?: Misreading;
  source?: Source;
  checked?: Checked;
  /** The identities of the files that its last check asked for, found or not. */
  needs: Set<string>;
}

function stampOf(path: string): string {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(path);
    return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
  } catch {
    return '';
  }
}

function sourceFor(document: OpenDocument): Source {
  const { path, builtIn, misreading } = document;
  const text = document.text.getText();
  if (builtIn)
    return catalogSource(path)?.text === text ? catalogSource(path)! : { path, text, builtIn };
  if (!misreading) return { path, text };
  if (text.includes('\0')) return { path, text: '', refusal: describeMisreading(misreading) };
  return { path, text: restore(text, misreading) };
}

export class Documents {
  private readonly byUri = new Map<string, OpenDocument>();
  private readonly fromDisk = new Map<string, { stamp: string; loaded: Loaded }>();

  constructor(private readonly catalogScheme: string | undefined) {}

  get all(): OpenDocument[] {
    return [...this.byUri.values()];
  }

  get(uri: string): OpenDocument | undefined {
    return this.byUri.get(uri);
  }

  open({ uri, languageId, version, text }: TextDocumentItem): OpenDocument {
    const inCatalog = catalogPathOf(uri, this.catalogScheme);
    const path = pathOf(uri);
    const isPanel = languageId === 'panel' || languageOf(path) === undefined;
    const document: OpenDocument = {
      isPanel,
      text: TextDocument.create(uri, languageId, version, text),
      savedText: text,
      path: inCatalog ?? path,
      identity: identityOf(path),
      builtIn: inCatalog !== undefined,
      misreading: isPanel && isOnDisk(path) ? findMisreading(path, text) : undefined,
      needs: new Set(),
    };
    this.byUri.set(uri, document);
    return document;
  }

  change(document: OpenDocument, changes: TextDocumentContentChangeEvent[], version: number): void {
    TextDocument.update(document.text, changes, version);
    document.source = undefined;
    document.checked = undefined;
  }

  close({ text }: OpenDocument): void {
    this.byUri.delete(text.uri);
  }

  /** Forgets the checks that depend on a file, and gives their documents. */
  invalidate(identity: string): OpenDocument[] {
    this.fromDisk.delete(identity);
    const users = this.all.filter(({ needs }) => needs.has(identity));
    for (const user of users) user.checked = undefined;
    return users;
  }

  /**
   * For editors that watch no files: the included files that have changed on disk since they were
   * read.
   */
  changedOnDisk(): string[] {
    return [...this.fromDisk]
      .filter(([identity, { stamp }]) => stampOf(identity) !== stamp)
      .map(([identity]) => identity);
  }

  /** `others` are the files that checks of anything but the open `.panel` files need. */
  forgetUnneeded(others: readonly string[]): void {
    const needed = new Set([...others, ...this.all.flatMap(({ needs }) => [...needs])]);
    for (const identity of this.fromDisk.keys())
      if (!needed.has(identity)) this.fromDisk.delete(identity);
  }

  sourceOf(document: OpenDocument): Source {
    document.source ??= sourceFor(document);
    return document.source;
  }

  checked(document: OpenDocument): Checked {
    if (!document.checked) {
      const source = this.sourceOf(document);
      document.needs = new Set();
      document.checked = check(source, this.workspace(document.needs));
    }
    return document.checked;
  }

  /** The text in the editor if the file is open, else that on disk. */
  load(path: string, identity = identityOf(path)): Loaded {
    const open = this.all.find((document) => document.identity === identity && !document.builtIn);
    if (open) return this.sourceOf(open);
    if (!isOnDisk(path))
      return { error: 'a file that is not on disk is found only while it is open' };
    const stamp = stampOf(identity);
    if (this.fromDisk.get(identity)?.stamp !== stamp)
      this.fromDisk.set(identity, {
        stamp,
        loaded: /\.panel$/i.test(path) ? readSource(path) : readAnyFormat(path),
      });
    return this.fromDisk.get(identity)!.loaded;
  }

  /** `needs` collects the files that are asked for. */
  workspace(needs = new Set<string>()): Workspace {
    return {
      open: (path) => {
        const identity = identityOf(path);
        needs.add(identity);
        return this.load(path, identity);
      },
      list: listFolder,
      readBoard: readBoardOnDemand,
      include: (from, written) => {
        const path = resolveInclude(from.path, written);
        if (path === undefined)
          return { error: 'this document has no folder to look in until it is saved' };
        const identity = identityOf(path);
        needs.add(identity);
        return identity === identityOf(from.path) ? from : this.load(path, identity);
      },
    };
  }

  /** An open file keeps the URI by which the editor knows it. */
  uriOf({ path, builtIn }: Source): string {
    if (builtIn) return catalogUri(path, this.catalogScheme);
    return this.all.find((document) => document.path === path)?.text.uri ?? uriOfPath(path);
  }
}
