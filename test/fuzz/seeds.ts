// The files that the fuzzer starts from: the samples, their exports, and the inputs of the readers'
// tests.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { check } from '../../server/src/rules/check-panel';
import { exportBoard } from '../../server/src/writers/export';
import { edidBytes, SAMPLES, TIMING } from '../readers/harness';
import { WIRED } from '../readers/python/harness';
import { literalsIn } from './literals';

export interface Input {
  /** Which reader it is meant for. */
  kind: string;
  path: string;
  content: string | Uint8Array;
}

const SHORTEST = 30;
const LONGEST = 6000;

/**
 * A kind, a file name, and what the name of the test file and the text must match. The first row
 * that fits wins.
 */
const KINDS: [string, string, RegExp, RegExp][] = [
  ['panel', 'a.panel', /./, /^\s*(?:board|panel|controller|host) [\w"-]+ \{/],
  ['datasheet', 'sheet.txt', /datasheet/, /\n.*\d/],
  ['python', 'main.py', /python/, /\w\(| = /],
  ['c-interpreter', 'a.cpp', /./, /^(?=.*(?:class |template|::|auto ))(?=.*\brun\(\))/s],
  ['c-interpreter', 'a.c', /./, /\brun\((?:void)?\)/],
  ['device-tree', 'a.dts', /./, /\{.*[\w,-] = [<"[].*\};/s],
  ['c', 'a.ino', /./, /void setup\(|class \w+/],
  ['c', 'a.c', /./, /\)\s*\{.*;|\] = \{|\.\w+ = .*\};/s],
  ['yaml', 'a.yaml', /./, /^display:/m],
  ['settings', 'a.ioc', /./, /^(?:Mcu|LTDC|RCC)\./m],
  ['settings', 'platformio.ini', /./, /^\[env/m],
  ['settings', 'a.fex', /./, /^\[lcd/m],
  ['settings', 'config.txt', /./, /^(?:dpi_|hdmi_|dtoverlay|dtparam)/m],
  ['settings', 'xorg.conf', /./, /^\s*Modeline/im],
  ['listing', 'init.txt', /listing|bad-input/, /0x\w\w.*\n/],
];

/** Most tests of Python hold only the middle of a script. */
const asScript = (text: string): string =>
  /^(?:from|import) (?!time)/m.test(text)
    ? text
    : `${WIRED}send(0x11)\nsleep_ms(120)\nsend(0x3A, 0x55)\n${text}\nsend(0x29)\n`;

/** The tests of ESPHome put their YAML together line by line. */
const ESPHOME = ['mipi_rgb', 'mipi_dsi', 'mipi_spi', 'ili9xxx', 'st7701s'].map(
  (platform) => `substitutions: { pause: 120ms }
esp32: { variant: esp32s3 }
display:
  - &screen
    platform: ${platform}
    model: CUSTOM
    dimensions: { width: 480, height: 480 }
    pclk_frequency: 16MHz
    reset_pin: { number: 4, inverted: false }
    hsync_front_porch: 20
    hsync_pulse_width: 8
    vsync_back_porch: 30
    init_sequence:
      - [0xFF, 0x77, 0x01, 0x00, 0x00, 0x10]
      - [0x11]
      - delay \${pause}
  - <<: *screen
    model: ILI9341
`,
);

function ofTests(): Input[] {
  const usable = literalsIn('test/readers').filter(
    ({ text }) => text.length >= SHORTEST && text.length <= LONGEST,
  );
  return usable.flatMap(({ file, text }) => {
    const row = KINDS.find(([, , inFile, inText]) => inFile.test(file) && inText.test(text));
    if (!row) return [];
    const [kind, path] = row;
    return [{ kind, path, content: kind === 'python' ? asScript(text) : text }];
  });
}

const EXPORTS = [
  ['linux-dt', 'device-tree', 'a.dtsi'],
  ['rockchip', 'device-tree', 'a.dtsi'],
  ['zephyr', 'device-tree', 'a.overlay'],
  ['esp-idf', 'c', 'a.c'],
  ['linux-driver', 'c', 'panel-a.c'],
  ['mipi-dbi', 'listing', 'a.txt'],
  ['edid', 'edid', 'edid.bin'],
];

function ofSamples(): Input[] {
  const paths = readdirSync('samples', { recursive: true }).filter((path) => /\.panel$/.test(path));
  return paths.sort().flatMap((path) => {
    const text = readFileSync(`samples/${path}`, 'utf8');
    const own = { kind: 'panel', path: 'a.panel', content: text };
    if (!path.startsWith('boards')) return [own];
    const checked = check({ path, text });
    const exported = EXPORTS.flatMap(([format, kind, name]) => {
      const { content } = exportBoard(checked, { format, force: true });
      return content ? [{ kind, path: name, content }] : [];
    });
    return [own, ...exported];
  });
}

/** None without `dtc`. */
function compiledTrees(): Input[] {
  const input = `/dts-v1/; / { panel { compatible = "panel-dpi"; panel-timing {${TIMING} }; }; };`;
  const { status, stdout } = spawnSync('dtc', ['-q', '-O', 'dtb', '-'], { input });
  return status === 0 ? [{ kind: 'compiled-tree', path: 'a.dtb', content: stdout }] : [];
}

/** By kind. The current folder must be the project's. */
export function seeds(): Map<string, Input[]> {
  const all = [
    ...ofSamples(),
    ...ofTests(),
    ...compiledTrees(),
    ...ESPHOME.map((content) => ({ kind: 'yaml', path: 'a.yaml', content })),
    { kind: 'edid', path: 'edid.bin', content: edidBytes() },
    { kind: 'edid', path: 'edid.hex', content: SAMPLES['edid.hex'] },
  ];
  const byKind = new Map();
  for (const seed of all) byKind.set(seed.kind, [...(byKind.get(seed.kind) ?? []), seed]);
  return byKind;
}
