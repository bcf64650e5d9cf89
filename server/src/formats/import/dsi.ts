import { hexByte } from '../../model/amount';
import { plural } from '../../model/names';
import { dataTypeFor, PACKET_TYPES } from '../../model/packets';
import type { Location } from '../../model/source';
import { write, type Draft, type Write } from './draft';

/** The DSI data types that write a register. */
export const writeTypes = new Map([...PACKET_TYPES].filter(([, { family }]) => family !== undefined));

/** A write of a given data type, which is forced only where `dcs` or `generic` would pick another. */
export function typedWrite(type: number, bytes: number[], at: Location): Write {
  const via = writeTypes.get(type)?.family;
  return write(via && bytes.length > 0 && dataTypeFor(via, bytes.length) === type ? via : type, bytes, at);
}

/** For a driver that goes by a record's length: a wrong type does no harm there, but shows that a record is not as it was meant. */
export function reportRecomputedType(type: number, length: number, sent: number, at: Location, draft: Draft): void {
  const message =
    `type ${hexByte(type)} carries ${plural(writeTypes.get(type)?.length ?? 0, 'byte')}, but this record has ${length}; ` +
    `the driver goes by the length and sends it as ${hexByte(sent)}`;
  draft.report('warning', 'packet-type', hexByte(type), message, at);
}

/** Linux's `enum mipi_dsi_pixel_format`, in order. */
export const pixelFormats = ['rgb888', 'rgb666-loose', 'rgb666', 'rgb565'];

const modeFlags = [
  'VIDEO',
  'VIDEO_BURST',
  'VIDEO_SYNC_PULSE',
  'VIDEO_AUTO_VERT',
  'VIDEO_HSE',
  'VIDEO_HFP VIDEO_NO_HFP',
  'VIDEO_HBP VIDEO_NO_HBP',
  'VIDEO_HSA VIDEO_NO_HSA',
  'VSYNC_FLUSH',
  'EOT_PACKET NO_EOT_PACKET',
  '',
  'LPM',
];

/** The constants of Linux's DSI headers, which a file that is read on its own cannot include. */
export const dsiConstants = new Map<string, number>([
  ...modeFlags.flatMap((names, bit) =>
    names
      .split(' ')
      .filter(Boolean)
      .map((name) => [`MIPI_DSI_MODE_${name}`, 1 << bit] as const),
  ),
  ['MIPI_DSI_CLOCK_NON_CONTINUOUS', 1 << 10],
  ...['RGB888', 'RGB666', 'RGB666_PACKED', 'RGB565'].map((name, value) => [`MIPI_DSI_FMT_${name}`, value] as const),
  ['MIPI_DCS_PIXEL_FMT_16BIT', 5],
  ['MIPI_DCS_PIXEL_FMT_18BIT', 6],
  ['MIPI_DCS_PIXEL_FMT_24BIT', 7],
  ['MIPI_DSI_DCS_TEAR_MODE_VBLANK', 0],
  ['MIPI_DSI_DCS_TEAR_MODE_VHBLANK', 1],
]);

/** The `traffic` that Linux's mode flags ask for. */
export function trafficOf(flags: number): string {
  return !(flags & 7) ? 'command' : flags & 2 ? 'burst' : flags & 4 ? 'sync-pulse' : 'sync-event';
}
