// A method that rounds corners goes less far than one that stops in them, so by their own distances two methods drift
// apart over a job. This measures one along the other's path.
//
// Each row is expected one step on from the row before, and is then moved along the reference to where it really lies, by
// at most half that step. So the result never falls, and gets through a reversal, where the nearest point is ambiguous.
import type { Traces } from '../../../core/methods/compare/traces.ts';

const MAX_CORRECTION_SHARE = 0.5;
/** Rows of a long job are so far apart that their chords leave the path. Such a gap says nothing about the drift. */
const MAX_GAP_MM = 0.25;

type Path = Pick<Traces, 'distance' | 'x' | 'y' | 'z'>;

export function distancesAlong(reference: Path, path: Path): Float32Array {
  if (path === reference) return path.distance;
  const { distance, x, y, z } = reference;
  let [piece, drift] = [0, 0];
  return path.distance.map((own, row) => {
    const expected = own + drift;
    while (piece + 2 < distance.length && distance[piece + 1] <= expected) piece++;
    const length = distance[piece + 1] - distance[piece];
    const share = (expected - distance[piece]) / length;
    const [runX, runY, runZ] = [x[piece + 1] - x[piece], y[piece + 1] - y[piece], z[piece + 1] - z[piece]];
    const gapX = path.x[row] - (x[piece] + share * runX);
    const gapY = path.y[row] - (y[piece] + share * runY);
    const gapZ = path.z[row] - (z[piece] + share * runZ);
    if (row > 0 && length > 0 && gapX ** 2 + gapY ** 2 + gapZ ** 2 < MAX_GAP_MM ** 2) {
      const most = MAX_CORRECTION_SHARE * (own - path.distance[row - 1]);
      drift += Math.min(most, Math.max(-most, (gapX * runX + gapY * runY + gapZ * runZ) / length));
    }
    return own + drift;
  });
}
