import type { Command } from 'commander';

export function defineNew(program: Command): void {
  program.command('new');
}
