// How far along the path a window reaches.
import { endOf } from '../geometry/polyline.ts';
import { distanceAfter, type Sketch } from './optimiser/sketch.ts';
import type { Overrides, Reach, Route } from './route.ts';

const MAX_PIECES = 20_000;
/** How far, in mm, a window first looks ahead. */
const FIRST_LOOK = 50;

/** The tool stops before the first move that the overrides bar, or as soon after `earliestStop` as it can. */
export function reach(route: Route, overrides: Overrides, start: number, earliestStop: number, wanted: number): Reach {
  const open = route.reach(start, wanted, MAX_PIECES);
  const barred = Math.max(earliestStop, route.firstBarred(start, open.distance, overrides));
  return barred <= open.distance ? { distance: barred, mustStop: true } : open;
}

export interface Extent {
  readonly sketched: Sketch;
  /** It ends where the program needs the tool at rest. */
  readonly mustStop: boolean;
}

/** Looks ever further ahead, until about `spans` spans lie well before the braking or the tool must stop anyway. */
export function chooseExtent(
  start: number,
  spans: number,
  sketchTo: (end: number) => Sketch,
  reachTo: (wanted: number) => Reach,
): Extent {
  const extentTo = (wanted: number): Extent => {
    const { distance, mustStop } = reachTo(wanted);
    return { sketched: sketchTo(distance), mustStop };
  };
  for (let length = FIRST_LOOK; ;) {
    const extent = extentTo(start + length);
    const { spans: total, brakingSpans, path } = extent.sketched;
    const wanted = spans + 2 * brakingSpans;
    if (total > 1.5 * wanted) return extentTo(distanceAfter(extent.sketched, wanted));
    if (extent.mustStop || total > 0.75 * wanted || endOf(path) < start + length) return extent;
    length *= Math.min(10, wanted / total + 0.3);
  }
}
