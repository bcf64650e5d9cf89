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
import { EXIT, UsageError } from './exit';
import { print, printable, printError } from './terminal';

const program = new Command('panelspec')
  .description('Checks how a board drives an LCD panel against the limits of the panel, its controller and the host.')
  .version(version, '-V, --version', 'print the version')
  .helpOption('-h, --help', 'print this help')
  .helpCommand('help [command]', 'print the help of a command')
  .addHelpText('after', '\nExit codes: 0 no errors, 1 errors found, 2 the call itself failed.')
  .configureOutput({ writeOut: print, writeErr: printError })
  .exitOverride();

// A command loads what only it needs inside its action, so that defining it costs `check` nothing.
for (const define of [defineCheck, defineFix, defineFmt, defineNew, defineSolve, defineExplain, defineList, defineImport, defineExport, defineLsp])
  define(program);

program.parseAsync().catch((thrown: unknown) => {
  process.exitCode = thrown instanceof CommanderError && thrown.exitCode === 0 ? EXIT.clean : EXIT.failed;
  if (thrown instanceof UsageError) printError(`panelspec: ${thrown.message.split('\n').map(printable).join('\n')}\n`);
  else if (!(thrown instanceof CommanderError)) printError(`panelspec: internal error: ${thrown instanceof Error ? thrown.stack : String(thrown)}\n`);
});
