// Checks the open files that are not `.panel` text, each as a part of whatever uses it.
import { dirname, join } from 'node:path';
import { listFolder } from '../disk/files';
import type { View } from '../ide/own-files/view';
import type { Program } from '../model/program';
import type { Source } from '../model/source';
import type { Workspace } from '../model/workspace';
import { lazily } from '../readers/loading';
import { type Checked, checkProgram } from '../rules/check';
import { check } from '../rules/check-panel';
import type { Documents, OpenDocument } from './documents';
import { languageOf } from './languages';
import { identityOf, isOnDisk } from './paths';
import type { Settings } from './settings';

/** It is set up only once such a file is open. */
const readers = lazily(async () => ({
  ...(await import('../readers/project')),
  ...(await import('../readers/search')),
}));

const MOST_FOLDERS_UP = 8;
const HAS_READ = /(?:^|[{;])\s*read\s+"/im;

interface Remembered {
  checks: Checked<Program>[];
  needs: Set<string>;
}

const holds =
  (source: Source) =>
  ({ program }: Checked<Program>): boolean =>
    program.sources.includes(source);

export class OwnFiles {
  /** By identity: the checks of open files on their own, and of boards on disk that `read` some. */
  private readonly remembered = new Map<string, Remembered>();
  private readonly boardFilesByFolder = new Map<string, string[]>();

  constructor(
    private readonly documents: Documents,
    private readonly settings: Settings,
  ) {}

  /** The files that the remembered checks have asked for. */
  get needs(): string[] {
    return [...this.remembered.values()].flatMap(({ needs }) => [...needs]);
  }

  invalidate(identity: string): void {
    for (const [key, { needs }] of this.remembered)
      if (key === identity || needs.has(identity)) this.remembered.delete(key);
    if (/\.panel$/i.test(identity)) this.boardFilesByFolder.clear();
  }

  /** It throws `StillLoading` until the settings and the file's reader are there. */
  viewOf(document: OpenDocument): View {
    const source = this.documents.sourceOf(document);
    if (this.isOff(document.path)) return { source, checks: [] };
    const boards = this.boardsNear(document).filter(holds(source));
    if (boards.length > 0) return { source, checks: boards };
    const own = this.checksOf(document);
    // Source files of one program read each other, and none of them is a part of another.
    const users = this.documents.all
      .filter((other) => other !== document && !other.isPanel && !this.isOff(other.path))
      .flatMap((other) => this.checksOf(other))
      .filter((checked) => holds(source)(checked) && !own.some(holds(checked.program.source)));
    return { source, checks: users.length > 0 ? users : own };
  }

  /** A setting has turned off the file's language. */
  isOff(path: string): boolean {
    return this.settings.current.languages?.[languageOf(path) ?? ''] === false;
  }

  private remember(
    identity: string,
    check: (workspace: Workspace) => Checked<Program>[],
  ): Checked<Program>[] {
    if (!this.remembered.has(identity)) {
      const needs = new Set<string>();
      const checks = check(this.documents.workspace(needs));
      // A reader may keep what it has read of a file, and then does not ask for it again.
      for (const { path } of checks.flatMap(({ program }) => program.sources))
        needs.add(identityOf(path));
      this.remembered.set(identity, { checks, needs });
    }
    return this.remembered.get(identity)!.checks;
  }

  private checksOf(document: OpenDocument): Checked<Program>[] {
    return this.remember(document.identity, (workspace) => {
      const { programsOf, Search } = readers();
      const file = new Search(workspace, {}, [document.path]).read(
        this.documents.sourceOf(document),
      );
      return file ? programsOf([file], [], workspace).map((program) => checkProgram(program)) : [];
    });
  }

  /** The open `.panel` files, and those in the file's folder and above it, that have a `read`. */
  private boardsNear({ path }: OpenDocument): Checked<Program>[] {
    const open = this.documents.all.filter(({ isPanel }) => isPanel);
    const closed = this.boardFilesAbove(path).filter(
      (file) => !open.some(({ identity }) => identity === file),
    );
    return [
      ...open
        .filter(({ text }) => HAS_READ.test(text.getText()))
        .map((each) => this.documents.checked(each)),
      ...closed.flatMap((file) =>
        this.remember(file, (workspace) => {
          const source = workspace.open(file);
          return 'error' in source || !HAS_READ.test(source.text) ? [] : [check(source, workspace)];
        }),
      ),
    ];
  }

  private boardFilesAbove(path: string): string[] {
    const files: string[] = [];
    let folder = dirname(path);
    for (let count = isOnDisk(path) ? 0 : Infinity; count < MOST_FOLDERS_UP; count++) {
      if (!this.boardFilesByFolder.has(folder)) {
        const names = listFolder(folder).filter((name) => /\.panel$/i.test(name));
        this.boardFilesByFolder.set(
          folder,
          names.map((name) => identityOf(join(folder, name))),
        );
      }
      files.push(...this.boardFilesByFolder.get(folder)!);
      if (dirname(folder) === folder) break;
      folder = dirname(folder);
    }
    return files;
  }
}
