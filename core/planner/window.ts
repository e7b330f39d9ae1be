// Plans a program a few seconds at a time. Every window ends at rest, so it is safe to run whole; the next one takes over
// before its final braking.
import { endOf, findInterval, keyVertices, lookUp, startOf } from '../geometry/polyline.ts';
import { joinPaths, slicePath, type ToolPath } from '../geometry/tool-path.ts';
import { kinematicsOf } from '../machine/kinematics/index.ts';
import type { Profile } from '../machine/profile.ts';
import { SLOWING_ATTEMPTS, slowingTime } from './hold.ts';
import { sketch, type Sketch } from './optimiser/layout.ts';
import { optimise } from './optimiser/optimise.ts';
import type { Route } from './route.ts';
import { planSimply } from './simple.ts';
import { placeAt, stretchFromSpan } from './stretch.ts';
import { knotTimes, spanCount, jointIndex } from './trajectory.ts';
import type { Stretch } from './verifier/path.ts';

export const W = { spans: 500, first: 150, settle: 6, search: 20 };
const MAX_PIECES = 20_000;
const DENSITIES = [1, 1.6, 2.6];

export interface WindowRequest {
  /** A distance along the path at which the tool is at rest, or the motion to take over from. */
  readonly from: number | Stretch;
  /** The leg ends when this many of the program's moves are done. */
  readonly endMove: number;
  /** The feed override: 1 is the programmed feed. Above zero. */
  readonly feedScale: number;
  /** It is needed at once, so it is kept short. */
  readonly urgent: boolean;
}

export interface PlannedWindow {
  readonly stretch: Stretch;
  /** The next window takes over after this many spans. */
  readonly keptSpans: number;
  /** The optimiser failed here, and the motion is slower than it need be. */
  readonly fallback: boolean;
}

/** Where the next window starts, and how long after this one's start. */
export function handoverOf({ stretch, keptSpans }: PlannedWindow): { from: WindowRequest['from']; time: number } {
  const isWhole = keptSpans === spanCount(stretch.trajectory);
  return {
    from: isWhole ? endOf(stretch.path) : stretchFromSpan(stretch, keptSpans),
    time: knotTimes(stretch.trajectory)[keptSpans],
  };
}

function keepWhole(stretch: Stretch, fallback: boolean): PlannedWindow {
  return { stretch, keptSpans: spanCount(stretch.trajectory), fallback };
}

/** On a lone straight line the simple planner's S-curve is the optimum. */
function isPlainLine(path: ToolPath, profile: Profile): boolean {
  return (
    kinematicsOf(profile).linear &&
    profile.joints.every((joint) => joint.drive === undefined) &&
    path.feeds.every((feed) => feed === path.feeds[0]) &&
    keyVertices(path, 0.01 * path.tolerances[0]).length === 2
  );
}

class WindowPlanner {
  private readonly route: Route;
  private readonly request: WindowRequest;
  private readonly underWay: Stretch | undefined;
  private readonly start: number;

  constructor(route: Route, request: WindowRequest) {
    this.route = route;
    this.request = request;
    this.underWay = typeof request.from === 'number' ? undefined : request.from;
    this.start = typeof request.from === 'number' ? request.from : startOf(request.from.path);
  }

  plan(): PlannedWindow | undefined {
    const { underWay, route, request } = this;
    if (underWay === undefined && route.hasFinished(request.endMove, this.start)) return undefined;
    const spans = underWay && !request.urgent ? W.spans : W.first;
    const share = this.feedShare();
    let sketched: Sketch | undefined;
    for (const [attempt, density] of (share < 1 ? Array(SLOWING_ATTEMPTS).fill(1) : DENSITIES).entries()) {
      const oldFeedsEnd =
        underWay && share < 1
          ? placeAt(underWay, slowingTime(underWay, route.profile, share, attempt)).distance
          : this.start;
      const chosen = this.chooseExtent(spans / density ** 2, oldFeedsEnd);
      sketched = chosen.sketched;
      if (!underWay && chosen.mustStop && isPlainLine(sketched.path, route.profile)) {
        return keepWhole(planSimply(sketched.path, route.profile), false);
      }
      const stretch = optimise(sketched, density);
      if (stretch === undefined) continue;
      return chosen.mustStop
        ? keepWhole(stretch, false)
        : { stretch, keptSpans: chooseHandover(stretch, sketched), fallback: false };
    }
    // The motion under way already ends at rest, and the simple planner can start from there.
    return keepWhole(underWay ?? planSimply(sketched!.path, route.profile), true);
  }

  /** The least ratio of the wanted feed to the feed of the motion under way, up to 1. */
  private feedShare(): number {
    if (this.underWay === undefined) return 1;
    const old = this.underWay.path;
    const wanted = this.route.slice(startOf(old), endOf(old));
    return old.feeds.reduce((least, feed, piece) => {
      const middle = (old.distances[piece] + old.distances[piece + 1]) / 2;
      const ratio = (this.request.feedScale * wanted.feeds[findInterval(wanted.distances, middle)]) / feed;
      return ratio < least ? ratio : least;
    }, 1);
  }

  /** A lowered feed cannot hold at once: the old feeds stay in force as far as `oldFeedsEnd`. */
  private pathTo(end: number, oldFeedsEnd: number): ToolPath {
    const { underWay, route, start } = this;
    const old =
      underWay && oldFeedsEnd > start + 1e-6 ? slicePath(underWay.path, start, Math.min(end, oldFeedsEnd)) : undefined;
    if (old && oldFeedsEnd > end - 1e-6) return slicePath(underWay!.path, start, end);
    const programmed = route.slice(old ? oldFeedsEnd : start, end);
    const path = { ...programmed, feeds: programmed.feeds.map((feed) => feed * this.request.feedScale) };
    return old ? joinPaths(old, path) : path;
  }

  /** Looks ever further ahead until about `spans` spans lie before the braking, or the tool must stop anyway. */
  private chooseExtent(spans: number, oldFeedsEnd: number): { sketched: Sketch; mustStop: boolean } {
    const { route, underWay, start } = this;
    const { profile } = route;
    const least = underWay ? endOf(underWay.path) : start;
    const sketchTo = (wanted: number): { sketched: Sketch; mustStop: boolean } => {
      const { distance, mustStop } = route.reach(
        start,
        Math.max(wanted, this.request.urgent ? oldFeedsEnd : least),
        MAX_PIECES,
      );
      return { sketched: sketch({ profile, path: this.pathTo(distance, oldFeedsEnd), underWay }), mustStop };
    };
    let length = Math.max(50, 2 * (oldFeedsEnd - start));
    for (;;) {
      const chosen = sketchTo(start + length);
      const { guess, path } = chosen.sketched;
      const total = guess.spanCounts[guess.spanCounts.length - 1];
      const braking = total - lookUp(guess.distances, guess.spanCounts, guess.brakingPlace);
      const wanted = spans + 2 * braking;
      if (total > 1.5 * wanted) return sketchTo(lookUp(guess.spanCounts, guess.distances, wanted));
      if (chosen.mustStop || total > 0.75 * wanted || endOf(path) < start + length) return chosen;
      length *= Math.min(10, wanted / total + 0.3);
    }
  }
}

/** A knot before the braking has any influence, and among the last of those the one where the jerk is lowest. */
function chooseHandover({ trajectory, distances }: Stretch, { guess, profile }: Sketch): number {
  const knots = knotTimes(trajectory);
  const rampTime = Math.max(...profile.joints.map((joint) => joint.maxAcceleration / joint.maxJerk));
  const braking = findInterval(distances, guess.brakingPlace);
  const latest = findInterval(knots, knots[braking] - rampTime) - W.settle;
  if (latest < 4) return spanCount(trajectory);
  let calmest = latest;
  let leastUse = Infinity;
  for (let knot = latest; knot > Math.max(latest - W.search, latest / 2); knot--) {
    let use = 0;
    for (let span = knot; span < knot + 3; span++) {
      for (let joint = 0; joint < 3; joint++) {
        const i = jointIndex(span, joint);
        const { maxAcceleration, maxJerk } = profile.joints[joint];
        use = Math.max(use, Math.abs(trajectory[i + 2]) / maxAcceleration, Math.abs(trajectory[i + 3]) / maxJerk);
      }
    }
    if (use < leastUse - 0.1) [calmest, leastUse] = [knot, use];
  }
  return calmest;
}

/** Undefined where nothing is left of the leg. */
export function planWindow(route: Route, request: WindowRequest): PlannedWindow | undefined {
  return new WindowPlanner(route, request).plan();
}
