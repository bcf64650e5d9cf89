import { hexByte } from '../../model/amount';
import { plural } from '../../model/names';
import type { Location } from '../../model/source';
import { write, type Draft, type Write } from './draft';

/** DSI data types that write: their family and, for a short packet, how many bytes it carries. */
export const writeTypes = new Map<number, { via: 'dcs' | 'generic'; length?: number }>([
  [0x05, { via: 'dcs', length: 1 }],
  [0x15, { via: 'dcs', length: 2 }],
  [0x39, { via: 'dcs' }],
  [0x03, { via: 'generic', length: 0 }],
  [0x13, { via: 'generic', length: 1 }],
  [0x23, { via: 'generic', length: 2 }],
  [0x29, { via: 'generic' }],
]);

/** The data type that Linux picks for a write of this many bytes. */
export function naturalType(via: 'dcs' | 'generic', length: number): number {
  return via === 'dcs' ? [0x05, 0x05, 0x15][length] ?? 0x39 : [0x03, 0x13, 0x23][length] ?? 0x29;
}

/** A write of a given data type, which is forced only where `dcs` or `generic` would pick another. */
export function typedWrite(type: number, bytes: number[], at: Location): Write {
  const via = writeTypes.get(type)?.via;
  return write(via && bytes.length > 0 && naturalType(via, bytes.length) === type ? via : type, bytes, at);
}

/** For a driver that goes by a record's length: a wrong type does no harm there, but shows that a record is not as it was meant. */
export function reportRecomputedType(type: number, length: number, sent: number, at: Location, draft: Draft): void {
  const message = `type ${hexByte(type)} carries ${plural(writeTypes.get(type)?.length ?? 0, 'byte')}, but this record has ${length}; `
    + `the driver goes by the length and sends it as ${hexByte(sent)}`;
  draft.report('warning', 'packet-type', hexByte(type), message, at);
}

/** Linux's `enum mipi_dsi_pixel_format`, in order. */
export const pixelFormats = ['rgb888', 'rgb666-loose', 'rgb666', 'rgb565'];

const modeFlags = [
  'VIDEO', 'VIDEO_BURST', 'VIDEO_SYNC_PULSE', 'VIDEO_AUTO_VERT', 'VIDEO_HSE', 'VIDEO_HFP VIDEO_NO_HFP', 'VIDEO_HBP VIDEO_NO_HBP',
  'VIDEO_HSA VIDEO_NO_HSA', 'VSYNC_FLUSH', 'EOT_PACKET NO_EOT_PACKET', '', 'LPM',
];

/** The constants of Linux's DSI headers, which a file that is read on its own cannot include. */
export const dsiConstants = new Map<string, number>([
  ...modeFlags.flatMap((names, bit) => names.split(' ').filter(Boolean).map((name) => [`MIPI_DSI_MODE_${name}`, 1 << bit] as const)),
  ['MIPI_DSI_CLOCK_NON_CONTINUOUS', 1 << 10],
  ...['RGB888', 'RGB666', 'RGB666_PACKED', 'RGB565'].map((name, value) => [`MIPI_DSI_FMT_${name}`, value] as const),
  ['MIPI_DCS_PIXEL_FMT_16BIT', 5], ['MIPI_DCS_PIXEL_FMT_18BIT', 6], ['MIPI_DCS_PIXEL_FMT_24BIT', 7],
  ['MIPI_DSI_DCS_TEAR_MODE_VBLANK', 0],
  ['MIPI_DSI_DCS_TEAR_MODE_VHBLANK', 1],
]);

/** The `traffic` that Linux's mode flags ask for. */
export function trafficOf(flags: number): string {
  return !(flags & 7) ? 'command' : flags & 2 ? 'burst' : flags & 4 ? 'sync-pulse' : 'sync-event';
}
