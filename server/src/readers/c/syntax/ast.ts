// The tree that the interpreter runs. Each node knows its first and last token.
import type { Token } from '../../preprocessor/lexer';

export interface Span {
  first: Token;
  last: Token;
}

/** The statement, or the row of a table, that an expression is part of. */
export interface Row extends Span {
  isOfTable?: boolean;
}

export type Designator = { member: string } | { index: Expression; until?: Expression };

export interface ListItem {
  designators: Designator[];
  value: Expression;
}

export const listsOnlyNumbers = (items: readonly ListItem[]): boolean =>
  items.every(({ designators, value }) => designators.length === 0 && value.kind === 'number');

export type ExpressionForm =
  /** The interpreter keeps the value in `parsed`. */
  | { kind: 'number'; text: string; parsed?: object }
  | { kind: 'string'; bytes: number[] }
  | ({ kind: 'name' } & QualifiedName)
  | { kind: 'unary'; operator: string; operand: Expression }
  | { kind: 'update'; operator: string; isPrefix: boolean; operand: Expression }
  | { kind: 'binary'; operator: string; left: Expression; right: Expression }
  /** `operator` is empty for `=`, and `+` for `+=`. */
  | { kind: 'assign'; operator: string; left: Expression; right: Expression }
  | { kind: 'conditional'; condition: Expression; whenTrue?: Expression; whenFalse: Expression }
  | { kind: 'cast'; type: TypeSyntax; operand: Expression }
  | { kind: 'sizeof'; type: TypeSyntax }
  | { kind: 'call'; callee: Expression; args: Expression[] }
  | { kind: 'member'; object: Expression; name: string; isArrow: boolean; scope?: string }
  | { kind: 'index'; array: Expression; index: Expression }
  | { kind: 'list'; items: ListItem[] }
  | { kind: 'compound'; type: TypeSyntax; list: Expression }
  | { kind: 'block'; body: Statement }
  | { kind: 'new'; type: TypeSyntax; args: Expression[] }
  | { kind: 'lambda'; definition: FunctionDefinition }
  /** `pattern...`, `(pattern | ...)` and `sizeof...(pack)`. */
  | { kind: 'expansion'; pattern: Expression }
  | { kind: 'fold'; operator: string; pattern: Expression }
  | { kind: 'pack-size' }
  /** One element of an expansion, which the interpreter has evaluated. */
  | { kind: 'value'; value: object }
  | { kind: 'unreadable' };

export type Expression = ExpressionForm & Span & { row: Row };
export type ExpressionOf<Kind> = Extract<Expression, { kind: Kind }>;

export type TypeSyntax =
  | { kind: 'named'; name: string; args?: TypeSyntax[] }
  | {
      kind: 'record';
      name?: string;
      isUnion: boolean;
      /** The most bytes to which a member is aligned, if the struct is packed. */
      packing?: number;
      bases: string[];
      members?: Statement[];
    }
  | { kind: 'enum'; name?: string; isScoped: boolean; base?: TypeSyntax; members?: Enumerator[] }
  | { kind: 'pointer' | 'reference'; to: TypeSyntax }
  | { kind: 'array'; of: TypeSyntax; length?: Expression }
  | {
      kind: 'function';
      returns: TypeSyntax;
      parameters: Declarator[];
      isVariadic: boolean;
      /** The name of the parameter pack that takes the further arguments. */
      pack?: string;
    }
  | { kind: 'typeof'; operand: Expression };

export type FunctionSyntax = Extract<TypeSyntax, { kind: 'function' }>;

export interface Enumerator {
  name: Expression & { kind: 'name' };
  value?: Expression;
}

/** A name such as `ns::Class<T>::member`. */
export interface QualifiedName {
  name: string;
  /** The class or namespace before the last `::`. */
  scope?: string;
  /** All that stands before the name: `ns::Class::`. */
  path?: string;
}

export interface Declarator extends Span, QualifiedName {
  type: TypeSyntax;
  /** The initialiser, or a parameter's default. */
  value?: Expression;
  /** A constructor's arguments. */
  args?: Expression[];
  bits?: Expression;
}

/** Its span is that of its name. */
export interface FunctionDefinition extends Span, QualifiedName {
  type: FunctionSyntax;
  specifiers: ReadonlySet<string>;
  /** A constructor's list of bases and members. */
  initialisers: { name: string; args: Expression[]; at: Expression }[];
  /** Parsed when it is first asked for. */
  body: () => Statement;
  /** The tokens of the body, for a look at what it mentions. */
  tokens: () => Token[];
}

export type StatementForm =
  | { kind: 'expression'; expression: Expression }
  | {
      kind: 'declaration';
      base: TypeSyntax;
      specifiers: ReadonlySet<string>;
      declarators: Declarator[];
    }
  | { kind: 'function'; definition: FunctionDefinition }
  | { kind: 'block'; statements: Statement[] }
  | { kind: 'if'; condition: Expression; whenTrue: Statement; whenFalse?: Statement }
  /** `test` runs before each look at the condition: C++ may declare a variable there. */
  | {
      kind: 'loop';
      test?: Statement;
      condition?: Expression;
      update?: Expression;
      body: Statement;
      runsFirst: boolean;
    }
  | { kind: 'each'; variable: Declarator; range: Expression; body: Statement }
  | { kind: 'switch'; subject: Expression; statements: Statement[] }
  /** Without a value it is `default`. */
  | { kind: 'case'; value?: Expression }
  | { kind: 'label' | 'goto'; label: string }
  | { kind: 'return'; value?: Expression }
  | { kind: 'break' | 'continue' | 'unreadable' };

export type Statement = StatementForm & Span;
export type StatementOf<Kind> = Extract<Statement, { kind: Kind }>;
