// Reads the displays of a device tree, an overlay or a fragment.
import type { Source } from '../../model/source';
import type { Reading } from '../build/reading';
import { addBareRecords } from '../listing/bare-records';
import type { ReadContext } from '../reader';
import { loadTree } from './load';
import { readPanels } from './panels';

export function readTree(source: Source, reading: Reading, context: ReadContext): void {
  reading.displays.push(...readPanels(loadTree(source, reading, context), reading));
  if (reading.displays.length === 0 && !source.text.includes('/dts-v1/'))
    addBareRecords(source, reading);
}
