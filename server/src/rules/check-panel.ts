// The check of `.panel` text. It stands apart, so that a check of other files loads no parser for it.
import type { Source } from '../model/source';
import { NO_INCLUDES, type Workspace } from '../model/workspace';
import { loadProgram } from '../readers/panel/program';
import { type Checked, checkProgram } from './check';
import type { Rule } from './rule';

export const check = (
  source: Source,
  workspace: Workspace = NO_INCLUDES,
  rules?: readonly Rule[],
): Checked => checkProgram(loadProgram(source, workspace), rules);
