import type { Command } from 'commander';

export function defineSolve(program: Command): void {
  program.command('solve');
}
