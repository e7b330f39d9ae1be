import { norm, type Vector } from './vector.ts';

/** Piece i runs from vertex i to vertex i + 1. */
export interface Polyline {
  /** Three coordinates a vertex. */
  readonly points: Float64Array;
  /** Each vertex's place along the line; strictly increasing, from any start. */
  readonly distances: Float64Array;
}

/** The i for which sorted[i] <= value < sorted[i + 1]; the first or last interval for a value outside them all. */
export function findInterval(sorted: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = sorted.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}

/** Reads a table as a broken line, level beyond its ends. */
export function lookUp(inputs: ArrayLike<number>, outputs: ArrayLike<number>, input: number): number {
  const i = findInterval(inputs, input);
  const share = Math.min(1, Math.max(0, (input - inputs[i]) / (inputs[i + 1] - inputs[i])));
  return outputs[i] + share * (outputs[i + 1] - outputs[i]);
}

export function startOf({ distances }: Polyline): number {
  return distances[0];
}

export function endOf({ distances }: Polyline): number {
  return distances[distances.length - 1];
}

export function vertexAt({ points }: Polyline, vertex: number): Vector {
  return [points[3 * vertex], points[3 * vertex + 1], points[3 * vertex + 2]];
}

/** Writes the point at `distance`, or the nearer end, to out[offset..offset + 2]. */
export function writePointAt(line: Polyline, distance: number, out: Float64Array, offset: number): void {
  const { points, distances } = line;
  const piece = findInterval(distances, distance);
  const share = Math.min(1, Math.max(0, (distance - distances[piece]) / (distances[piece + 1] - distances[piece])));
  for (let i = 0, p = 3 * piece; i < 3; i++, p++) {
    out[offset + i] = share === 1 ? points[p + 3] : points[p] + share * (points[p + 3] - points[p]);
  }
}

const scratch = new Float64Array(3);

export function pointAt(line: Polyline, distance: number): Vector {
  writePointAt(line, distance, scratch, 0);
  return [scratch[0], scratch[1], scratch[2]];
}

/** The place between `from` and `to` that lies nearest to (x, y, z); the earliest of equals. */
export function nearestPlace(line: Polyline, x: number, y: number, z: number, from: number, to: number): number {
  const { points, distances } = line;
  let best = from;
  let bestSquare = Infinity;
  for (let piece = findInterval(distances, from); piece < distances.length - 1 && distances[piece] <= to; piece++) {
    const p = 3 * piece;
    const start = distances[piece];
    const length = distances[piece + 1] - start;
    const dx = points[p + 3] - points[p];
    const dy = points[p + 4] - points[p + 1];
    const dz = points[p + 5] - points[p + 2];
    const ex = x - points[p];
    const ey = y - points[p + 1];
    const ez = z - points[p + 2];
    const foot = (ex * dx + ey * dy + ez * dz) / (dx * dx + dy * dy + dz * dz);
    const share = Math.min(1, (to - start) / length, Math.max(0, (from - start) / length, foot));
    const square = (ex - share * dx) ** 2 + (ey - share * dy) ** 2 + (ez - share * dz) ** 2;
    if (square < bestSquare) {
      bestSquare = square;
      best = start + share * length;
    }
  }
  return best;
}

/** How far the unit direction changes at an inner vertex: about the angle for small ones, 2 for a reversal. */
export function turnAt({ points }: Polyline, vertex: number): number {
  const p = 3 * vertex;
  const ax = points[p] - points[p - 3];
  const ay = points[p + 1] - points[p - 2];
  const az = points[p + 2] - points[p - 1];
  const bx = points[p + 3] - points[p];
  const by = points[p + 4] - points[p + 1];
  const bz = points[p + 5] - points[p + 2];
  const before = norm(ax, ay, az);
  const after = norm(bx, by, bz);
  return norm(bx / after - ax / before, by / after - ay / before, bz / after - az / before);
}

/**
 * The vertices, ends included, that keep the line's shape to within `slack` (Douglas-Peucker). A vertex is compared
 * with the point that is as far along the chord, not with the nearest, so that a line doubling back keeps its turns.
 */
export function keyVertices({ points, distances }: Polyline, slack: number): number[] {
  const kept = [0];
  const pending = [distances.length - 1];
  while (pending.length > 0) {
    const first = kept[kept.length - 1];
    const last = pending[pending.length - 1];
    let worst = slack * slack;
    let split = -1;
    for (let vertex = first + 1; vertex < last; vertex++) {
      const share = (distances[vertex] - distances[first]) / (distances[last] - distances[first]);
      let square = 0;
      for (let i = 0; i < 3; i++) {
        const start = points[3 * first + i];
        square += (start + share * (points[3 * last + i] - start) - points[3 * vertex + i]) ** 2;
      }
      if (square > worst) {
        worst = square;
        split = vertex;
      }
    }
    if (split >= 0) pending.push(split);
    else {
      kept.push(last);
      pending.pop();
    }
  }
  return kept;
}
