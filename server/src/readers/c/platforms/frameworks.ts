// The programs in which no start-up is looked for, once their platform has found no display.
import { isOtherKernelCode } from '../../kernel-files';
import type { Program } from '../machine/machine';
import { fbtftLibrary } from './fbtft';
import { uBootLibrary } from './u-boot';

/** These frameworks' drivers say by themselves whether they are a panel's, or a bridge's. */
const isOfFramework = ({ libraries }: Program): boolean =>
  libraries.includes(uBootLibrary) || libraries.includes(fbtftLibrary);

/** A search passes over it too, but a user who names a file with the byte of Sleep Out may know better. */
function isSurelyOtherKernelCode({ units }: Program): boolean {
  const { source } = units[0]!;
  return isOtherKernelCode(source) && !/\b0x11\b/.test(source.text);
}

export const hasNoOwnStartUp = (program: Program): boolean =>
  isOfFramework(program) || isSurelyOtherKernelCode(program);
