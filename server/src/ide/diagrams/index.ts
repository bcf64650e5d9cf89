import type { Source } from '../../model/source';
import type { Checked } from '../../rules/check';
import { escapeXml } from '../escape';
import { summariseFigures } from '../summary/figures';

export function previewOf({ analyses }: Checked, _uriOf: (source: Source) => string): { html: string; css: string } {
  const html = analyses.map(({ board, native }) => `<h1>${escapeXml(board.name)}</h1><ul>${summariseFigures(native)
    .map(({ subject, text }) => `<li>${escapeXml(`${subject} ${text.value}: ${text.limits}`)}</li>`).join('')}</ul>`).join('');
  return { html, css: '' };
}
