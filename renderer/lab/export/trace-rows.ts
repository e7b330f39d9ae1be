import { ROTARY } from '../../../core/geometry/pose.ts';
import type { Cell } from '../../../core/jobs/csv.ts';
import type { Traces } from '../../../core/methods/compare/traces.ts';

/** All that a 32-bit number holds. */
const DIGITS = 7;

/** In mm and seconds whatever the screen shows, like the table's file. */
export function traceRowsOf(traces: Traces, jointNames: readonly string[]): Cell[][] {
  const columns: [string, Float32Array, number?][] = [
    ['Time (s)', traces.time],
    ['Distance (mm)', traces.distance],
    ['Line', traces.line],
    ['Machine X (mm)', traces.x],
    ['Machine Y (mm)', traces.y],
    ['Machine Z (mm)', traces.z],
    ['Feed (mm/s)', traces.feed],
    ['Feed limit (mm/s)', traces.feedLimit],
    ['Path error (mm)', traces.pathError],
    ['Feed fluctuation (%)', traces.feedError, 100],
    ...traces.joints.flatMap(({ velocity, acceleration, jerk }, joint): [string, Float32Array][] => {
      const [name, unit] = [jointNames[joint], joint === ROTARY ? 'degrees' : 'mm'];
      return [
        [`${name} velocity (${unit}/s)`, velocity],
        [`${name} acceleration (${unit}/s²)`, acceleration],
        [`${name} jerk (${unit}/s³)`, jerk],
      ];
    }),
  ];
  // With an exponent, a negative number would be escaped as a formula.
  const rounded = (value: number): number => Number(Number(value.toPrecision(DIGITS)).toFixed(6));
  const rows = Array.from(traces.time, (_, row) => [
    ...columns.map(([, values, factor = 1]) => rounded(factor * values[row])),
    traces.periodsPerRow,
  ]);
  return [[...columns.map(([heading]) => heading), 'Periods a row'], ...rows];
}
