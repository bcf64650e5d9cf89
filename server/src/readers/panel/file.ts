// One file's declarations, and the names that it can see.
import type { Statement, Tree } from '../../../../grammar/tree';
import { CAPACITY, CapacityExceeded } from '../../model/capacity';
import { TOP_LEVEL_KEYWORDS } from '../../model/keywords';
import { canonical, quote, suggest } from '../../model/names';
import type { Named } from '../../model/origin';
import { PART_KINDS, type PartKind } from '../../model/limit';
import type { Part } from '../../model/part';
import { didYouMean, replacement, respellings } from '../../model/problem';
import { locate, type Location, type Source } from '../../model/source';
import { NO_INCLUDES, type Workspace } from '../../model/workspace';
import { Binder, type DeclarationKind, type Declared } from './binder';
import { bindBoard } from './boards';
import { builtInPart } from './catalog';
import { catalogEntries, findEntry } from './catalog-index';
import { readHostName, resolveHost } from './host-use';
import { bindPart } from './parts';
import type { Phrase } from './phrase';
import { bindSequence } from './steps';

export interface Declaration extends Named {
  kind: DeclarationKind;
  statement: Statement;
  file: FileBinder;
  base?: Named;
  /** Set when it has been read; `binding` while it is being read. */
  value?: Declared[DeclarationKind] | 'binding';
}

export interface Include extends Named {
  file?: FileBinder;
}

const isPartKind = (kind: DeclarationKind): kind is PartKind =>
  PART_KINDS.some((partKind) => partKind === kind);
const keyOf = (kind: DeclarationKind, name: string): string => `${kind} ${canonical(name)}`;

/**
 * Suggestions are costly, and a file with this many unknown names has a bigger problem than its
 * spelling.
 */
const MOST_SUGGESTIONS = 200;

// How many declarations are waiting on another; a long chain of `run` or `extends` must not exhaust
// the stack.
let bindingDepth = 0;

function bindDeclaration(declaration: Declaration): Declared[DeclarationKind] {
  const { kind, file, base } = declaration;
  const block = declaration.statement.block!;
  if (kind === 'board') return bindBoard(file, declaration, block, base);
  if (kind === 'sequence') return bindSequence(file, declaration, block);
  return bindPart(file, kind, declaration, block, base);
}

export class FileBinder extends Binder {
  readonly declarations: Declaration[] = [];
  readonly includes: Include[] = [];
  private readonly own = new Map<string, Declaration>();
  private readonly included = new Map<string, Declaration>();
  private suggestionsMade = 0;
  private knownToLackInclude?: boolean;

  constructor(
    source: Source,
    readonly tree: Tree,
    workspace: Workspace = NO_INCLUDES,
  ) {
    super(source, workspace);
    this.refuseIfHopeless(tree.errors.length);
    for (const { message, repair, ...range } of tree.errors) {
      const fixes = repair
        ? [replacement(repair.title, 'unsafe', locate(source, repair), repair.text)]
        : [];
      this.problems.push({ code: 'syntax', at: locate(source, range), message, fixes });
    }
    this.readEach(tree.statements, (phrase) => this.declare(phrase));
  }

  private declare(phrase: Phrase): void {
    const kind = phrase.key(
      Object.keys(TOP_LEVEL_KEYWORDS) as (DeclarationKind | 'include')[],
      'a file',
    );
    if (kind === 'include') {
      const path = { name: phrase.text('a path'), at: phrase.previous };
      phrase.end();
      this.includes.push(path);
      return;
    }
    const named = phrase.name('a name');
    const readBase = (what: string): Named =>
      kind === 'host' ? readHostName(phrase, what) : phrase.name(what);
    const hasBase = kind !== 'sequence' && phrase.take('extends');
    const base = hasBase ? readBase(`the name of a ${kind}`) : undefined;
    phrase.block();
    this.mention(kind, named, true, named.at);
    const declaration = { ...named, kind, statement: phrase.statement, file: this, base };
    this.declarations.push(declaration);
    if (this.declarations.length > CAPACITY.declarations)
      throw new CapacityExceeded(
        `this file has more than ${CAPACITY.declarations} boards, parts and sequences`,
        named.at,
      );
    const first = this.own.get(keyOf(kind, named.name));
    if (first) this.reportDuplicate(`${kind} ${named.name}`, named.at, first.at);
    else this.own.set(keyOf(kind, named.name), declaration);
  }

  /** Makes all that `file` declares or includes visible here. */
  adopt(include: Include, file: FileBinder): void {
    include.file = file;
    for (const declaration of file.visible()) {
      const key = keyOf(declaration.kind, declaration.name);
      const own = this.own.get(key);
      const other = this.included.get(key);
      const subject = `${declaration.kind} ${declaration.name}`;
      if (other === declaration) continue;
      if (other) this.reportDuplicate(subject, include.at, other.at);
      else this.included.set(key, declaration);
      if (own && canonical(own.base?.name ?? '') !== canonical(own.name))
        this.reportDuplicate(subject, own.at, declaration.at);
    }
  }

  /** Makes the parts of `file` visible here, unless others have their names. */
  adoptParts(file: FileBinder): void {
    for (const declaration of file.visible().filter(({ kind }) => isPartKind(kind))) {
      const key = keyOf(declaration.kind, declaration.name);
      if (!this.included.has(key)) this.included.set(key, declaration);
    }
  }

  /**
   * Some file that it includes, at any depth, could not be read. Only asked once all includes are
   * loaded.
   */
  private get lacksInclude(): boolean {
    this.knownToLackInclude ??= this.includes.some(({ file }) => !file || file.lacksInclude);
    return this.knownToLackInclude;
  }

  /** The declarations of this file and of its includes. */
  visible(): Declaration[] {
    return [...new Map([...this.included, ...this.own]).values()];
  }

  bind<K extends DeclarationKind>(declaration: Declaration & { kind: K }): Declared[K];
  bind(declaration: Declaration): Declared[DeclarationKind];
  bind(declaration: Declaration): Declaration['value'] {
    if (declaration.value) return declaration.value;

    declaration.value = 'binding';
    bindingDepth++;
    try {
      declaration.value = bindDeclaration(declaration);
    } finally {
      bindingDepth--;
    }
    return declaration.value;
  }

  private find(kind: DeclarationKind, name: string, self?: Location): Declaration | undefined {
    const key = keyOf(kind, name);
    return [this.own.get(key), this.included.get(key)].find(
      (declaration) => declaration && declaration.at !== self,
    );
  }

  private findByAlias(kind: PartKind, name: string, self?: Location): Part | undefined {
    const isNamed = ({ terms: [key, ...names] }: Statement): boolean =>
      key?.kind === 'word' &&
      ['compatible', 'alias'].includes(canonical(key.text)) &&
      names.some((term) => term.kind !== 'value' && canonical(term.text) === canonical(name));
    const declaration = this.visible().find(
      (other) =>
        other.kind === kind &&
        other.at !== self &&
        other.value !== 'binding' &&
        other.statement.block!.statements.some(isNamed),
    );
    if (declaration) return this.bind(declaration) as Part;
    const entry = findEntry(kind, name);
    if (!entry) return undefined;
    // A user's part hides the built-in of its name under that part's other names too.
    const hiding = this.find(kind, entry.name, self);
    return hiding && hiding.value !== 'binding' ? (this.bind(hiding) as Part) : builtInPart(entry);
  }

  userPart(kind: PartKind, name: string): Part | undefined {
    const declaration = this.find(kind, name);
    return declaration && declaration.value !== 'binding'
      ? (this.bind(declaration) as Part)
      : undefined;
  }

  resolve<K extends DeclarationKind>(
    kind: K,
    reference: Named,
    self?: Location,
  ): Declared[K] | undefined {
    if (kind !== 'host') return this.resolvePlain(kind, reference, self);
    return resolveHost(this, reference, (plain) => this.resolvePlain('host', plain, self)) as
      Declared[K] | undefined;
  }

  private resolvePlain<K extends DeclarationKind>(
    kind: K,
    reference: Named,
    self?: Location,
  ): Declared[K] | undefined {
    const { name, at } = reference;
    const declaration = this.find(kind, name, self);
    const verb = kind === 'sequence' ? 'run' : 'extends';
    let value: Declared[DeclarationKind] | undefined;
    if (declaration?.value === 'binding') {
      this.problems.push({
        code: 'cycle',
        at,
        subject: name,
        message: `${kind} ${quote(name)} leads back to itself through \`${verb}\``,
      });
    } else if (declaration && !declaration.value && bindingDepth >= CAPACITY.chainDepth) {
      this.problems.push({
        code: 'too-large',
        at,
        subject: name,
        message: `\`${verb}\` is chained more than ${CAPACITY.chainDepth} deep`,
      });
    } else {
      if (declaration) value = this.bind(declaration);
      else if (isPartKind(kind)) value = this.findByAlias(kind, name, self);
      if (!value) this.reportUnknown(kind, reference, self);
    }
    this.mention(kind, reference, false, value?.at ?? declaration?.at);
    return value as Declared[K] | undefined;
  }

  /**
   * The names that `written` may have been meant as. One with a comma is taken for a `compatible`.
   */
  private namesOf(kind: DeclarationKind, written: string, self?: Location): string[] {
    const declared = this.visible().filter((other) => other.kind === kind && other.at !== self);
    const entries = isPartKind(kind) ? catalogEntries(kind) : [];
    const builtIn = entries.flatMap(({ name, aliases }) =>
      written.includes(',') ? aliases : [name],
    );
    return [...declared.map(({ name }) => name), ...builtIn];
  }

  private reportUnknown(kind: DeclarationKind, { name, at }: Named, self?: Location): void {
    // The name may well be in the file that could not be included, and that is already reported.
    if (this.lacksInclude) return;
    const candidates =
      this.suggestionsMade > MOST_SUGGESTIONS ? [] : this.namesOf(kind, name, self);
    this.suggestionsMade++;
    const near = suggest(name, candidates);
    const otherKind = PART_KINDS.find(
      (other) => other !== kind && (this.find(other, name) ?? findEntry(other, name)),
    );
    let advice = otherKind ? `; it is a ${otherKind}` : didYouMean(near);
    if (!advice && isPartKind(kind))
      advice = `; \`panelspec list\` shows the built-in ones, and a \`${kind}\` block describes your own`;
    this.problems.push({
      code: 'unknown-name',
      at,
      subject: name,
      message: `there is no ${kind} named ${quote(name)}${advice}`,
      fixes: respellings(at, near, isPartKind(kind) ? 'wiring' : 'unsafe'),
    });
  }
}
