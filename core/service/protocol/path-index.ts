// Lets a screen draw and search a path of millions of points by looking at few of them.

/** Block b is the points from b * BLOCK_PIECES to (b + 1) * BLOCK_PIECES, both included. */
export const BLOCK_PIECES = 256;

export interface PathIndex {
  /** For each point, in mm: with every point below some error left out, the path moves by less than that. */
  readonly errors: Float32Array;
  /** For each block, its lowest x, y and z, and then its highest. */
  readonly boxes: Float32Array;
}

interface Points {
  readonly points: Float32Array;
  readonly distances: Float64Array;
  readonly rapids: Uint8Array;
}

export function indexPath({ points, distances, rapids }: Points): PathIndex {
  const lastPoint = distances.length - 1;
  const errors = new Float32Array(distances.length);
  const boxes = new Float32Array(6 * Math.ceil(lastPoint / BLOCK_PIECES));

  // The middle point's error is its distance from the place as far along the chord, plus the larger error of the two
  // halves. That bounds how far the chord is from the path, and no point is kept without the ends of its chord.
  const errorBetween = (first: number, last: number): number => {
    if (last - first < 2) return 0;
    const middle = (first + last) >> 1;
    const share = (distances[middle] - distances[first]) / (distances[last] - distances[first]);
    let square = 0;
    for (let axis = 0; axis < 3; axis++) {
      const from = points[3 * first + axis];
      const off = from + share * (points[3 * last + axis] - from) - points[3 * middle + axis];
      square += off * off;
    }
    const own = rapids[middle] === rapids[middle + 1] ? Math.sqrt(square) : Infinity;
    return (errors[middle] = own + Math.max(errorBetween(first, middle), errorBetween(middle, last)));
  };

  for (let block = 0, first = 0; first < lastPoint; block++, first += BLOCK_PIECES) {
    const last = Math.min(lastPoint, first + BLOCK_PIECES);
    errors[first] = errors[last] = Infinity;
    errorBetween(first, last);
    for (let axis = 0; axis < 3; axis++) {
      let [low, high] = [Infinity, -Infinity];
      for (let i = 3 * first + axis; i <= 3 * last + axis; i += 3) {
        if (points[i] < low) low = points[i];
        if (points[i] > high) high = points[i];
      }
      boxes[6 * block + axis] = low;
      boxes[6 * block + 3 + axis] = high;
    }
  }
  return { errors, boxes };
}
