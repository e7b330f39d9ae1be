// Plans a program a few seconds at a time. Every window ends at rest, so it is safe to run whole; the next one takes over
// before its final braking.
import { endOf, findInterval, keyVertices, startOf } from '../geometry/polyline.ts';
import { joinPaths, slicePath, type ToolPath } from '../geometry/tool-path.ts';
import { kinematicsOf } from '../machine/kinematics/index.ts';
import type { Profile } from '../machine/profile.ts';
import { chooseExtent, reach, type Extent } from './extent.ts';
import { chooseHandover } from './handover.ts';
import { SLOWING_ATTEMPTS, slowingTime } from './hold.ts';
import { EFFORTS, type Effort } from './optimiser/effort.ts';
import { optimise } from './optimiser/optimise.ts';
import { optimiseWithSecondOpinion } from './optimiser/second-opinion.ts';
import { sketch, type Sketch } from './optimiser/sketch.ts';
import type { Overrides, Route } from './route.ts';
import { planSimply } from './simple.ts';
import { canCutAt, MIN_PLANNED_LENGTH, placeAt, replaceFromSpan, stretchFromSpan } from './stretch.ts';
import { knotTimes, spanCount } from './trajectory.ts';
import type { Stretch } from './verifier/path.ts';

/** About how many spans a window keeps; fewer where the machine is waiting for it. */
const WINDOW_SPANS = 250;
const QUICK_WINDOW_SPANS = 150;
/** A path that strays less than this share of the tolerance from one line is that line. */
const STRAIGHTNESS_SHARE = 0.01;

export interface WindowRequest {
  /** A distance along the path at which the tool is at rest, or the motion to take over from. */
  readonly from: number | Stretch;
  /** The leg ends when this many of the program's moves are done. */
  readonly endMove: number;
  readonly overrides: Overrides;
  /** It is needed at once, so it is kept short. */
  readonly urgent: boolean;
}

export interface PlannedWindow {
  readonly stretch: Stretch;
  /** The next window takes over after this many spans. */
  readonly keptSpans: number;
  /**
   * The optimiser failed. From rest, the motion is then the simple planner's; otherwise it is the motion that was under
   * way, which comes to rest where the simple planner could start.
   */
  readonly fallback: boolean;
  /** Its planner, a published method, cannot take over from motion. Other overrides must begin with a stop. */
  readonly onlyFromRest?: true;
}

/** Where the next window starts, and how long after this one's start. */
export function handoverOf({ stretch, keptSpans }: PlannedWindow): { from: WindowRequest['from']; time: number } {
  const isWhole = keptSpans === spanCount(stretch.trajectory);
  return {
    from: isWhole ? endOf(stretch.path) : stretchFromSpan(stretch, keptSpans),
    time: knotTimes(stretch.trajectory)[keptSpans],
  };
}

/** No window starts at rest where the leg is `finished`, the single block is `stepped`, or a rapid at 0 % has `blocked` it. */
type Bar = 'finished' | 'stepped' | 'blocked';

export type WindowAnswer = PlannedWindow | Bar;

export function planWindow(route: Route, request: WindowRequest): WindowAnswer {
  const { from } = request;
  if (typeof from !== 'number') return planUnderWay(route, request, from);
  return barAtRest(route, request, from) ?? planFromRest(route, request, from);
}

export function barAtRest(route: Route, { endMove, overrides }: WindowRequest, from: number): Bar | undefined {
  if (route.hasFinished(endMove, from)) return 'finished';
  const isBarredBy = (bar: Overrides): boolean => route.firstBarred(from, from + MIN_PLANNED_LENGTH, bar) < Infinity;
  if (isBarredBy(overrides)) return isBarredBy({ ...overrides, rapid: 1 }) ? 'stepped' : 'blocked';
  return undefined;
}

function planFromRest(route: Route, { overrides, urgent }: WindowRequest, start: number): PlannedWindow {
  const { profile } = route;
  for (let attempt = 0; ; attempt++) {
    const effort = EFFORTS[attempt];
    const sketchTo = (end: number): Sketch =>
      sketch({ profile, path: route.slice(start, end, overrides), underWay: undefined, effort });
    const extent = chooseExtent(start, QUICK_WINDOW_SPANS / effort.density ** 2, sketchTo, (wanted) =>
      reach(route, overrides, start, start, wanted),
    );
    const { path } = extent.sketched;
    if (extent.mustStop && isPlainLine(path, profile)) return keepWhole(planSimply(path, profile), false);
    const window = solveWindow(extent, urgent);
    if (window) return window;
    if (attempt === EFFORTS.length - 1) return keepWhole(planSimply(path, profile), true);
  }
}

function planUnderWay(route: Route, request: WindowRequest, underWay: Stretch): PlannedWindow {
  const { path } = underWay;
  const share = feedShare(path, route.slice(startOf(path), endOf(path), request.overrides));
  const window = share < 1 ? slowDown(route, request, underWay, share) : carryOn(route, request, underWay);
  return window ?? keepWhole(underWay, true);
}

/** Motion that uses all of its limits and its tolerance can leave no room to take over; a few spans on, it mostly does. */
function carryOn(route: Route, request: WindowRequest, underWay: Stretch): PlannedWindow | undefined {
  for (const effort of EFFORTS) {
    for (const delaySpans of [0, effort.delaySpans]) {
      if (delaySpans > 0 && !canCutAt(underWay, delaySpans)) continue;
      const later = stretchFromSpan(underWay, delaySpans);
      const window = takeOver(route, request, later, startOf(later.path), effort);
      if (window === undefined) continue;
      const stretch = replaceFromSpan(underWay, delaySpans, window.stretch);
      return { ...window, stretch, keptSpans: delaySpans + window.keptSpans };
    }
  }
  return undefined;
}

/** A lowered feed cannot hold at once: the old feeds stay in force until the tool could have slowed to `share`. */
function slowDown(route: Route, request: WindowRequest, underWay: Stretch, share: number): PlannedWindow | undefined {
  for (let attempt = 0; attempt < SLOWING_ATTEMPTS; attempt++) {
    const slowed = placeAt(underWay, slowingTime(underWay, route.profile, share, attempt)).distance;
    const window = takeOver(route, request, underWay, slowed, EFFORTS[0]);
    if (window) return window;
  }
  return undefined;
}

/** The request's overrides apply from the distance `changed` on. */
function takeOver(
  route: Route,
  { overrides, urgent }: WindowRequest,
  underWay: Stretch,
  changed: number,
  effort: Effort,
): PlannedWindow | undefined {
  const start = startOf(underWay.path);
  const pathTo = (end: number): ToolPath => {
    if (changed - start < MIN_PLANNED_LENGTH) return route.slice(start, end, overrides);
    if (end - changed < MIN_PLANNED_LENGTH) return slicePath(underWay.path, start, end);
    return joinPaths(slicePath(underWay.path, start, changed), route.slice(changed, end, overrides));
  };
  const leastEnd = urgent ? 2 * changed - start : endOf(underWay.path);
  const extent = chooseExtent(
    start,
    (urgent ? QUICK_WINDOW_SPANS : WINDOW_SPANS) / effort.density ** 2,
    (end) => sketch({ profile: route.profile, path: pathTo(end), underWay, effort }),
    (wanted) => reach(route, overrides, start, changed, Math.max(wanted, leastEnd)),
  );
  return solveWindow(extent, urgent);
}

function solveWindow({ sketched, mustStop }: Extent, urgent: boolean): PlannedWindow | undefined {
  const stretch = urgent ? optimise(sketched) : optimiseWithSecondOpinion(sketched);
  if (stretch === undefined) return undefined;
  if (mustStop) return keepWhole(stretch, false);
  return {
    stretch,
    keptSpans: chooseHandover(stretch, sketched.brakingPlace, sketched.profile),
    fallback: false,
  };
}

export function keepWhole(stretch: Stretch, fallback: boolean): PlannedWindow {
  return { stretch, keptSpans: spanCount(stretch.trajectory), fallback };
}

/** On a lone straight line the simple planner's S-curve is the optimum. */
function isPlainLine(path: ToolPath, profile: Profile): boolean {
  return (
    kinematicsOf(profile).linear &&
    profile.joints.every((joint) => joint.drive === undefined) &&
    path.feeds.every((feed) => feed === path.feeds[0]) &&
    keyVertices(path, STRAIGHTNESS_SHARE * path.tolerances[0]).length === 2
  );
}

/** The least ratio of the wanted feed to the old one along the same path, up to 1. */
function feedShare(old: ToolPath, wanted: ToolPath): number {
  return old.feeds.reduce((least, feed, piece) => {
    const middle = (old.distances[piece] + old.distances[piece + 1]) / 2;
    const ratio = wanted.feeds[findInterval(wanted.distances, middle)] / feed;
    // Two rapids give NaN, which is no reason to slow.
    return ratio < least ? ratio : least;
  }, 1);
}
