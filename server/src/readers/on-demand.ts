// `.panel` text and engineers' own files can each name the other. A run of one kind loads the other's
// readers only then.
import type { Workspace } from '../model/workspace';
import { lazily } from './loading';

export const panelReading = lazily(() => import('./panel/program'));

const readers = lazily(() => import('./read-board'));

/** It throws `StillLoading` until they are there. */
export const readBoardOnDemand: Workspace['readBoard'] = (request, stated, workspace) =>
  readers().readBoard(request, stated, workspace);
