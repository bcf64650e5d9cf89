// Runs one input through the product, and throws if it breaks a promise.
import assert from 'node:assert';
import { sourceOfAnyFormat } from '../../server/src/disk/files';
import { applyEdits } from '../../server/src/model/source';
import { bytesAt, byteDatum } from '../../server/src/readers/c/inspect';
import { standard } from '../../server/src/readers/c/libraries/standard';
import { loadProgram } from '../../server/src/readers/c/load';
import { record, startMachine } from '../../server/src/readers/c/machine/interpreter';
import { readTextSheet } from '../../server/src/readers/datasheet';
import { SheetRefused } from '../../server/src/readers/datasheet/refusal';
import { LimitExceeded } from '../../server/src/readers/limits';
import { UnclearNaming } from '../../server/src/readers/project';
import { check } from '../../server/src/rules/check-panel';
import { newEffort, verifiedFixes } from '../../server/src/rules/fixes/verify';
import { writePart } from '../../server/src/writers/panel/part';
import { checkFile, imported } from '../readers/harness';
import type { Input } from './seeds';

export interface Outcome {
  /** It got as far as a display, a part or a sent byte. */
  isUnderstood: boolean;
  fixes?: number;
}

/** In characters checked again. It keeps one input to a few trials. */
const FIX_EFFORT = 60_000;

/** Few seeds meet these limits, so that there is something to fix. */
const [DEMANDING_PANEL] = check({
  path: 'demanding.panel',
  text: `panel Demanding {
    hfront-porch min 44
    vback-porch max 20
    delay T1 from reset release to command min 130 ms
    delay T2 from dcs exit_sleep_mode to dcs set_display_on min 210 ms
  }`,
}).program.parts;

function checked(path: string, content: string | Uint8Array, panel?) {
  const own = path.endsWith('.panel') ? undefined : checkFile(content, path, { panel });
  const result = own ?? check({ path, text: String(content) });
  for (const { code, message, at } of result.findings) {
    assert(code !== 'internal-error', message);
    const isInFile = at.start >= 0 && at.start <= at.end && at.end <= at.source.text.length;
    assert(isInFile || at.source.bytes, `${code} is placed outside its file`);
  }
  return result;
}

const countOf = ({ findings }, codes) => findings.filter(({ code }) => codes.test(code)).length;

/**
 * Applies the best fix of each of the first findings to the text, and reads that from the start.
 */
function tryFixes({ path, content }: Input): number {
  const before = checked(path, content, DEMANDING_PANEL);
  const effort = newEffort(FIX_EFFORT);
  const { source } = before.program;
  let count = 0;
  for (const finding of before.findings.slice(0, 3)) {
    const [fix] = verifiedFixes(before, finding, effort, 'unsafe');
    if (!fix) continue;
    count++;
    const after = checked(path, applyEdits(source.text, fix.edits), DEMANDING_PANEL);
    assert(
      after.findings.length < before.findings.length,
      `a fix of ${finding.code} mends nothing`,
    );
    assert(
      countOf(after, /syntax/) <= countOf(before, /syntax/),
      `a fix of ${finding.code} adds a slip`,
    );
    assert(
      finding.whileReading || after.analyses.length >= before.analyses.length,
      `a fix of ${finding.code} loses a display`,
    );
  }
  return count;
}

function assertWellWritten(text: string): void {
  const { findings } = checked('written.panel', text);
  const slip = findings.find(({ code }) => code === 'syntax');
  assert(!slip, `the import is not valid: ${slip?.message}`);
}

function judgeFile(input: Input, isThorough: boolean): Outcome {
  const { path, content } = input;
  const result = checked(path, content);
  const isUnderstood = result.analyses.length + result.program.parts.length > 0;
  if (!isThorough) return { isUnderstood };
  if (isUnderstood && !path.endsWith('.panel')) assertWellWritten(imported(content, path).text);
  return { isUnderstood, fixes: tryFixes(input) };
}

function judgeCompiledTree(input: Input, isThorough: boolean): Outcome {
  const source = sourceOfAnyFormat(input.path, input.content);
  if ('error' in source) return { isUnderstood: false };
  return judgeFile({ ...input, content: source.bytes ?? source.text }, isThorough);
}

function judgeSheet({ path, content }: Input, isThorough: boolean): Outcome {
  const block = writePart(readTextSheet({ path, text: content }));
  if (isThorough) assertWellWritten(block);
  return { isUnderstood: true };
}

const emit = (call, bytes) => call.machine.emit({ kind: 'bytes', call, bytes });

/** The calls by which the interpreter's own tests send bytes. */
const hardware = {
  name: 'test hardware',
  calls: {
    send: (call) =>
      emit(
        call,
        call.args.map((value) => byteDatum(call, value)),
      ),
    send_buffer: (call) => emit(call, bytesAt(call, call.args[0], call.args[1])),
  },
};

function judgeProgram({ path, content }: Input): Outcome {
  const program = loadProgram([{ path, text: content }], { libraries: [standard, hardware] });
  const machine = startMachine(program);
  const { events } = record(machine, () => {
    const entry = machine.global('run');
    if (entry) machine.call(entry.value, []);
  });
  return { isUnderstood: events.some(({ kind }) => kind === 'bytes') };
}

const JUDGES = {
  'compiled-tree': judgeCompiledTree,
  'datasheet': judgeSheet,
  'c-interpreter': judgeProgram,
};

/** A thorough look also imports the file and tries its fixes, which costs many times as much. */
export function judge(input: Input, isThorough: boolean): Outcome {
  try {
    return (JUDGES[input.kind] ?? judgeFile)(input, isThorough);
  } catch (thrown) {
    if ([SheetRefused, LimitExceeded, UnclearNaming].some((refusal) => thrown instanceof refusal))
      return { isUnderstood: false };
    throw thrown;
  }
}
