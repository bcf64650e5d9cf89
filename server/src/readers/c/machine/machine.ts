// What the parts of the interpreter, and the libraries, ask of a running program.
import type { Location, Source } from '../../../model/source';
import type { BusEvent, Call } from '../../bus/events';
import type { Token } from '../../preprocessor/lexer';
import type { Macros } from '../../preprocessor/macros';
import type { Expression, Statement, TypeSyntax } from '../syntax/ast';
import type { ParsedFile } from '../syntax/parse';
import type { Event } from './events';
import type {
  Cell,
  FunctionValue,
  RecordType,
  Scope,
  StructValue,
  Type,
  Unknown,
  Value,
} from './values';

/** One source file with its includes. */
export interface Unit extends ParsedFile {
  source: Source;
  isCpp: boolean;
  macros: Macros;
  /** Its comments, and the lines that conditions leave out. */
  comments: Token[];
  /** It reaches an `#error`. */
  hasError?: boolean;
}

export interface Program {
  units: Unit[];
  /** The libraries that it uses, in the order in which they are asked. */
  libraries: Library[];
  /** Each `#include` as it is written, whether it was found or not. */
  includes: { name: string; from: Source; isFound: boolean }[];
  /** The user's files, headers too. */
  sources: Source[];
}

/** A call whose body is not at hand, or a call in progress. */
export interface Invocation extends Call {
  /** The function or method, without its class. A constructor has the name of its class. */
  name: string;
  /** Arrays have become pointers. `&x` and a struct can be looked into with `inspect.ts`. */
  args: Value[];
  /** The object of a method or constructor. */
  self?: StructValue;
  /** The call as it is written. Absent when a library makes the call. */
  expression?: Expression;
  caller?: Invocation;
  machine: Machine;
}

/** A handler returns this to leave the call to the next one. */
export const PASS = Symbol('pass');

/** Returning nothing gives 0, which is success in most libraries. */
export type Handler = (
  call: Invocation,
  match: RegExpExecArray,
) => Value | number | typeof PASS | void;

/**
 * A call is looked up as `name`. A method is looked up as `Class::name` for its class and each
 * base, as `variable::name`, and as `*::name`; a constructor as `Class::Class`.
 */
export type Calls = Record<string, Handler>;
export type Patterns = [name: RegExp, handler: Handler][];

/** What the interpreter knows of code that is not at hand. See docs/drivers.md. */
export interface Library {
  name: string;
  /**
   * An `#include` of such a name brings it in. With neither this nor `mentions`, it is always in.
   */
  includes?: RegExp;
  /** So does a user's file whose text matches. */
  mentions?: RegExp;
  /** Headers that are never read once it is in, even when they can be found. */
  systemHeaders?: RegExp;
  /** C text that stands in for its headers: macros, types and small functions. */
  header?: string;
  /** The value of a name that the program does not define. `#if` sees it too. */
  constant?: (name: string) => number | undefined;
  /** The name of the type, from `header` or the language, that an undeclared type name means. */
  alias?: (name: string) => string | undefined;
  calls?: Calls;
  patterns?: Patterns;
  /** Tried after the calls and patterns of all libraries. */
  guesses?: Patterns;
  /**
   * For a function that the program defines but whose run added no step, such as a delay that
   * counts or polls: what its name says that it does.
   */
  whenSilent?: Patterns;
  /** Replaces a function although the program defines it, as with a vendored copy of an SDK. */
  overrides?: Patterns;
  /**
   * Sees each assignment to a register, or to a variable whose name or type is not declared. `value`
   * is the right side, also of `|=`, and `call` has no arguments.
   */
  onForeignStore?: (cell: Cell, value: Value, call: Invocation) => void;
  /** Asked now and then by a long loop, which began when there were `since` events. */
  leavesLoop?: (machine: Machine, since: number) => boolean;
  /** Sees the ways of a choice that cannot be decided, and gives those that are to be tried. */
  waysToTry?: (machine: Machine, doubt: Doubt, ways: Way[]) => Way[];
  /** What the program's macros say of the display, for a set-up file that has no code. */
  describe?: (program: Program) => BusEvent[];
  /** More ways into a part of a program, such as a configuration that no code hands over. */
  entries?: (machine: Machine) => Entry[];
  /** Completes the events of a start-up, where a figure follows from several calls. */
  finish?: (events: Event[], program: Program) => Event[];
  /** A file that matches `of` needs the one that matches `holds`, although it does not call it. */
  companions?: { of: RegExp; holds: RegExp; isBeside?: boolean }[];
  /** The user's header that a system header includes, such as `stm32f7xx_hal_conf.h`. */
  configuredBy?: (systemHeader: string) => string | undefined;
}

/** A place at which a part of a program can be entered. */
export interface Entry {
  /** As `Machine.reached` has it: `function` or `Class::method`. */
  name: string;
  at: Location;
  run: () => void;
  /** A library knows it for a start-up, whatever its name. */
  isStartUp?: boolean;
}

export type Completion =
  | undefined
  | { kind: 'break' | 'continue' }
  /** `halt` is a loop that nothing leaves. */
  | { kind: 'halt'; at: Location; within: string }
  | { kind: 'goto'; label: string }
  | { kind: 'return'; value?: Value };

/** One branch of a choice. */
export type Way = () => Completion;

/** Carries a jump out of an expression. */
export class Jump {
  constructor(readonly completion: Completion) {}
}

/** A branch that may have left the function or loop, and was assumed not to. */
export interface Doubt {
  condition: Unknown;
  at: Location;
}

export interface Frame {
  call?: Invocation;
  self?: StructValue;
  /** The class whose method is running. */
  owner?: RecordType;
  /** The arguments for `...`. */
  rest: Value[];
  /** What the function would have returned on a branch that could not be decided. */
  otherResults: { value?: Value; condition: Unknown }[];
  /** A `break` that could not be decided. */
  maybeBroke?: Unknown;
  depth: number;
}

/** What a piece of code would do. */
export interface Trial {
  completion: Completion;
  events: Event[];
  writes: Map<Cell, Value>;
}

export interface Machine {
  readonly program: Program;
  /** Append with `emit`. A branch that cannot be decided takes its events back. */
  readonly events: Event[];
  frame: Frame;
  /** How many loops are running, in all frames together. */
  openLoops: number;
  /** The work that has been done. */
  readonly steps: number;
  /** Each becomes an unknown step if a step follows while it is still here. */
  doubts: Doubt[];
  /** The scope of each unit, inside that of the whole program. */
  readonly scopes: Map<Unit, Scope>;
  readonly globals: Scope;
  /** The cells of `static` locals and the types of definitions, by their syntax. */
  readonly statics: Map<object, Cell>;
  readonly definedTypes: Map<object, Type>;
  /** The names of the program's functions that have run. */
  readonly reached: Set<string>;

  emit(event: Event): void;
  /** Counts work against the budget, and throws `LimitExceeded` at its end. */
  spend(steps: number, at?: Location): void;
  /** Converts the value to the cell's type, and keeps the old one for `attempt`. */
  store(cell: Cell, value: Value): void;
  /** Runs code to see what it would do, and then undoes it. */
  attempt(run: () => Completion): Trial;
  /** Works out a value, and undoes what that changes. Undefined if the code jumps away. */
  peek<T>(run: () => T): T | undefined;
  /** Runs code whose stores stay even inside `attempt`: the setting up of a global. */
  forGood<T>(run: () => T): T;

  evaluate(expression: Expression, scope: Scope): Value;
  locate(expression: Expression, scope: Scope, isWritten?: boolean): Cell;
  execute(statement: Statement, scope: Scope): Completion;
  resolve(type: TypeSyntax, scope: Scope): Type;
  /** Gives a new cell its value from an initialiser, or from its constructor. */
  initialise(
    cell: Cell,
    from: { value?: Expression; args?: Expression[] },
    scope: Scope,
    at: Location,
  ): void;
  construct(cell: Cell, args: Expression[], scope: Scope, at: Location): void;

  /** Calls a function value, or a pointer to one. `at` is for a call that nothing else encloses. */
  call(callee: Value, args: Value[], at?: Location): Value;
  callMethod(self: StructValue, name: string, args: Value[], at?: Location): Value;
  /** A variable, enumerator or function at the top of any file. */
  global(name: string): Cell | undefined;
  /** The functions that the user's files define, methods left out. */
  functions(): FunctionValue[];
  /** The variables at the top of the user's files. Each is set up when `cell` is called. */
  variables(): Variable[];
  /** The classes and structs that are known by name, also those of which only methods are given. */
  records(): RecordType[];
}

export interface Variable {
  name: string;
  type: Type;
  at: Location;
  cell: () => Cell;
}
