// The histogram of the bridge's lateness, as shares of the chart's width and height.
//
// Bin 0 counts under 1 µs, and bin n from 2^(n-1) µs to twice that, so the time axis is logarithmic. So are the heights:
// the one late cycle in a million is the one that matters.
import { formatShortTime } from './bus-words.ts';

const MICROSECOND = 1e-6;
const TICK_SECONDS = [1e-6, 1e-5, 1e-4, 1e-3, 1e-2];
const TALLY = new Intl.NumberFormat('en', { notation: 'compact', maximumFractionDigits: 0 });

export interface Bar {
  readonly height: number;
  /** All of it is a period late, or more. */
  readonly isOverdue: boolean;
  readonly words: string;
}

export function placeOf(seconds: number, bins: number): number {
  return Math.min(1, Math.max(0, (Math.log2(seconds / MICROSECOND) + 1) / bins));
}

export function ticksOf(bins: number): { place: number; label: string }[] {
  return TICK_SECONDS.map((seconds) => ({ place: placeOf(seconds, bins), label: formatShortTime(seconds) }));
}

export function barsOf(counts: readonly number[], period: number): Bar[] {
  const tallest = Math.log1p(Math.max(1, ...counts));
  return counts.map((count, bin) => {
    const [from, to] = [bin === 0 ? 0 : 2 ** (bin - 1) * MICROSECOND, 2 ** bin * MICROSECOND];
    const range = bin === counts.length - 1 ? 'or more' : `to ${formatShortTime(to)}`;
    const words = `${formatShortTime(from)} ${range}: ${count}`;
    return { height: Math.log1p(count) / tallest, isOverdue: from >= period, words };
  });
}

/** Short enough to stand over a bar. */
export function formatTally(count: number): string {
  return TALLY.format(count);
}
