// A program's cuts from above, small enough to store with it. A picture, not lines: a million of those are no larger.
import type { PathPreview } from '../service/protocol/messages.ts';

/** Pixels along each side. */
export const THUMBNAIL_SIZE = 128;
const MARGIN = 4;
/** Of the highest cut. The deepest has 255, so that a carving shows its relief and not just its outline. */
const FAINTEST = 70;
/** The service draws on the thread that Stop passes through. A longer path is drawn in part. */
const MAX_STEPS = 2_000_000;

type Path = Pick<PathPreview, 'points' | 'rapids'>;

/** How strongly each pixel is inked, row by row from the top left. A program without cuts shows its rapids. */
export function drawThumbnail({ points, rapids }: Path): Uint8Array {
  const pixels = new Uint8Array(THUMBNAIL_SIZE ** 2);
  const hidden = rapids.includes(0, 1) ? 1 : undefined;
  const { low, high, travel } = measure({ points, rapids }, hidden);
  const scale = (THUMBNAIL_SIZE - 2 * MARGIN) / (Math.max(high[0] - low[0], high[1] - low[1]) || 1);
  // The middle of a pixel, so that rounding opens no gaps in a line along the edge.
  const centre = THUMBNAIL_SIZE / 2 + 0.5;
  const left = centre - (scale * (low[0] + high[0])) / 2;
  const top = centre + (scale * (low[1] + high[1])) / 2;
  const inkPerMm = (255 - FAINTEST) / (high[2] - low[2] || 1);
  const stride = Math.ceil((rapids.length + travel * scale) / MAX_STEPS);

  for (let piece = 1; piece < rapids.length; piece += stride) {
    if (rapids[piece] === hidden) continue;
    const at = 3 * piece;
    const dx = points[at - 3] - points[at];
    const dy = points[at - 2] - points[at + 1];
    const dz = points[at - 1] - points[at + 2];
    const length = scale * Math.max(Math.abs(dx), Math.abs(dy));
    const steps = length < 0.5 ? 0 : 1 + Math.ceil(length);
    for (let step = 0; step <= steps; step++) {
      const share = steps && step / steps;
      const column = Math.floor(left + scale * (points[at] + share * dx));
      const row = Math.floor(top - scale * (points[at + 1] + share * dy));
      const ink = 255 - inkPerMm * (points[at + 2] + share * dz - low[2]);
      const pixel = row * THUMBNAIL_SIZE + column;
      if (ink > pixels[pixel]) pixels[pixel] = Math.round(ink);
    }
  }
  return pixels;
}

/** The box round the pieces that are drawn, and no less than their length in X and Y. */
function measure(
  { points, rapids }: Path,
  hidden: number | undefined,
): { low: number[]; high: number[]; travel: number } {
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  let travel = 0;
  for (let piece = 1; piece < rapids.length; piece++) {
    if (rapids[piece] === hidden) continue;
    for (let axis = 0; axis < 3; axis++) {
      const from = points[3 * piece - 3 + axis];
      const to = points[3 * piece + axis];
      low[axis] = Math.min(low[axis], from, to);
      high[axis] = Math.max(high[axis], from, to);
      if (axis < 2) travel += Math.abs(to - from);
    }
  }
  return { low, high, travel };
}
