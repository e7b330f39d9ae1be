// Short parts of the path as SVG, which can be wider than WebGL's one pixel.
import type { Vector } from '../../core/geometry/vector.ts';
import type { PathPoints } from '../../core/service/protocol/messages.ts';
import { pointOfPath } from '../run/places.ts';
import { project, type ScreenMap } from './screen-map.ts';

const MAX_POINTS = 4000;
/** A leg shorter than this has no room for an arrow. */
const ARROW_LEG_PX = 24;

/** Takes the first and last point of each part. Very many points are thinned evenly. */
export function cornersOf(path: PathPoints, parts: readonly (readonly [number, number])[]): Vector[][] {
  const step = Math.ceil(parts.reduce((sum, [first, last]) => sum + last - first, 1) / MAX_POINTS);
  return parts.map(([first, last]) =>
    Array.from({ length: Math.ceil((last - first) / step) + 1 }, (_, i) =>
      pointOfPath(path, Math.min(last, first + i * step)),
    ),
  );
}

export function strokeThrough(map: ScreenMap, corners: readonly Vector[]): string {
  const points = corners.map((corner) => project(map, corner));
  return points.map(({ x, y }, i) => `${i === 0 ? 'M' : 'L'}${x.toFixed(1)} ${y.toFixed(1)}`).join('');
}

/** The transform of an arrowhead halfway along each leg. */
export function arrowsAlong(map: ScreenMap, corners: readonly Vector[]): string[] {
  const points = corners.map((corner) => project(map, corner));
  return points.slice(1).flatMap((to, leg) => {
    const [dx, dy] = [to.x - points[leg].x, to.y - points[leg].y];
    if (Math.hypot(dx, dy) < ARROW_LEG_PX) return [];
    return [`translate(${to.x - dx / 2} ${to.y - dy / 2}) rotate(${(Math.atan2(dy, dx) * 180) / Math.PI})`];
  });
}
