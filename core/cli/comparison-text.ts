import type { Comparison, Figures } from '../methods/compare/compare.ts';
import { remarkOn } from '../methods/compare/table.ts';

const HEADINGS = [
  ['', 'Cycle', 'Slowed', '', 'Velocity', 'Accel.', 'Jerk', 'Path error', 'Fluctuation', 'Computing'],
  ['Method', 's', 's', 'by', '%', '%', '%', 'µm', '%', 's'],
];
/** These columns hold words. */
const FLUSH_LEFT = [0, 3];

function cellsOf(row: Figures): string[] {
  const busiest = (rate: 'velocity' | 'acceleration' | 'jerk'): string => {
    const joint = row.joints.reduce((most, use) => (use[rate] > most[rate] ? use : most));
    return `${(100 * joint[rate]).toFixed(0)} ${joint.name}`;
  };
  return [
    ...[row.method, row.cycleTime.toFixed(3), row.slowedCycleTime?.toFixed(3) ?? 'refused', row.slowedBy ?? ''],
    ...[busiest('velocity'), busiest('acceleration'), busiest('jerk')],
    ...[(1000 * row.pathError).toFixed(2), (100 * row.feedFluctuation).toFixed(3), row.computingTime.toFixed(3)],
  ];
}

/** A table with the busiest joint for each limit, and under it what does not apply or would be refused. */
export function comparisonText(rows: readonly Comparison[]): string {
  const table = [...HEADINGS, ...rows.flatMap((row) => ('reason' in row ? [] : [cellsOf(row)]))];
  const widths = HEADINGS[0].map((_, column) => Math.max(...table.map((cells) => cells[column].length)));
  const pad = (cell: string, column: number): string =>
    cell[FLUSH_LEFT.includes(column) ? 'padEnd' : 'padStart'](widths[column]);
  const remarks = rows.flatMap((row) => {
    const remark = remarkOn(row);
    return remark === undefined ? [] : remark.includes(row.method) ? remark : `${row.method}: ${remark}`;
  });
  return [...table.map((cells) => cells.map(pad).join('  ')), ...(remarks.length > 0 ? ['', ...remarks] : [])].join(
    '\n',
  );
}
