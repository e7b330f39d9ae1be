// A method's toolpath, seen along one axis and fitted to a rectangle of pixels.
import type { Traces } from '../../../core/methods/compare/traces.ts';
import type { Size } from '../../common/listen.ts';

export const VIEWS = { Top: ['x', 'y'], Front: ['x', 'z'], Side: ['y', 'z'] } as const;
export type View = keyof typeof VIEWS;

const MARGIN_PX = 14;

type Path = Pick<Traces, 'x' | 'y' | 'z'>;
export type Projection = (path: Path, row: number) => readonly [x: number, y: number];

export function projectionOf(fitted: Path, view: View, { width, height }: Size): Projection {
  const [across, up] = VIEWS[view];
  const [x, y] = [fitted[across], fitted[up]].map((values) => {
    const [low, high] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
    return { middle: (low + high) / 2, size: high - low };
  });
  const fit = Math.min((width - 2 * MARGIN_PX) / x.size, (height - 2 * MARGIN_PX) / y.size);
  // A plunge is a point from the top.
  const scale = Number.isFinite(fit) ? fit : 1;
  return (path, row) => [
    width / 2 + scale * (path[across][row] - x.middle),
    height / 2 - scale * (path[up][row] - y.middle),
  ];
}

export function nearestRow(path: Path, project: Projection, x: number, y: number): number {
  let [nearest, least] = [0, Infinity];
  for (let row = 0; row < path.x.length; row++) {
    const [atX, atY] = project(path, row);
    const gap = (atX - x) ** 2 + (atY - y) ** 2;
    if (gap < least) [nearest, least] = [row, gap];
  }
  return nearest;
}

/** From one row to another, leaving out points within a pixel of the one before. */
export function outlineOf(path: Path, project: Projection, first: number, last: number): Path2D {
  const outline = new Path2D();
  let [lastX, lastY] = [Infinity, Infinity];
  for (let row = first; row <= last; row++) {
    const [x, y] = project(path, row);
    if (row < last && Math.abs(x - lastX) + Math.abs(y - lastY) < 1) continue;
    outline.lineTo(x, y);
    [lastX, lastY] = [x, y];
  }
  return outline;
}
