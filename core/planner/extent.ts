// How far along the path a window reaches.
import { endOf } from '../geometry/polyline.ts';
import { distanceAfter, type Sketch } from './optimiser/sketch.ts';
import type { Overrides, Reach, Route } from './route.ts';

const MAX_PIECES = 20_000;
/** How far, in mm, a window first looks ahead. */
const FIRST_LOOK = 50;
/** Of the spans wanted, a shortened window has at least this share before its braking. */
const MIN_KEPT_SHARE = 0.25;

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
    if (total > 1.5 * wanted) return shorten(extent.sketched, wanted, spans, extentTo);
    if (extent.mustStop || total > 0.75 * wanted || endOf(path) < start + length) return extent;
    length *= Math.min(10, wanted / total + 0.3);
  }
}

/**
 * Cuts a sketch that is too long after about `wanted` of its spans. A cut where the tool is fast needs a far longer braking
 * than the sketch's own end did, and could leave nothing to keep, so then it is made further on.
 */
function shorten(long: Sketch, wanted: number, spans: number, extentTo: (end: number) => Extent): Extent {
  // The next sketch ends this one.
  const ends: number[] = [];
  for (let count = wanted; count < long.spans; count *= 1.5) ends.push(distanceAfter(long, count));
  for (const end of ends) {
    const extent = extentTo(end);
    if (extent.mustStop || extent.sketched.spans - extent.sketched.brakingSpans >= MIN_KEPT_SHARE * spans)
      return extent;
  }
  return extentTo(endOf(long.path));
}
