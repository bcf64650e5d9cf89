import { hexByte } from '../../model/amount';
import { plural } from '../../model/names';
import type { Location, Source } from '../../model/source';
import { block, comment, gap, wait, write, type Draft, type Entry } from './draft';
import { Budget, importLimits } from './limits';
import { linesOf, startOf, stemOf } from './places';

const magic = 'MIPI DBI\0\0\0\0\0\0\0';

export function isDbiFirmware(bytes: Uint8Array): boolean {
  return [...magic].every((character, index) => bytes[index] === character.charCodeAt(0));
}

export function isDbiText(text: string): boolean {
  return /^[ \t]*command[ \t]+(?:0x[\da-f]+|\d+)(?:[ \t]+(?:\d|#)|[ \t]*$)/im.test(text);
}

/** Command 0 with one parameter is a delay, in both forms. */
function toStep(bytes: number[], at: Location): Entry {
  return bytes.length === 2 && bytes[0] === 0 ? wait(bytes[1] ?? 0, at) : write('dcs', bytes, at);
}

/** panel-mipi-dbi firmware: 15 bytes of magic, a version, then records of command, count and parameters. */
export function readDbiFirmware(source: Source, bytes: Uint8Array, draft: Draft): void {
  const at = startOf(source);
  const steps: Entry[] = [];
  const budget = new Budget(importLimits.entries, 'too many steps');
  if (bytes[magic.length] !== 1) {
    draft.report('error', 'syntax', 'version', `the firmware's version is ${bytes[magic.length] ?? 'missing'}; only 1 is defined`, at);
    return;
  }
  for (let offset = magic.length + 1; offset < bytes.length;) {
    const [command = 0, count] = bytes.subarray(offset, offset + 2);
    const parameters = [...bytes.subarray(offset + 2, offset + 2 + (count ?? 0))];
    budget.spend(1, at);
    if (parameters.length !== count) {
      const fault =
        count === undefined ? 'has no count' : `counts ${plural(count, 'parameter')}, but the file ends after ${parameters.length}`;
      draft.report(
        'error',
        'record-length',
        hexByte(command),
        `the record at byte ${offset} (command ${hexByte(command)}) ${fault}`,
        at,
      );
      steps.push(gap(at, [...bytes.subarray(offset)].map(hexByte).join(' ')));
      break;
    }
    steps.push(toStep([command, ...parameters], at));
    offset += 2 + count;
  }
  addBoard(source, steps, draft);
}

/** The text that `mipi-dbi-cmd` compiles: `command` and `delay` lines, whose bare numbers are decimal. */
export function readDbiSteps(source: Source, draft: Draft): Entry[] {
  const budget = new Budget(importLimits.entries, 'too many steps');
  const steps: Entry[] = [];
  for (const line of linesOf(source)) {
    budget.spend(1, line);
    const hash = line.text.indexOf('#');
    const code = (hash < 0 ? line.text : line.text.slice(0, hash)).trimEnd();
    const at = { source, start: line.start, end: line.start + code.length };
    const [keyword = '', ...words] = code.toLowerCase().split(/\s+/);
    const wrong = words.find((word) => !/^(?:0x[\da-f]+|0b[01]+|\d+)$/.test(word) || Number(word) > 0xff);
    const isValid = keyword === 'command' ? words.length > 0 : keyword === 'delay' && words.length === 1;
    if (isValid && wrong === undefined) {
      steps.push(toStep([...(keyword === 'delay' ? [0] : []), ...words.map(Number)], at));
    } else if (code !== '') {
      const message = isValid
        ? `${wrong?.slice(0, 40)} is not a number from 0 to 255`
        : 'a line is `command` with its bytes, or `delay` with a time in ms';
      draft.report('error', 'syntax', keyword.slice(0, 40), message, at);
      steps.push(gap(at));
    }
    if (hash >= 0) steps.push(comment(line.text.slice(hash).replace(/^#+\s*/, ''), code !== ''));
  }
  return steps;
}

export function readDbiText(source: Source, draft: Draft): void {
  addBoard(source, readDbiSteps(source, draft), draft);
}

function addBoard(source: Source, steps: Entry[], draft: Draft): void {
  const at = steps.find((step) => step.kind === 'write')?.at ?? startOf(source);
  // The waits around that reset depend on whether the board has a reset pin, which this file does not say.
  const on = block('sequence', 'on', at, [comment('The driver resets the panel before these steps.'), ...steps]);
  // The firmware is named after the panel's compatible string.
  draft.boards.push({
    name: stemOf(source),
    at,
    entries: [block('link', 'spi', at, []), on],
    compatible: { names: [stemOf(source)], at },
  });
}
