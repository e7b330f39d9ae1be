import type { HeightMap } from '../../gcode/start.ts';
import type { Vector } from '../../geometry/vector.ts';

export function isSoundMap({ from, to, columns, rows, heights, level }: HeightMap): boolean {
  const isGrid = [columns, rows].every((count) => Number.isInteger(count) && count >= 2);
  const hasArea = from[0] !== to[0] && from[1] !== to[1];
  return (
    isGrid && hasArea && heights.length === columns * rows && [...from, ...to, level, ...heights].every(Number.isFinite)
  );
}

/** A height map as a function: bilinear in each cell, and beyond the map as high as its nearest edge. */
export class Surface {
  /** No slope is steeper, in mm a mm. */
  readonly maxSlope: number;
  readonly #map: HeightMap;
  /** Along X and along Y. */
  readonly #spacings: readonly [number, number];
  readonly #cells: readonly [number, number];

  constructor(map: HeightMap) {
    const { from, to, columns, rows, heights } = map;
    this.#map = map;
    this.#cells = [columns - 1, rows - 1];
    this.#spacings = [(to[0] - from[0]) / (columns - 1), (to[1] - from[1]) / (rows - 1)];
    let [stepX, stepY] = [0, 0];
    heights.forEach((height, point) => {
      if (point % columns > 0) stepX = Math.max(stepX, Math.abs(height - heights[point - 1]));
      if (point >= columns) stepY = Math.max(stepY, Math.abs(height - heights[point - columns]));
    });
    this.maxSlope = Math.hypot(stepX / this.#spacings[0], stepY / this.#spacings[1]);
  }

  heightAt(x: number, y: number): number {
    const { columns, heights } = this.#map;
    const u = Math.min(this.#cells[0], Math.max(0, this.#inCells(x, 0)));
    const v = Math.min(this.#cells[1], Math.max(0, this.#inCells(y, 1)));
    const column = Math.min(this.#cells[0] - 1, Math.floor(u));
    const row = Math.min(this.#cells[1] - 1, Math.floor(v));
    const corner = row * columns + column;
    const near = heights[corner] + (u - column) * (heights[corner + 1] - heights[corner]);
    const far = heights[corner + columns] + (u - column) * (heights[corner + columns + 1] - heights[corner + columns]);
    return near + (v - row) * (far - near);
  }

  /** How far a point lies beside the map; 0 over it. */
  distanceTo(point: Vector): number {
    const { from, to } = this.#map;
    const x = Math.max(0, Math.min(from[0], to[0]) - point[0], point[0] - Math.max(from[0], to[0]));
    const y = Math.max(0, Math.min(from[1], to[1]) - point[1], point[1] - Math.max(from[1], to[1]));
    return Math.sqrt(x * x + y * y);
  }

  /** The shares of a straight way at which it crosses a line of the grid, ascending, and then 1. */
  crossings(from: Vector, to: Vector): number[] {
    const shares: number[] = [];
    for (let axis = 0; axis < 2; axis++) {
      const start = this.#inCells(from[axis], axis);
      const end = this.#inCells(to[axis], axis);
      const last = Math.min(this.#cells[axis], Math.ceil(Math.max(start, end)) - 1);
      for (let line = Math.max(0, Math.floor(Math.min(start, end)) + 1); line <= last; line++) {
        shares.push((line - start) / (end - start));
      }
    }
    if (shares.length > 1) shares.sort((a, b) => a - b);
    shares.push(1);
    return shares;
  }

  #inCells(coordinate: number, axis: number): number {
    return (coordinate - this.#map.from[axis]) / this.#spacings[axis];
  }
}
