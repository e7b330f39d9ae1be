// Where a path's points land on the screen, and which of its blocks do.
import type { Vector } from '../../core/geometry/vector.ts';
import type { PathPreview } from '../../core/service/protocol/messages.ts';
import { BLOCK_PIECES } from '../../core/service/protocol/path-index.ts';

export interface ScreenPoint {
  readonly x: number;
  readonly y: number;
}

/** Factors of x, y and z, and a constant. */
type Row = readonly [number, number, number, number];

/** A parallel projection to CSS pixels from the top left corner. */
export interface ScreenMap {
  readonly x: Row;
  readonly y: Row;
  readonly pxPerMillimetre: number;
  readonly width: number;
  readonly height: number;
}

export function along(row: Row, points: ArrayLike<number>, point: number): number {
  return row[0] * points[3 * point] + row[1] * points[3 * point + 1] + row[2] * points[3 * point + 2] + row[3];
}

export function project(map: ScreenMap, position: Vector): ScreenPoint {
  return { x: along(map.x, position, 0), y: along(map.y, position, 0) };
}

function reaches(row: Row, boxes: Float32Array, block: number, from: number, to: number): boolean {
  let [least, most] = [row[3], row[3]];
  for (let axis = 0; axis < 3; axis++) {
    least += row[axis] * boxes[6 * block + axis + (row[axis] < 0 ? 3 : 0)];
    most += row[axis] * boxes[6 * block + axis + (row[axis] < 0 ? 0 : 3)];
  }
  return least <= to && most >= from;
}

/** Whether some of the block may show between two corners of the screen. */
export function mayShow(
  { boxes }: PathPreview,
  block: number,
  map: ScreenMap,
  from: ScreenPoint,
  to: ScreenPoint,
): boolean {
  return reaches(map.x, boxes, block, from.x, to.x) && reaches(map.y, boxes, block, from.y, to.y);
}

/** Less than this nearer, a later piece does not win over an earlier one that it lies on. */
const TIE_PX = 0.01;

/** The distance along the path of its place nearest to a touch; undefined if none is within reach. */
export function distanceTouched(
  path: PathPreview,
  map: ScreenMap,
  touch: ScreenPoint,
  reachPx: number,
): number | undefined {
  const { points, distances, boxes } = path;
  let found: number | undefined;
  for (let block = 0; 6 * block < boxes.length && reachPx > 0; block++) {
    const [from, to] = [-reachPx, reachPx].map((px) => ({ x: touch.x + px, y: touch.y + px }));
    if (!mayShow(path, block, map, from, to)) continue;
    const end = Math.min(distances.length - 1, (block + 1) * BLOCK_PIECES);
    for (let piece = block * BLOCK_PIECES; piece < end; piece++) {
      const x = along(map.x, points, piece) - touch.x;
      const y = along(map.y, points, piece) - touch.y;
      const dx = along(map.x, points, piece + 1) - touch.x - x;
      const dy = along(map.y, points, piece + 1) - touch.y - y;
      // Never quite at an end, which belongs to the neighbour too.
      const share = Math.min(0.9999, Math.max(0.0001, -(x * dx + y * dy) / (dx * dx + dy * dy) || 0));
      const px = Math.sqrt((x + share * dx) ** 2 + (y + share * dy) ** 2);
      if (px >= reachPx) continue;
      reachPx = px - TIE_PX;
      found = distances[piece] + share * (distances[piece + 1] - distances[piece]);
    }
  }
  return found;
}
