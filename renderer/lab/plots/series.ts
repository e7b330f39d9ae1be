import { findInterval } from '../../../core/geometry/polyline.ts';
import type { Pen } from './pens.ts';
import type { Span } from './viewport.ts';

/** In any plot's unit, less than this is rounding, and is not blown up to fill the plot. */
const MIN_VALUE_SPAN = 0.01;
const HEADROOM_SHARE = 0.06;

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Series {
  readonly label: string;
  readonly pen: Pen;
  /** They never fall. */
  readonly places: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

export interface Plot {
  readonly title: string;
  readonly unit: string;
  /** From the values to that unit. */
  readonly factor: number;
  readonly series: readonly Series[];
  /** A level line, and its mirror image if the values have a sign. */
  readonly limit?: { readonly label: string; readonly value: number };
  readonly isSigned: boolean;
}

/** The nearest. */
export function rowAt(places: ArrayLike<number>, place: number): number {
  const row = findInterval(places, place);
  return places[row + 1] - place < place - places[row] ? row + 1 : row;
}

/** The lowest and highest value of each column of the span, in their order, so that no peak is lost; and a row beyond each end. */
export function pointsIn({ places, values }: Series, { min, max }: Span, columns: number, factor: number): Point[] {
  if (places.length === 0) return [];
  const [first, last] = [findInterval(places, min), Math.min(findInterval(places, max) + 1, places.length - 1)];
  const columnOf = (row: number): number => Math.floor((columns * (places[row] - min)) / (max - min));
  const rows = new Set([first]);
  for (let row = first; row <= last;) {
    let [lowest, highest] = [row, row];
    for (const column = columnOf(row++); row <= last && columnOf(row) === column; row++) {
      if (values[row] < values[lowest]) lowest = row;
      if (values[row] > values[highest]) highest = row;
    }
    rows.add(Math.min(lowest, highest)).add(Math.max(lowest, highest));
  }
  return [...rows.add(last)].map((row) => ({ x: places[row], y: factor * values[row] }));
}

/** Takes in zero and every point, with a little room beyond those. */
export function valueSpanOf(points: readonly Point[]): Span {
  const low = points.reduce((least, { y }) => Math.min(least, y), 0);
  const high = points.reduce((most, { y }) => Math.max(most, y), 0);
  const room = Math.max(HEADROOM_SHARE * (high - low), (MIN_VALUE_SPAN - (high - low)) / 2);
  return { min: low < 0 ? low - room : 0, max: high + room };
}
