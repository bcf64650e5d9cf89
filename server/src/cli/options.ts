// Options that several commands share.
import { type Command, InvalidArgumentError } from 'commander';
import { PLAUSIBLE_REFRESH } from '../analysis/figures';

/** For an option that may be repeated. */
export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** Gives the digits of a refresh rate. */
export function refreshDigits(text: string): string {
  const digits = /^(\d{1,4}(?:\.\d{1,6})?) ?(?:hz)?$/i.exec(text.trim())?.[1];
  const { low, high } = PLAUSIBLE_REFRESH;
  if (digits !== undefined && Number(digits) >= low && Number(digits) <= high) return digits;
  throw new InvalidArgumentError(`It takes hertz from ${low} to ${high}, such as 60 or 59.94.`);
}

export const PATHS_HELP =
  'files, folders, globs, or - for standard input (default: the current folder)';

export function addReadingFlags(command: Command): Command {
  return command
    .option(
      '--panel <name>',
      'the panel, if the file names none: a built-in one, FILE.panel[:NAME], or its datasheet as a PDF or text',
    )
    .option('--controller <name>', "the panel's driver IC: a built-in one, or FILE.panel[:NAME]")
    .option('--host <name>', 'the SoC or bridge, likewise')
    .option('--refresh <hz>', 'the refresh rate that the mode is meant to give', refreshDigits)
    .option('--board <name>', 'which display these flags speak of, where there are several')
    .option('-I, --include-dir <folder>', 'where includes are; may be repeated', collect)
    .option('-D, --define <name[=value]>', 'defines a macro; may be repeated', collect);
}
