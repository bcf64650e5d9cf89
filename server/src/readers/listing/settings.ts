// Finds a mode and a link by the names of their figures, where no code hands them to anything that
// is known: in `#define`s, in a pasted part of a structure, or in a structure of the file's own.
import type { NumberOrigin } from '../../model/origin';
import type { Location } from '../../model/source';
import { leftover, wordField } from '../build/entries';
import { type Figure, geometryKeys, type Mode, type ModeKey, setPositions } from '../build/mode';
import { matchBrackets } from '../c/syntax/brackets';
import { between } from '../places';
import { evaluate, type Resolver } from '../preprocessor/expression';
import { spell, type Token } from '../preprocessor/lexer';
import type { Macros } from '../preprocessor/macros';

/** `name = value` in a structure or a function, or a `#define`. */
export interface Setting {
  name: string;
  value: Token[];
  at: Location;
  /** The variable or macro that it is a part of. */
  owner?: string;
}

const positions = {
  h: ['hdisplay', 'hsync_start', 'hsync_end', 'htotal'],
  v: ['vdisplay', 'vsync_start', 'vsync_end', 'vtotal'],
};

/**
 * The names under which DRM, ESP-IDF, MediaTek and vendors' listings give each figure, and the
 * factor to Hz.
 */
const spellings: [key: ModeKey, names: string, factor?: number][] = [
  ['clock', 'clock', 1e3],
  ['clock', 'pixelclock pclk_hz'],
  ['clock', 'dpi_clock_freq_mhz pclk_mhz', 1e6],
  ['refresh', 'fps frame_rate'],
  ...(['h', 'v'] as const).flatMap((axis): [ModeKey, string][] => {
    const long = axis === 'h' ? 'horizontal' : 'vertical';
    return [
      [
        `${axis}active`,
        `${axis}active ${axis}_size ${axis}_res ${axis}act ${axis === 'h' ? 'horizontal_active_pixel #width' : 'vertical_active_line #height'}`,
      ],
      [
        `${axis}front-porch`,
        `${axis}front_porch ${axis}sync_front_porch ${long}_frontporch ${axis}fp ${axis}fpd`,
      ],
      [
        `${axis}sync-len`,
        `${axis}sync_len ${axis}sync_pulse_width ${long}_sync_active ${axis}s ${axis}sa ${axis}spw`,
      ],
      [
        `${axis}back-porch`,
        `${axis}back_porch ${axis}sync_back_porch ${long}_backporch ${axis}bp ${axis}bpd`,
      ],
    ];
  }),
];
const figureNames = new Map(
  spellings.flatMap(([key, names, factor = 1]) =>
    names.split(' ').map((name) => [name, { key, factor }] as const),
  ),
);

/** Flags of DRM and of ESP-IDF's parallel RGB; the latter name the idle level. */
const polarities: [RegExp, string][] = [
  [/FLAG_PHSYNC|HSYNC_HIGH|^hsync_idle_low=1/, 'hsync-active high'],
  [/FLAG_NHSYNC|HSYNC_LOW|^hsync_idle_low=0/, 'hsync-active low'],
  [/FLAG_PVSYNC|VSYNC_HIGH|^vsync_idle_low=1/, 'vsync-active high'],
  [/FLAG_NVSYNC|VSYNC_LOW|^vsync_idle_low=0/, 'vsync-active low'],
  [/FLAGS_DE_HIGH|^de_idle_high=0/, 'de-active high'],
  [/FLAGS_DE_LOW|^de_idle_high=1/, 'de-active low'],
  [/PIXDATA_NEGEDGE|^pclk_active_neg=0/, 'data-edge rising'],
  [/PIXDATA_POSEDGE|^pclk_active_neg=1/, 'data-edge falling'],
];

function settingsIn(code: Token[], ownerAt: (index: number) => string | undefined): Setting[] {
  return code.flatMap((token, index) => {
    if (token.kind !== 'word' || code[index + 1]?.text !== '=') return [];
    const value: Token[] = [];
    for (let next = index + 2, open = 0; next < Math.min(code.length, index + 60); next++) {
      const { text, after, kind } = code[next] as Token;
      if (text === '(' || text === '{') open++;
      if (text === ')' || text === '}') open--;
      const startsAnother =
        after === 'newline' && kind === 'word' && /^[\w)]/.test(value.at(-1)?.text ?? '');
      if (
        open < 0 ||
        text === ';' ||
        text === '=' ||
        (open === 0 && (text === ',' || startsAnother))
      )
        break;
      value.push(code[next] as Token);
    }
    return [
      {
        name: token.text.toLowerCase(),
        value,
        at: between(token, value.at(-1)),
        owner: ownerAt(index),
      },
    ];
  });
}

/**
 * The settings in a file's code, in the macros that hold a structure but are not used there, and in
 * its `#define`s.
 */
export function findSettings(code: Token[], macros: Macros): Setting[] {
  const closes = matchBrackets(code);
  let owner: { name: string; end: number } | undefined;
  const inCode = settingsIn(code, (index) => {
    if (owner && owner.end < index) owner = undefined;
    if (!owner && code[index + 2]?.text === '{')
      owner = { name: code[index]!.text, end: closes[index + 2]! };
    return owner?.name;
  });
  const unused = [...macros.defined.values()].filter((macro) => !macro.used);
  const inMacros = unused
    .filter(({ body }) => body[0]?.text === '{')
    .flatMap(({ name, body }) => settingsIn(macros.expand(body), () => name.text));
  const defines = [...macros.defined.values()].flatMap(({ name, body, parameters }) => {
    const short = name.text
      .toLowerCase()
      .replace(/^(?:lcd|lcm|panel|frame)_(?!rate)/, '')
      .replace(/^(?=width$|height$)/, '#');
    if (parameters || short === 'clock' || !figureNames.has(short)) return [];
    return [
      { name: short, value: macros.expand(body), at: between(name, body.at(-1)), owner: '#' },
    ];
  });
  return [...inCode, ...inMacros, ...defines];
}

/**
 * The modes among some settings. A new one starts with each owner, and where a figure is given
 * again.
 */
export function modesOf(settings: Setting[], resolve: Resolver): Mode[] {
  const groups: Map<string, Setting>[] = [];
  let owner: string | undefined;
  for (const setting of settings) {
    const isFigure =
      figureNames.has(setting.name) || Object.values(positions).flat().includes(setting.name);
    if (!isFigure && !/^flags$|_idle_|^pclk_active_neg$|^pll_clock$/.test(setting.name)) continue;
    if (
      groups.length === 0 ||
      setting.owner !== owner ||
      (isFigure && groups.at(-1)?.has(setting.name))
    )
      groups.push(new Map());
    owner = setting.owner;
    if (isFigure || !groups.at(-1)?.has(setting.name)) groups.at(-1)?.set(setting.name, setting);
  }
  // The size of a MediaTek panel in command mode is in #defines alone.
  for (const size of settings.filter(({ name }) => name.startsWith('#'))) {
    const key = figureNames.get(size.name)?.key;
    const lacking = groups.filter(
      (group) =>
        group.has('vertical_backporch') &&
        ![...group.keys()].some((name) => figureNames.get(name)?.key === key),
    );
    for (const group of lacking) group.set(size.name, size);
  }
  const seen = new Set<string>();
  const modes = groups
    .map((group) => toMode(group, resolve))
    .filter((mode) => {
      const known = geometryKeys.map((key) => mode.figures.get(key)?.value);
      const identity = [...known, mode.figures.get('clock')?.value].join();
      return (
        known.filter((value) => value !== undefined).length >= 4 &&
        !seen.has(identity) &&
        seen.add(identity)
      );
    });
  // The #defines usually feed the structure that is already among the modes.
  return modes.length > 1
    ? modes.filter((mode) => mode.name !== '#')
    : modes.map((mode) => ({ ...mode, name: undefined }));
}

function toMode(group: Map<string, Setting>, resolve: Resolver): Mode {
  const [first] = group.values();
  const mode: Mode = {
    name: first?.owner,
    at: first?.at as Location,
    figures: new Map(),
    extras: [],
    excuse: 'the file has nothing by a name that is known for that',
  };
  for (const { name, value, at } of group.values()) {
    const figure = figureNames.get(name);
    if (figure) {
      mode.figures.set(figure.key, toFigure(value, at, figure.factor, resolve));
      continue;
    }
    // MediaTek's PLL_CLOCK sets the lane rate, but no document says how.
    if (name === 'pll_clock') mode.extras.push(leftover(at));
    const spelt = name === 'flags' ? spell(value) : `${name}=${evaluate(value, resolve).value}`;
    if (/INTERLACE|DBL|DOUBLE|CSYNC|^pclk_idle_high=1/.test(spelt)) mode.extras.push(leftover(at));
    const texts = polarities.flatMap(([pattern, text]) => (pattern.test(spelt) ? [text] : []));
    const isContradicted = (text: string): boolean =>
      texts.some((other) => other !== text && other.split(' ')[0] === text.split(' ')[0]);
    for (const text of texts)
      mode.extras.push(
        isContradicted(text)
          ? leftover(at, `${text} (the flags also say the opposite)`)
          : wordField(...(text.split(' ') as [string, string]), at),
      );
  }
  for (const axis of ['h', 'v'] as const) {
    const given = positions[axis].flatMap((name) => group.get(name) ?? []);
    if (given.length === 4)
      setPositions(
        mode,
        axis,
        given.map(({ value, at }) => toFigure(value, at, 1, resolve)),
      );
  }
  return mode;
}

function toFigure(tokens: Token[], at: Location, factor: number, resolve: Resolver): Figure {
  const parts: Token[][] = [[]];
  for (const token of tokens[0]?.text === '{' ? tokens.slice(1, -1) : tokens) {
    if (token.text === ',' && tokens[0]?.text === '{') parts.push([]);
    else parts.at(-1)?.push(token);
  }
  const results = parts.map((part) => evaluate(part, resolve));
  const reason = results.find((result) => result.reason !== undefined)?.reason;
  const [min = 0, typ = 0, max = 0] = results.map(
    ({ value = 0 }) => Math.round(value * factor * 1000) / 1000,
  );
  if (reason !== undefined) return { reason, at };
  return parts.length === 3
    ? { value: typ, range: [min, max], at }
    : { value: min, at, origin: originOf(tokens, factor) };
}

/** Only a number that is written in place has a way back. */
function originOf(tokens: Token[], unit: number): NumberOrigin | undefined {
  const isInPlace = tokens.length > 0 && tokens.every(({ via, kind }) => !via && kind !== 'word');
  return isInPlace ? { at: between(tokens[0]!, tokens.at(-1)), unit } : undefined;
}
