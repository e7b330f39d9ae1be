import type { TimingPreview } from '../../core/service/protocol/messages.ts';
import { SECONDS_PER_MINUTE } from '../common/format.ts';

export interface PlotPoint {
  /** Seconds. */
  readonly x: number;
  /** mm/min; NaN is a gap. */
  readonly y: number;
}

/** Thins speeds in mm/s to the lowest and the highest of each column of the plot, so that no dip or peak is lost. */
export function thinnedSeries(times: TimingPreview['times'], speeds: Float32Array, columns: number): PlotPoint[] {
  const points: PlotPoint[] = [];
  const secondsPerColumn = (times.at(-1) ?? 0) / columns;
  let end = 0;
  while (end < times.length) {
    const first = end;
    let lowest = first;
    let highest = first;
    for (end = first + 1; end < times.length && times[end] - times[first] < secondsPerColumn; end++) {
      if (speeds[end] < speeds[lowest] || Number.isNaN(speeds[lowest])) lowest = end;
      if (speeds[end] > speeds[highest] || Number.isNaN(speeds[highest])) highest = end;
    }
    for (const sample of new Set([Math.min(lowest, highest), Math.max(lowest, highest)])) {
      points.push({ x: times[sample], y: speeds[sample] * SECONDS_PER_MINUTE });
    }
  }
  return points;
}

const TICK_SECONDS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600];
const MAX_TICKS = 8;

/** A spacing that reads well on a clock. */
export function tickSecondsFor(totalSeconds: number): number {
  const least = totalSeconds / MAX_TICKS;
  return TICK_SECONDS.find((seconds) => seconds >= least) ?? Math.ceil(least / 3600) * 3600;
}
