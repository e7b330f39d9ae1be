// Linear equations for points, in which each unknown meets only its neighbours: Gaussian elimination with row exchanges,
// in a time proportional to their number.
import { AXES, type Vector } from '../../geometry/vector.ts';

export class BandedSystem {
  private readonly size: number;
  /** No entry is further than this from the diagonal. Exchanges can double it on the right. */
  private readonly reach: number;
  private readonly entries: Float64Array;
  private readonly sides: Float64Array;

  constructor(size: number, reach: number) {
    this.size = size;
    this.reach = reach;
    this.entries = new Float64Array(size * (3 * reach + 1));
    this.sides = new Float64Array(3 * size);
  }

  add(row: number, column: number, value: number): void {
    this.entries[this.startOf(row) + column] += value;
  }

  addToRight(row: number, point: Vector, factor: number): void {
    for (const axis of AXES) this.sides[3 * row + axis] += factor * point[axis];
  }

  /** Adds to the normal equations: these unknowns, times these factors, should sum to `target`. */
  addWish(unknowns: readonly number[], factors: readonly number[], target: Vector, weight = 1): void {
    for (let i = 0; i < unknowns.length; i++) {
      for (let j = 0; j < unknowns.length; j++) this.add(unknowns[i], unknowns[j], weight * factors[i] * factors[j]);
      this.addToRight(unknowns[i], target, weight * factors[i]);
    }
  }

  /** Replaces an unknown's equation by its value. */
  pin(unknown: number, point: Vector): void {
    const start = this.startOf(unknown) + unknown;
    this.entries.fill(0, start - this.reach, start + 2 * this.reach + 1);
    this.entries[start] = 1;
    this.sides.set(point, 3 * unknown);
  }

  /** Uses the system up. A singular one gives values that are not finite. */
  solve(): Vector[] {
    const { size, reach, entries, sides } = this;
    for (let pivot = 0; pivot < size; pivot++) {
      const lastRow = Math.min(size - 1, pivot + reach);
      const lastColumn = Math.min(size - 1, pivot + 2 * reach);
      let best = pivot;
      for (let row = pivot + 1; row <= lastRow; row++)
        if (Math.abs(entries[this.startOf(row) + pivot]) > Math.abs(entries[this.startOf(best) + pivot])) best = row;
      const top = this.startOf(pivot);
      if (best !== pivot) {
        exchange(entries, top + pivot, this.startOf(best) + pivot, lastColumn - pivot + 1);
        exchange(sides, 3 * pivot, 3 * best, 3);
      }
      for (let row = pivot + 1; row <= lastRow; row++) {
        const start = this.startOf(row);
        const factor = entries[start + pivot] / entries[top + pivot];
        if (factor === 0) continue;
        for (let column = pivot; column <= lastColumn; column++)
          entries[start + column] -= factor * entries[top + column];
        for (let axis = 0; axis < 3; axis++) sides[3 * row + axis] -= factor * sides[3 * pivot + axis];
      }
    }
    for (let row = size - 1; row >= 0; row--) {
      const start = this.startOf(row);
      for (let axis = 0; axis < 3; axis++) {
        let rest = sides[3 * row + axis];
        for (let column = Math.min(size - 1, row + 2 * reach); column > row; column--)
          rest -= entries[start + column] * sides[3 * column + axis];
        sides[3 * row + axis] = rest / entries[start + row];
      }
    }
    return Array.from({ length: size }, (_, row) => [sides[3 * row], sides[3 * row + 1], sides[3 * row + 2]]);
  }

  /** Where a row's column 0 would be stored. */
  private startOf(row: number): number {
    return (3 * row + 1) * this.reach;
  }
}

function exchange(values: Float64Array, a: number, b: number, count: number): void {
  for (let i = 0; i < count; i++) {
    const kept = values[a + i];
    values[a + i] = values[b + i];
    values[b + i] = kept;
  }
}
