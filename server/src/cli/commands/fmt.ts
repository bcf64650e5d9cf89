import type { Command } from 'commander';

export function defineFmt(program: Command): void {
  program.command('fmt');
}
