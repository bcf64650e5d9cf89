// Checks a file that is not `.panel` text, such as a device tree, where it lies.
import type { Diagnostic } from './report';

export interface ForeignOptions {
  panel?: string;
  includeDir?: string[];
}

/** Undefined if the file is in no format that can be imported: it is then read as `.panel` text. */
export function checkForeign(_path: string, _bytes: Uint8Array, _options: ForeignOptions): Diagnostic[] | undefined {
  return undefined;
}
