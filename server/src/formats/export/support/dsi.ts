// A DSI link in the terms of Linux's drm_mipi_dsi.h.
import { formatValue } from '../../../model/amount';
import type { Job } from './job';

const PIXEL_FORMATS: Readonly<Record<string, { name: string; value: number }>> = {
  'rgb888': { name: 'MIPI_DSI_FMT_RGB888', value: 0 },
  'rgb666-loose': { name: 'MIPI_DSI_FMT_RGB666', value: 1 },
  'rgb666': { name: 'MIPI_DSI_FMT_RGB666_PACKED', value: 2 },
  'rgb565': { name: 'MIPI_DSI_FMT_RGB565', value: 3 },
};

const FLAG_BITS = {
  MIPI_DSI_MODE_VIDEO: 0,
  MIPI_DSI_MODE_VIDEO_BURST: 1,
  MIPI_DSI_MODE_VIDEO_SYNC_PULSE: 2,
  MIPI_DSI_MODE_LPM: 11,
} as const;
type Flag = keyof typeof FLAG_BITS;

const TRAFFIC_FLAGS: Readonly<Record<string, Flag[]>> = {
  'burst': ['MIPI_DSI_MODE_VIDEO', 'MIPI_DSI_MODE_VIDEO_BURST'],
  'sync-pulse': ['MIPI_DSI_MODE_VIDEO', 'MIPI_DSI_MODE_VIDEO_SYNC_PULSE'],
  'sync-event': ['MIPI_DSI_MODE_VIDEO'],
  'command': [],
};

export interface DsiLink {
  lanes: number;
  format: { name: string; value: number };
  flags: { names: Flag[]; value: number };
}

/** None of the targets is given a DSC configuration, so the link runs uncompressed. */
export function dropCompression(job: Job): void {
  const bits = job.number('compressed-bpp');
  if (!bits) return;
  job.linkFields.set('compressed-bpp', undefined);
  job.lose(
    `DSC (\`compressed-bpp ${formatValue(bits, 'count')}\`) needs parameters that a board does not give: add them, or the link runs uncompressed`,
  );
}

/** Commands go in low-power mode, which every panel takes. */
export function dsiLink(job: Job): DsiLink {
  dropCompression(job);
  const traffic = job.word('traffic');
  if (traffic === undefined) job.lose('the link has no `traffic`, so it gets plain video mode (`traffic sync-event`)');
  const names: Flag[] = [...TRAFFIC_FLAGS[traffic ?? 'sync-event']!, 'MIPI_DSI_MODE_LPM'];
  return {
    lanes: job.required('lanes', job.number('lanes')).toNumber(),
    format: job.required('format', PIXEL_FORMATS[job.word('format') ?? '']),
    flags: { names, value: names.reduce((bits, name) => bits | (1 << FLAG_BITS[name]), 0) },
  };
}

/** Rounded up, so that the link still carries the pixels. Undefined if the board leaves the rate to the host. */
export function laneMegabits(job: Job, rate = job.number('lane-rate')): number | undefined {
  const whole = rate?.ceil(1_000_000);
  if (rate && whole && !whole.eq(rate))
    job.lose(`the lane rate of ${formatValue(rate, 'bit-rate')} becomes ${formatValue(whole, 'bit-rate')}`);
  if (whole) job.linkFields.set('lane-rate', whole);
  return whole?.over(1_000_000).toNumber();
}
