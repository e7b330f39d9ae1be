// A comparison as rows of cells, for a CSV file.
import type { Cell } from '../../jobs/csv.ts';
import type { Profile } from '../../machine/profile.ts';
import type { Comparison } from './compare.ts';

const RATES = ['velocity', 'acceleration', 'jerk'] as const;

/** Why a method does not apply, or why the machine would refuse it. */
export function remarkOn(comparison: Comparison): string | undefined {
  const remark = 'reason' in comparison ? { ...comparison, message: comparison.reason } : comparison.refusal;
  return remark && (remark.line === undefined ? remark.message : `line ${remark.line}: ${remark.message}`);
}

export function tableOf(comparisons: readonly Comparison[], { joints }: Profile): Cell[][] {
  const rounded = (value: number | undefined): Cell => (value === undefined ? null : Number(value.toFixed(6)));
  const figures = [
    ...['Cycle time (s)', 'Slowed cycle time (s)', 'Slowed by'],
    ...joints.flatMap(({ name }) => RATES.map((rate) => `${name} ${rate} (%)`)),
    ...['Path error (mm)', 'Feed fluctuation (%)', 'Computing time (s)', 'Fallbacks'],
  ];
  const cellsOf = (row: Comparison): Cell[] =>
    'reason' in row
      ? figures.map(() => null)
      : [
          ...[rounded(row.cycleTime), rounded(row.slowedCycleTime), row.slowedBy ?? null],
          ...row.joints.flatMap((use) => RATES.map((rate) => rounded(100 * use[rate]))),
          ...[row.pathError, 100 * row.feedFluctuation, row.computingTime, row.fallbacks].map(rounded),
        ];
  return [
    ['Method', ...figures, 'Remark'],
    ...comparisons.map((row) => [row.method, ...cellsOf(row), remarkOn(row) ?? null]),
  ];
}
