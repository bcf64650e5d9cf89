// A Raspberry Pi's config.txt: the firmware's own timings, and the overlays that it loads.
import type { Remark } from '../../model/origin';
import type { Source } from '../../model/source';
import { displayOf, linkOf } from '../build/blocks';
import { leftover } from '../build/entries';
import { addDisplay, type Mode, type ModeKey } from '../build/mode';
import type { Reading } from '../build/reading';
import { Budget, importLimits } from '../limits';
import { lazily } from '../loading';
import { settingsText, stemOf, wordsIn } from '../places';
import type { ReadContext, Reader } from '../reader';
import { configLinesOf, overlaysIn } from './raspberry-pi-lines';

export const overlayReading = lazily(() => import('./raspberry-pi-overlay'));

const timings = /\b(dpi|hdmi)_timings(?::\d)?[ \t]*=[ \t]*([^#"'>]*)/d;

/** The 17 numbers in order: a key of the language, or the name of what it has no word for. */
const fields = [
  'hactive',
  'h_sync_polarity',
  'hfront-porch',
  'hsync-len',
  'hback-porch',
  'vactive',
  'v_sync_polarity',
  'vfront-porch',
  'vsync-len',
  'vback-porch',
  'v_sync_offset_a',
  'v_sync_offset_b',
  'pixel_rep',
  'refresh',
  'interlaced',
  'clock',
  'aspect_ratio',
];

const SETTING = /\b(?:dpi|hdmi)_timings(?::\d)?[ \t]*=/;
const OVERLAY = /^[ \t]*dtoverlay=/m;

function isRaspberryPiConfig(source: Source): boolean {
  const text = settingsText(source);
  return SETTING.test(text) || OVERLAY.test(text);
}

/**
 * `dpi_timings` and `hdmi_timings` of config.txt. The file's other settings are not the panel's,
 * unless they start with `dpi_`.
 */
function readRaspberryPiConfig(source: Source, reading: Reading, context: ReadContext): void {
  const lines = configLinesOf(source);
  overlayReading().readOverlays(overlaysIn(lines), reading, context);
  const rest: Remark[] = lines
    .filter(({ text }) => /^(?:enable_)?dpi_(?!timings)/.test(text))
    .map((line) => leftover(line));
  const budget = new Budget(importLimits.boards, 'too many panels and modes');
  for (const line of lines) {
    const match = timings.exec(line.text);
    if (!match) continue;
    budget.spend(1, line);
    const words = wordsIn(line, match.indices?.[2]);
    const wrong = words.find(({ text }) => !/^\d{1,12}$/.test(text));
    if (wrong || words.length !== fields.length) {
      const found = wrong
        ? `${wrong.text.slice(0, 40)} is not one`
        : `this line has ${words.length}`;
      reading.report(
        'error',
        'syntax',
        `${match[1]}_timings`,
        `${match[1]}_timings takes ${fields.length} whole numbers, and ${found}`,
        wrong ?? line,
      );
      reading.loose.push(leftover(line));
      continue;
    }
    const mode: Mode = { at: line, figures: new Map(), extras: [] };
    words.forEach((at, index) => {
      const field = fields[index] ?? '';
      const value = Number(at.text);
      if (field.endsWith('polarity'))
        mode.extras.push(
          leftover(at, `${field} ${value} (which level that means is not documented)`),
        );
      else if (!/_|interlaced/.test(field) && (value > 0 || field !== 'refresh'))
        mode.figures.set(field as ModeKey, { value, at, origin: { at } });
      else if (value !== 0) mode.extras.push(leftover(at, `${field} ${value}`));
    });
    const links = match[1] === 'dpi' ? [linkOf('rgb', line, [])] : [];
    // A Pi's HDMI is a host of its own in the catalog, and is no link to a panel.
    const suffix = match[1] === 'hdmi' ? '-hdmi' : '';
    const clues = line.model ? [{ ...line.model, name: line.model.name + suffix }] : [];
    addDisplay(
      reading,
      { ...displayOf(stemOf(source), line), links, clues, closing: rest.splice(0) },
      [mode],
    );
  }
}

export const raspberryPiReader: Reader = {
  format: 'dpi-timings',
  otherNames: ['dpi_timings', 'rpi', 'raspberry-pi'],
  claims: isRaspberryPiConfig,
  searches: /(?:config|cfg)[^/\\]*\.txt$/i,
  read: readRaspberryPiConfig,
  emptiness:
    'it has no `dpi_timings=` line, and loads no overlay with a panel that is generic or whose source is at hand',
};
