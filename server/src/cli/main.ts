// Starts the command. What it throws becomes a message and an exit code.
import { tuneForFewFiles } from '../disk/engine';
import { hooks } from '../readers/loading';
import { EXIT, UsageError } from './exit';
import { printable, printError } from './terminal';

hooks.beforeGrammars = tuneForFewFiles;

async function run([name = '', ...rest]: string[]): Promise<void> {
  // The commonest call has no options, and so need not load their parser.
  if (name === 'check' && !rest.some((word) => word.startsWith('-')))
    return (await import('./check')).runCheck(rest);
  return (await import('./program')).runProgram(name);
}

function reportFailure(thrown: unknown): void {
  process.exitCode = EXIT.failed;
  if (thrown instanceof UsageError)
    printError(`panelspec: ${thrown.message.split('\n').map(printable).join('\n')}\n`);
  else
    printError(
      `panelspec: internal error: ${thrown instanceof Error ? thrown.stack : String(thrown)}\n`,
    );
}

run(process.argv.slice(2)).catch(reportFailure);
