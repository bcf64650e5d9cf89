import { type Command, Option } from 'commander';

export function defineLsp(program: Command): void {
  program
    .command('lsp')
    .description('run the language server, for any editor')
    .option('--stdio', 'talk over standard input and output (the default)')
    // Some clients add this; the protocol library reads it from the arguments itself.
    .addOption(new Option('--clientProcessId <pid>').hideHelp())
    .action(async () => (await import('../../lsp/server')).serve());
}
