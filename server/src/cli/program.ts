// Builds the command from its subcommands and runs it.
import { Command, CommanderError } from 'commander';
import { version } from '../../../package.json';
import { defineCheck } from './commands/check';
import { defineExplain } from './commands/explain';
import { defineExport } from './commands/export';
import { defineFix } from './commands/fix';
import { defineFmt } from './commands/fmt';
import { defineImport } from './commands/import';
import { defineList } from './commands/list';
import { defineLsp } from './commands/lsp';
import { defineNew } from './commands/new';
import { defineSolve } from './commands/solve';
import { EXIT } from './exit';
import { print, printError } from './terminal';

// A command loads what only it needs inside its action.
const COMMANDS = new Map([
  ['check', defineCheck],
  ['fix', defineFix],
  ['fmt', defineFmt],
  ['new', defineNew],
  ['solve', defineSolve],
  ['explain', defineExplain],
  ['list', defineList],
  ['import', defineImport],
  ['export', defineExport],
  ['lsp', defineLsp],
]);

/** `name` is the first argument. */
export async function runProgram(name: string): Promise<void> {
  const program = new Command('panelspec')
    .description(
      'Checks how a board drives an LCD panel against the limits of the panel, its controller and the host.',
    )
    .version(version, '-V, --version', 'print the version')
    .helpOption('-h, --help', 'print this help')
    .helpCommand('help [command]', 'print the help of a command')
    .addHelpText('after', '\nExit codes: 0 no errors, 1 errors found, 2 the call itself failed.')
    .configureOutput({ writeOut: print, writeErr: printError })
    .exitOverride();
  // Only the help and the advice on a mistyped name need all of them.
  const named = COMMANDS.get(name);
  for (const define of named ? [named] : COMMANDS.values()) define(program);

  try {
    await program.parseAsync();
  } catch (thrown) {
    if (!(thrown instanceof CommanderError)) throw thrown;
    // Commander has already printed its message, the help or the version.
    process.exitCode = thrown.exitCode === 0 ? EXIT.clean : EXIT.failed;
  }
}
