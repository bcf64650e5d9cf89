import type { Command } from 'commander';

export function defineExplain(program: Command): void {
  program.command('explain');
}
