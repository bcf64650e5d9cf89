// The reader of device trees, overlays and their fragments.
import { lazily } from '../loading';
import { settingsText } from '../places';
import type { Reader } from '../reader';

export const treeReading = lazily(() => import('./read'));

const DEVICE_TREE_PATH = /\.(?:dts|dtsi|dtso|dtb|dtbo|overlay)$/i;
const DEVICE_TREE_SYNTAX = new RegExp(
  [
    '/dts-v1/',
    String.raw`(?:hactive|[hv]front-porch|clock-frequency|dsi,lanes|lcd_dclk_freq|basic_setting|-delay-ms|qcom,mdss-dsi-[\w-]{1,40})\s{0,40}=\s{0,40}[<[]`,
    String.raw`panel-(?:init|exit)-sequence\s{0,40}=`,
    String.raw`(?<![.\w])compatible\s{0,40}=\s{0,40}"`,
  ].join('|'),
);

export const deviceTreeReader: Reader = {
  format: 'devicetree',
  otherNames: [
    'device-tree',
    'dt',
    'dts',
    'dtsi',
    'dtb',
    'linux-dt',
    'rockchip',
    'qualcomm',
    'qcom',
    'zephyr',
  ],
  claims: (source) =>
    !source.bytes &&
    (DEVICE_TREE_PATH.test(source.path) || DEVICE_TREE_SYNTAX.test(settingsText(source))),
  searches: /\.(?:dts|dtsi|dtso|overlay)$/i,
  read: (source, reading, context) => treeReading().readTree(source, reading, context),
  emptiness: 'it has no timing node, no init sequence and no panel',
};
