// Tells what a pin is for from its name, which is all that a hand-written driver says of it.

export type PinRole =
  'dc' | 'select' | 'clock' | 'data' | 'strobe' | 'backlight' | 'reset' | 'power';

export interface NamedRole {
  role: PinRole;
  /** `panel` if the name says so, `other` if it names another device, `plain` for a bare `RST`. */
  owner: 'panel' | 'plain' | 'doubtful' | 'other';
}

/** In this order, since `LCD_CS_RESET()` pulls the chip select low and `LCD_BL_EN` is no supply. */
const ROLE_WORDS: [PinRole, RegExp][] = [
  ['dc', /^(dc|dcx|rs|cd|dnc|datacommand|datacmd|cmddata|commanddata)$/],
  ['select', /^(n?cs|cs[nxb]|n?ss|chipselect|sce)$/],
  ['clock', /^(sck|sclk?|clk|clock)$/],
  ['data', /^(mosi|sd[aio]|din|spidi|spisi|sdin|copi)$/],
  ['strobe', /^(n?wr|wrx)$/],
  ['backlight', /^(bl|blk|bkl|bckl|bklt|backlight|bklight|backlit|lite|leda)$/],
  ['reset', /^(n?rst|rst[nxb]|resx?|n?reset|reset[nb]|rest)$/],
];

/** These have a role only beside a word for the panel: a bare `LED` is not its backlight. */
const PANEL_ROLE_WORDS: [PinRole, RegExp][] = [
  ['dc', /^(a0|cmd|command|data)$/],
  ['backlight', /^(led|light)$/],
  ['power', /^(pwr|power|vcc|vdd)$/],
];

const PANEL_WORD = /^(lcd|lcm|tft|disp|display|screen|panel|oled|ips|gfx)\d*$/;
const CHIP_WORD = /^(st7\d|ili9|gc9|hx8|nv3|jd9|nt35|otm\d|rm6\d|r61|ssd1[39])/;
const CHIP =
  /(?:st7[1-9]\d{2,3}|ili[79]\d{3}|gc9[\da-d]\d{2}|hx8\d{3,4}|nv3\d{3}|jd9\d{3}|nt3[56]\d{3}|otm\d{4}|rm6\d[\da-e]{2}\d|r6[139]\d{3}|ek79\d{3}|ssd1[39]\d{2}|axs15231|co5300|sh8601|spd2010)(?:[a-z]\d?(?![a-z\d]))?/i;
const OTHER_DEVICE =
  /^(tp|ts|t|ctp|touch\w*|xpt\d*|gt\d+|cst\d+\w*|ft\d\w+|sd|sdcard|tf|card|lora|radio|rf|rfid|nfc|nrf\w*|eth|phy|cam|camera|imu|flash|sensor|codec|modem|gsm|gps|wifi|ble|usb|i2c\d?|iic|i2s\d?|mmc|adc|dac|rtc|eeprom|key|btn|button|epd)$/;
const FILLER =
  /^(pins?|(?:pin)?mask|gpio[a-k]?|io|num|no|port|bit|spi\d*|self|this|cfg|config|conf|dev|ctx|m|k|g|s|p|n|set|clr|clear|low|high|l|h|on|off|en|enable|disable|active|idle|out|write|example|board|bsp|default|reset|\d+)$/;

const MOST_REMEMBERED = 2000;

/** A run asks about the same few names at each event. */
function remembered<T>(study: (name: string) => T): (name: string) => T {
  const known = new Map<string, T>();
  return (name) => {
    if (known.size > MOST_REMEMBERED) known.clear();
    if (!known.has(name)) known.set(name, study(name));
    return known.get(name)!;
  };
}

/** `LCD_RES_Clr` and `lcdResClr` both give lcd, res, clr. */
export const wordsOf = remembered((name): readonly string[] =>
  name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/\b(lcd|tft)(?=[a-z]{2})/gi, '$1 ')
    .toLowerCase()
    .replace(/\b(rst|dc|rs|cs|clk|mosi)(?=port|pin)/g, '$1 ')
    .split(/[^a-z0-9]+/)
    .filter((word) => word !== ''),
);

export const isPanelWord = (word: string): boolean => PANEL_WORD.test(word) || CHIP_WORD.test(word);

/** Whether a function, class or object is that of another device, such as `touch_init`. */
export function namesOtherDevice(name: string): boolean {
  // Nordic's SDK has the prefix of its radio modules.
  const words = wordsOf(name.replace(/^nrf(?:x|_drv)_/, ''));
  return (
    !words.some(isPanelWord) && words.some((word) => word.length > 1 && OTHER_DEVICE.test(word))
  );
}

/** The controller that a name holds, as `ST7789` in `st7789_init`. */
export function chipIn(name: string): string | undefined {
  return CHIP.exec(name.replace(/([a-z\d])([A-Z][a-z])/g, '$1_$2'))?.[0].toUpperCase();
}

/** ST7789 and ST7789V are one controller. */
export const familyOf = (chip: string): string => chip.replace(/(?<=\d)(?<!RM6\d\d)[A-Z]\d?$/, '');

const RESOLUTION = /\b(?:[hvxy]|hor|ver) res\b/;

function roleIn(name: string): NamedRole | undefined {
  const single = wordsOf(name);
  if (RESOLUTION.test(single.join(' '))) return undefined;
  const pairs = single.slice(1).map((word, index) => single[index] + word);
  const isPanels = single.some(isPanelWord);
  const candidates = isPanels ? [...ROLE_WORDS, ...PANEL_ROLE_WORDS] : ROLE_WORDS;
  for (const [role, pattern] of candidates) {
    const word = [...single, ...pairs].find((candidate) => pattern.test(candidate));
    if (word === undefined) continue;
    const rest = single.filter((other) => !word.includes(other) && !FILLER.test(other));
    if (rest.some((other) => OTHER_DEVICE.test(other))) return { role, owner: 'other' };
    if (isPanels) return { role, owner: 'panel' };
    return { role, owner: rest.length === 0 ? 'plain' : 'doubtful' };
  }
  return undefined;
}

const rememberedRole = remembered(roleIn);

/** Which data line of a parallel bus a pin is: 3 for `LCD_D3` or `DB3_Pin`. */
export function dataLineOf(names: readonly string[]): number | undefined {
  const line = names.flatMap(wordsOf).find((word) => /^(d|db|data)\d$/.test(word));
  return line === undefined ? undefined : Number(line.at(-1));
}

/** The first name that tells a role decides it. Any name may tell whose the pin is. */
export function roleOfPin(names: Iterable<string>): NamedRole | undefined {
  const roles = [...names].flatMap((name) => rememberedRole(name) ?? []);
  const role = roles[0]?.role;
  if (role === undefined) return undefined;
  const owners = roles.map(({ owner }) => owner);
  const owner = (['other', 'panel', 'plain'] as const).find((one) => owners.includes(one));
  return { role, owner: owner ?? 'doubtful' };
}

export function isPanelsReset(names: Iterable<string>): boolean {
  const { role, owner } = roleOfPin(names) ?? {};
  return role === 'reset' && (owner === 'panel' || owner === 'plain');
}
