// The lab's figures as text.
import type { Comparison } from '../../core/methods/compare/compare.ts';

/** Less than this shows as 100.0 %, and is the rounding of the setpoints. */
const MIN_EXCESS = 1.0005;
const COMPACT = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 2 });

export const isOverLimit = (share: number): boolean => share >= MIN_EXCESS;

/** In per cent, without the sign. What is over the limit never reads 100. */
export function formatUse(share: number): string {
  const percent = 100 * share;
  if (percent >= 999.5) return COMPACT.format(percent).replace('K', 'k');
  return percent.toFixed(isOverLimit(share) && percent < 100.5 ? 1 : 0);
}

/** Three digits, and never an exponent. */
export function formatFigure(value: number, mostDecimals = 4): string {
  const decimals = Math.min(mostDecimals, Math.max(0, 2 - Math.floor(Math.log10(Math.abs(value)))));
  return Number(value.toFixed(decimals)) === 0 ? '0' : value.toFixed(decimals);
}

export const formatSeconds = (seconds: number): string => seconds.toFixed(2);

/** A path error is too small to read in mm or inches. */
export const FINE_UNITS = {
  mm: { unit: 'µm', perMillimetre: 1000 },
  inch: { unit: 'thou', perMillimetre: 1000 / 25.4 },
} as const;

/** Fastest first; then those that the machine would refuse, and last those that do not apply. */
export function byTimeOnMachine(a: Comparison, b: Comparison): number {
  const classOf = (row: Comparison): number => ('reason' in row ? 2 : row.refusal ? 1 : 0);
  const secondsOf = (row: Comparison): number => ('reason' in row ? 0 : (row.slowedCycleTime ?? row.cycleTime));
  return classOf(a) - classOf(b) || secondsOf(a) - secondsOf(b);
}

/** Why a method does not apply, or why the machine would refuse it. */
export function obstacleTo(row: Comparison): string | undefined {
  const obstacle = 'reason' in row ? { line: row.line, message: row.reason } : row.refusal;
  if (!obstacle) return undefined;
  const verdict = 'reason' in row ? 'It does not apply' : 'The machine would refuse it';
  // The row already names the method, and the lab is where another is chosen.
  const cause = obstacle.message.replace(`${row.method} cannot plan this: `, '').replace('; choose another method', '');
  return `${verdict}${obstacle.line === undefined ? '' : ` (line ${obstacle.line})`}: ${cause}.`;
}
