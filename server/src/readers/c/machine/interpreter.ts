// Joins the parts of the interpreter into one machine, and keeps its memory journal and its budget.
import type { Location } from '../../../model/source';
import { LimitExceeded } from '../../limits';
import type { Expression, Statement, TypeSyntax } from '../syntax/ast';
import { doubtEvent } from './branches';
import { callMethod, callValue } from './calls';
import { construct } from './constructors';
import { convert } from './convert';
import { TopLevel } from './declarations';
import { isBusEvent, type Event } from './events';
import { evaluate, locate } from './expressions';
import { placeOfCall } from './functions';
import { initialise } from './initialisers';
import { Jump } from './machine';
import type { Completion, Doubt, Frame, Machine, Program, Trial, Unit, Variable } from './machine';
import { copyOf, fill } from './memory';
import { findName, innerScope } from './scopes';
import { execute } from './statements';
import { resolveType } from './types';
import { named } from './values';
import type { Cell, FunctionValue, RecordType, Scope, StructValue, Type, Value } from './values';

/** docs/drivers.md states these. Each whole megabyte of a file brings as much again. */
export const runLimits = { operations: 3_000_000, events: 50_000, writes: 12_000 };
/** A long table may send more than that: a write is never spelt in fewer characters than this. */
const CHARACTERS_PER_WRITE = 8;

/** In operations. Trying a way and undoing it takes as long as that many. */
const COST_OF_AN_ATTEMPT = 24;

/** The work of all machines that run one program. */
export interface Effort {
  operations: number;
  /** The first budget that a run has reached. */
  exceeded?: LimitExceeded;
}

/** A frame in no call. Inside a method it still sees the object. */
function topFrame(outer?: Frame): Frame {
  const depth = outer?.depth ?? 0;
  return {
    call: undefined,
    self: outer?.self,
    owner: outer?.owner,
    rest: [],
    otherResults: [],
    depth,
  };
}

class Interpreter implements Machine {
  readonly events: Event[] = [];
  frame = topFrame();
  openLoops = 0;
  doubts: Doubt[] = [];
  readonly globals = innerScope(undefined);
  readonly scopes = new Map<Unit, Scope>();
  readonly statics = new Map<object, Cell>();
  readonly definedTypes = new Map<object, Type>();
  readonly reached = new Set<string>();
  private readonly topLevel = new TopLevel(this);
  /** What the cells held before the running attempt changed them. */
  private journal: Map<Cell, Value> | undefined;
  private readonly limits: typeof runLimits;
  private readonly counts = { bytes: 0, unknown: 0 };
  private lastAt: Location | undefined;
  private readonly spendOnCopy = (): void => this.spend(2);

  constructor(
    readonly program: Program,
    readonly effort: Effort,
  ) {
    const { length } = program.units[0]!.source.text;
    const share = 1 + Math.floor(length / 1e6);
    this.limits = {
      operations: runLimits.operations * share,
      events: runLimits.events * share,
      writes: Math.max(runLimits.writes, Math.floor(length / CHARACTERS_PER_WRITE)),
    };
    for (const unit of program.units) {
      const scope = innerScope(this.globals);
      this.scopes.set(unit, scope);
      try {
        this.topLevel.declare(unit, scope);
      } catch (thrown) {
        // An earlier run has spent the budget, and any run of this machine will say so.
        if (!(thrown instanceof LimitExceeded)) throw thrown;
        effort.exceeded ??= thrown;
      }
    }
  }

  get steps(): number {
    return this.effort.operations;
  }

  spend(steps: number, at?: Location): void {
    if (at) this.lastAt = at;
    this.effort.operations += steps;
    if (this.effort.operations > this.limits.operations)
      this.giveUp('takes', this.limits.operations, 'operations');
  }

  private giveUp(verb: string, limit: number, what: string): never {
    const message = `the program ${verb} more than ${limit.toLocaleString('en-US')} ${what}`;
    throw new LimitExceeded(message, placeOfCall(this, this.lastAt));
  }

  emit(event: Event): void {
    if (this.doubts.length > 0 && isBusEvent(event)) {
      const maySend = event.kind !== 'wait' && event.kind !== 'unknown';
      for (const doubt of this.doubts.splice(0)) doubtEvent(this, doubt, maySend);
    }
    if (this.events.length >= this.limits.events)
      this.giveUp('sends or waits', this.limits.events, 'times');
    if (event.kind === 'bytes' || event.kind === 'unknown') this.count(event.kind);
    this.spend(event.kind === 'bytes' ? 4 * event.bytes.length : 4);
    this.events.push(event);
  }

  /**
   * A write or an unknown step costs far more to check than a pin's change. Events are taken back,
   * so the count is an upper bound until it is redone.
   */
  private count(kind: 'bytes' | 'unknown'): void {
    const most = this.limits.writes;
    this.counts[kind]++;
    if (this.counts[kind] <= most) return;
    this.spend(this.events.length >> 3);
    this.counts[kind] = 1 + this.events.filter((event) => event.kind === kind).length;
    if (this.counts[kind] <= most) return;
    if (kind === 'bytes') this.giveUp('sends', most, 'times');
    this.giveUp('takes', most, 'steps that are not followed');
  }

  store(cell: Cell, given: Value): void {
    if (this.journal && !this.journal.has(cell)) this.journal.set(cell, cell.value);
    const value = named(convert(given, cell.type), cell.name);
    fill(cell, copyOf(value, this.spendOnCopy));
  }

  attempt(run: () => Completion): Trial {
    const { journal: outerJournal, doubts, frame } = this;
    const { maybeBroke, otherResults } = frame;
    const journal = new Map<Cell, Value>();
    const since = this.events.length;
    const trial: Trial = { completion: undefined, events: [], writes: new Map() };
    this.journal = journal;
    this.doubts = [];
    frame.otherResults = [];
    try {
      trial.completion = run();
    } catch (thrown) {
      if (!(thrown instanceof Jump)) throw thrown;
      trial.completion = thrown.completion;
    } finally {
      for (const cell of journal.keys()) trial.writes.set(cell, cell.value);
      for (const [cell, old] of [...journal].reverse()) fill(cell, old);
      trial.events = this.events.splice(since);
      this.journal = outerJournal;
      this.doubts = doubts;
      frame.otherResults = [...otherResults, ...frame.otherResults];
      frame.maybeBroke = maybeBroke;
    }
    this.spend(COST_OF_AN_ATTEMPT + 4 * journal.size + 2 * trial.events.length);
    return trial;
  }

  peek<T>(run: () => T): T | undefined {
    let result: T | undefined;
    this.attempt(() => {
      result = run();
      return undefined;
    });
    return result;
  }

  forGood<T>(run: () => T): T {
    const { journal, frame } = this;
    this.journal = undefined;
    this.frame = topFrame(frame);
    try {
      return run();
    } finally {
      this.journal = journal;
      this.frame = frame;
    }
  }

  evaluate(expression: Expression, scope: Scope): Value {
    return evaluate(this, expression, scope);
  }

  locate(expression: Expression, scope: Scope, isWritten?: boolean): Cell {
    return locate(this, expression, scope, isWritten);
  }

  execute(statement: Statement, scope: Scope): Completion {
    return execute(this, statement, scope);
  }

  resolve(type: TypeSyntax, scope: Scope): Type {
    return resolveType(this, type, scope);
  }

  initialise(
    cell: Cell,
    from: { value?: Expression; args?: Expression[] },
    scope: Scope,
    at: Location,
  ): void {
    initialise(this, cell, from, scope, at);
  }

  construct(cell: Cell, args: Expression[], scope: Scope, at: Location): void {
    construct(this, cell, args, scope, at);
  }

  call(callee: Value, args: Value[], at?: Location): Value {
    return callValue(
      this,
      callee,
      args.map((value) => ({ value })),
      at,
    );
  }

  callMethod(self: StructValue, name: string, args: Value[], at?: Location): Value {
    return callMethod(
      this,
      self,
      name,
      args.map((value) => ({ value })),
      at,
    );
  }

  global(name: string): Cell | undefined {
    for (const scope of this.scopes.values()) {
      const cell = findName(scope, name);
      if (cell) return cell;
    }
    return undefined;
  }

  functions(): FunctionValue[] {
    return [...this.topLevel.functions];
  }

  variables(): Variable[] {
    return [...this.topLevel.variables.values()];
  }

  records(): RecordType[] {
    const types = [this.globals, ...this.scopes.values()].flatMap((scope) => [
      ...(scope.types?.values() ?? []),
    ]);
    return [...new Set(types.filter((type) => type.kind === 'record'))];
  }
}

/** A machine in its first state. Machines that share an `effort` share one budget. */
export function startMachine(program: Program, effort: Effort = { operations: 0 }): Machine {
  return new Interpreter(program, effort);
}

/** How a run ended, and what happened until then. */
export interface Run {
  events: Event[];
  /** It ended in a loop that nothing leaves, after one round of it. */
  haltedAt?: Location;
  /** It was stopped at a budget. The last event is then an unknown step that says so. */
  exceeded?: LimitExceeded;
}

export const ENDLESS_LOOP = 'This loop never ends, so nothing after it runs.';
/** The functions in which a microcontroller is meant to stay. */
const RUNS_FOR_EVER = /main|task|thread|loop|setup|run|demo|test|example|app|entry/i;

/**
 * Runs `start`, and takes the events that it gives out of the machine. Memory stays as it is left.
 */
export function record(machine: Machine, start: () => void): Run {
  const since = machine.events.length;
  const run: Run = { events: [] };
  let completion: Completion;
  try {
    start();
  } catch (thrown) {
    if (thrown instanceof Jump) completion = thrown.completion;
    else if (thrown instanceof LimitExceeded) run.exceeded = thrown;
    else if (thrown instanceof RangeError && /call stack/.test(thrown.message))
      run.exceeded = new LimitExceeded(
        'calls and expressions nest too deep',
        placeOfCall(machine, undefined),
      );
    else throw thrown;
  }
  run.events = machine.events.splice(since);
  if (completion?.kind === 'halt') {
    run.haltedAt = completion.at;
    if (!RUNS_FOR_EVER.test(completion.within))
      run.events.push({
        kind: 'unknown',
        why: ENDLESS_LOOP,
        maySend: true,
        call: { at: completion.at },
      });
  }
  if (run.exceeded) {
    if (machine instanceof Interpreter) machine.effort.exceeded ??= run.exceeded;
    const why = `The run was stopped here, because ${run.exceeded.message}.`;
    run.events.push({ kind: 'unknown', why, maySend: true, call: { at: run.exceeded.at } });
  }
  return run;
}
