// What a reader has found in a file: displays, faults, and what the user should know of the
// reading.
import type { Field } from '../../model/board';
import type { Remark } from '../../model/origin';
import type { Problem, Severity } from '../../model/problem';
import type { Sequence, UnknownStep } from '../../model/sequence';
import type { Location } from '../../model/source';
import type { Display } from './blocks';
import { unknownField, unknownStep } from './entries';

/** Why a file that seems to drive a panel has given no display. */
export interface Setback {
  why: string;
  at: Location;
}

export class Reading {
  readonly displays: Display[] = [];
  /** What belongs to no display, such as a table that nothing sends. Only `import` shows it. */
  readonly loose: (Sequence | Remark)[] = [];
  readonly problems: Problem[] = [];
  /** How the file was read, each a clause: `read without board.h: not found`. */
  readonly notes = new Set<string>();
  /** The file or one of its headers reaches an `#error`, as it was read. */
  lacksDefinition = false;
  setback: Setback | undefined;
  private readonly reported = new Set<string>();

  report(
    severity: Severity,
    code: Problem['code'],
    subject: string,
    message: string,
    at: Location,
  ): void {
    // One line may be read for several displays.
    const identity = `${at.start} ${message} ${at.source.path}`;
    if (this.reported.has(identity)) return;
    this.reported.add(identity);
    this.problems.push({ severity, code, subject, message, at });
  }

  adoptProblems(other: Reading): void {
    for (const { severity = 'error', code, subject = '', message, at } of other.problems)
      this.report(severity, code, subject, message, at);
  }

  /** Warns of a value that cannot be worked out. It is an error if the driver refuses it too. */
  reportUnresolved(subject: string, reason: string, at: Location, isFault = false): void {
    const message = `${subject} is left out: ${reason}`;
    if (isFault) this.report('error', 'syntax', subject, message, at);
    else this.report('warning', 'unresolved-value', subject, message, at);
  }

  /** An unknown field, with a warning that calls it `subject`, as the file does. */
  unresolvedField(key: string, subject: string, reason: string, at: Location): Field {
    this.reportUnresolved(subject, reason, at);
    return unknownField(key, reason, at);
  }

  /** An unknown step, with a warning. */
  unresolvedStep(subject: string, reason: string, at: Location, verb = 'run'): UnknownStep {
    this.reportUnresolved(subject, reason, at);
    return unknownStep(at, { reason, verb });
  }
}
