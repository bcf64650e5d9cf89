import { resolve } from 'node:path';
import type { Command } from 'commander';
import { DiskWorkspace } from '../../disk/files';
import { writeString } from '../../model/names';
import { positionAt } from '../../model/source';
import { check } from '../../rules/check-panel';
import { EXIT, UsageError } from '../exit';
import { print, printable, printError } from '../terminal';
import { collect } from '../options';

interface Options {
  host?: string;
  include?: string[];
}

async function run(panel: string, { host, include = [] }: Options): Promise<void> {
  // The names are looked up as a file would have them, with the same suggestions for a slip.
  const includes = include.map((path) => `include ${writeString(path)}\n`).join('');
  const uses = `panel ${writeString(panel)}\n${host === undefined ? '' : `host ${writeString(host)}\n`}`;
  const source = { path: resolve('<new>'), text: `${includes}board new {\n${uses}}\n` };
  const { program, findings } = check(source, new DiskWorkspace());
  const fault = findings.find(
    ({ severity, at, whileReading }) =>
      severity === 'error' && (whileReading || at.source !== source),
  );
  if (fault) {
    const { at, message } = fault;
    throw new UsageError(
      at.source === source
        ? message
        : `${at.source.path}:${positionAt(at.source, at.start).line}: ${message}`,
    );
  }

  const { parts } = program.boards[0]!;
  const { newBoard } = await import('../../writers/new-board/index');
  const board = newBoard(parts.panel!, parts.host);
  if ('text' in board) return print(includes + (includes && '\n') + board.text);
  printError(`panelspec: ${printable(board.error)}\n`);
  process.exitCode = EXIT.findings;
}

export function defineNew(program: Command): void {
  program
    .command('new')
    .description('print a complete board for a panel, which passes the check')
    .argument(
      '<panel>',
      'a model or a device-tree compatible; `panelspec list` shows the built-in ones',
    )
    .option('--host <host>', 'use only a mode that this SoC or bridge can make')
    .option(
      '--include <file>',
      'a .panel file with parts of your own; may be given more than once',
      collect,
    )
    .action(run);
}
