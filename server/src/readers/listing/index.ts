// The reader of C and C++, and of module makers' listings, which look like C but are no program.
import type { Source } from '../../model/source';
import { includesKernel, isOtherKernelCode } from '../kernel-files';
import { lazily } from '../loading';
import type { Reader } from '../reader';

/** The interpreter and its libraries are set up only for a file that needs them. */
export const codeReading = lazily(() => import('./read'));

const ABOUT_DISPLAYS =
  /lcd|lcm|panel|tft|disp(?!atch|os[ae])|dsi(?![dgz])|oled|gfx|ltdc|screen|st7\d{3}|ili9\d{3}|gc9\w{3}/i;
const DRIVES_ONE =
  /mipi_d[sb]i|drm_panel|drm_display_mode\s+\w+(?:\[\w*\])?\s*=|hdisplay\s*=(?!=)|display_timing|panel_desc|esp_lcd|LCM_|LCD_OPEN_FUNC|SLP_?OUT|sleep_?out|porch|LTDC|LCDIF|TFT_|Adafruit_|ESP_PANEL_|lv_(?:[a-z]+\d{3}|lcd_)\w*_create/i;
/** These tell a display's library, except in the kernel, where graphics chips have them too. */
const USES_LIBRARY = /(?<!Touch)GFX|\d[A-Z]?(?:_\w{1,20})?_DRIVER\b|(?:LVGL|LCD|Display)_Driver\b/;
const NAMES_PANEL = /lcd|lcm|tft|panel|st7\d{3}|ili9\d{3}|gc9\w{3}/i;

/** Sleep Out and Display On. Any large file has one of these bytes, and speaks of some screen. */
function hasWakingBytes({ path, text }: Source): boolean {
  const found = [/\b0x11\b/, /\b0x29\b/].filter((byte) => byte.test(text));
  return found.length === 2 || (found.length === 1 && NAMES_PANEL.test(path + text));
}

function drivesOne(source: Source): boolean {
  if (isOtherKernelCode(source)) return false;
  return (
    DRIVES_ONE.test(source.text) ||
    hasWakingBytes(source) ||
    (USES_LIBRARY.test(source.text) && !includesKernel(source))
  );
}

/** Fonts and pictures hold every byte, and take long to parse. */
const ARTWORK =
  /\b(?:lv_(?:img|image|font_fmt_txt(?:_glyph)?)_dsc_t|GFXglyph)\s+\w+(?:\[\])?[\w ]{0,30}=/;
const NUMBERS_ONLY = /^[^\S\n]*(?:(?:0x[\da-f]{1,8}|\d{1,5}),[^\S\n]*){8}/gim;
const MOST_ROWS_OF_NUMBERS = 300;

function isArtwork(text: string): boolean {
  const isMostlyNumbers =
    text.length > 20_000 && (text.match(NUMBERS_ONLY)?.length ?? 0) > MOST_ROWS_OF_NUMBERS;
  return (isMostlyNumbers || ARTWORK.test(text)) && !/delay|sleep|esp_lcd|HAL_/i.test(text);
}

export const listingReader: Reader = {
  format: 'listing',
  otherNames: ['c', 'c++', 'cpp', 'init', 'vendor', 'mediatek', 'mtk', 'esp-idf', 'linux-driver'],
  claims: ({ bytes, path }) => !bytes && !/\.(?:py|ya?ml|json)$/i.test(path),
  searches: /\.(?:[ch](?:pp|xx|c|h)?|ino|txt)$/i,
  mayDescribeDisplay: (source) =>
    drivesOne(source) && ABOUT_DISPLAYS.test(source.path + source.text) && !isArtwork(source.text),
  read: (source, reading, context) => codeReading().readCode(source, reading, context),
  emptiness:
    'it holds no device tree, init commands, modeline, `dpi_timings` or EDID that panelspec can read',
};
