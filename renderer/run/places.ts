// Between the three ways to name a place in a job: its line, its distance along the path, and its time in the plan.
import { findInterval, lookUp } from '../../core/geometry/polyline.ts';
import type { Vector } from '../../core/geometry/vector.ts';
import { BINDING_LIMITS, type BindingLimit } from '../../core/service/protocol/binding-limits.ts';
import type { PathPoints, TimingPreview } from '../../core/service/protocol/messages.ts';

export function pointOfPath({ points }: PathPoints, point: number): Vector {
  return [points[3 * point], points[3 * point + 1], points[3 * point + 2]];
}

/** The last point that is no further along the path. */
export function lastPointWithin({ distances }: PathPoints, distance: number): number {
  const before = findInterval(distances, distance);
  return distances[before + 1] <= distance ? before + 1 : before;
}

export function pointAtDistance(path: PathPoints, distance: number): Vector {
  const piece = findInterval(path.distances, distance);
  if (piece + 1 >= path.distances.length) return pointOfPath(path, piece);
  const ends = path.distances.subarray(piece, piece + 2);
  const [from, to] = [pointOfPath(path, piece), pointOfPath(path, piece + 1)];
  const along = (axis: number): number => lookUp(ends, [from[axis], to[axis]], distance);
  return [along(0), along(1), along(2)];
}

/** A point between two pieces belongs to the one that ends there, so a wait shows the line that led to it. */
export function lineAtDistance({ distances, lines }: PathPoints, distance: number): number | undefined {
  const piece = findInterval(distances, distance);
  return lines[piece > 0 && distances[piece] >= distance ? piece : piece + 1];
}

/** The first and last point of each pass through a line, of which a loop makes many. None starts before `fromPoint`. */
export function passesOfLine({ lines }: PathPoints, line: number, most: number, fromPoint = 0): [number, number][] {
  const passes: [number, number][] = [];
  for (let first = lines.indexOf(line, fromPoint + 1); first > 0 && passes.length < most;) {
    let last = first;
    while (lines[last + 1] === line) last++;
    passes.push([first - 1, last]);
    first = lines.indexOf(line, last + 1);
  }
  return passes;
}

export interface Moment {
  readonly seconds: number;
  readonly distance: number;
  /** mm/s. The feed is NaN in a rapid or a wait. */
  readonly speed: number;
  readonly feed: number;
  readonly limit: BindingLimit;
}

export function momentAt({ times, distances, speeds, feeds, limits }: TimingPreview, seconds: number): Moment {
  const sample = findInterval(times, seconds);
  const limit = BINDING_LIMITS[limits[sample]];
  if (times.length < 2) return { seconds, distance: 0, speed: 0, feed: NaN, limit };
  const [distance, speed] = [lookUp(times, distances, seconds), lookUp(times, speeds, seconds)];
  return { seconds, distance: distance || 0, speed: speed || 0, feed: feeds[sample], limit };
}

export function secondsAtDistance({ times, distances }: TimingPreview, distance: number): number {
  return distance >= distances[distances.length - 1] ? times[times.length - 1] : lookUp(distances, times, distance);
}
