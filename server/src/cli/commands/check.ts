import { type Command, InvalidArgumentError, Option } from 'commander';
import { DEFAULT_FORMAT, FORMATS, runCheck } from '../check';
import { addReadingFlags, PATHS_HELP } from '../options';

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number, 0 or more.');
  return Number(text);
}

export function defineCheck(program: Command): void {
  const command = program
    .command('check')
    .description('check device trees, drivers, settings and .panel files where they lie')
    .argument('[paths...]', PATHS_HELP)
    .addOption(
      new Option('--format <format>', 'how to print the findings')
        .choices(Object.keys(FORMATS))
        .default(DEFAULT_FORMAT),
    )
    .option(
      '--max-warnings <count>',
      'exit with 1 if there are more warnings than this',
      wholeNumber,
    )
    .option('--all', 'search folders for every format, also where they hold .panel boards')
    .option(
      '--strict',
      'exit with 1 if a display was held against no limit of a part, or has an unknown step',
    )
    .option('--verbose', 'show all that was not checked, for every display');
  addReadingFlags(command).action(runCheck);
}
