// Heng (2008), sections 4.4 and 5.3.2: a feed for each segment in turn, as high as the one before allows. Where a segment
// has none, it takes a steady feed, and the segments before it are planned again backwards until the two plans meet. The
// look-ahead buffer is the whole track.
//
// Invariant: a feed is accepted only once every segment whose motion it changes has been found compatible and to hold.
import { MethodRefusal } from '../../stages.ts';
import type { AxisLimits } from '../../s-curves.ts';
import { cruiseLength, type Passage } from './transitions.ts';

/** The thesis scans 150 mm/s in steps of 10, and bisects to 1. These are the same shares of the feed at hand. */
const SCAN_SHARE = 10 / 150;
const SEARCH_SHARE = 1 / 150;
/** For the compatible range, which costs little to find. */
const RANGE_SHARE = 1e-4;
/** mm/s. The search gives up below this. */
const MIN_FEED = 1e-7;
/** A lower feed can break a limit that a higher one held. The thesis lets that pass; here the next feed is cut to this share. */
const RETREAT_SHARE = 0.9;

/** Whether a segment's motion holds whatever is asked of it beyond compatibility. */
export type Constraint = (passage: Passage, segment: number) => boolean;

type Test = (feed: number) => boolean;

/** Figure 4-6: the feed nearest to `bad` that passes, given that `good` does. */
export function bisect(good: number, bad: number, share: number, passes: Test): number {
  if (passes(bad)) return bad;
  while (Math.abs(bad - good) > share * Math.max(good, bad) && Math.max(good, bad) > MIN_FEED) {
    const middle = (good + bad) / 2;
    if (passes(middle)) good = middle;
    else bad = middle;
  }
  return good;
}

/** Some segments in a row, from `first` on, and the feeds of those and of one more on each side. */
type Window = (feed: number) => { first: number; feeds: number[] };

class Modulator {
  readonly feeds: number[];
  private readonly ends: readonly number[];
  private readonly desired: number[];
  private readonly limits: AxisLimits;
  private readonly constraint: Constraint;

  constructor(ends: readonly number[], desired: readonly number[], limits: AxisLimits, constraint: Constraint) {
    this.ends = ends;
    this.desired = [...desired];
    this.feeds = desired.map(() => 0);
    this.limits = limits;
    this.constraint = constraint;
    for (let k = 0; k < desired.length;) k = this.planForwards(k) ? k + 1 : this.planBackwards(k);
  }

  /** Beyond the ends, the tool is at rest. */
  private feedOf(k: number): number {
    return this.feeds[k] ?? 0;
  }

  /** The next segment is free, and follows this one, unless it is meant to be slower. */
  private following(k: number, feed: number): number {
    return Math.min(feed, this.desired[k + 1] ?? 0);
  }

  private passes({ first, feeds }: ReturnType<Window>, isConstrained: boolean): boolean {
    const passages = feeds.slice(2).flatMap((after, i) => {
      const [from, to] = [this.ends[first + i], this.ends[first + i + 1]];
      const isOnTrack = first + i >= 0 && first + i < this.feeds.length;
      return isOnTrack ? [[{ from, to, before: feeds[i], feed: feeds[i + 1], after }, first + i] as const] : [];
    });
    return (
      passages.every(([passage]) => cruiseLength(passage, this.limits) >= 0) &&
      (!isConstrained || passages.every(([passage, segment]) => this.constraint(passage, segment)))
    );
  }

  /** The highest feed up to `ceiling` that passes, or 0. The search starts from `steady`, a neighbour's feed, or from rest. */
  private search(window: Window, steady: number, ceiling: number): number {
    const isCompatible: Test = (feed) => this.passes(window(feed), false);
    const isFeasible: Test = (feed) => this.passes(window(feed), true);
    steady = Math.min(steady, ceiling);
    const isSteadyCompatible = steady === 0 || isCompatible(steady);
    const high = isSteadyCompatible ? bisect(steady, ceiling, RANGE_SHARE, isCompatible) : steady;
    if (high === 0) return 0;
    if (steady === 0 || isFeasible(steady)) return bisect(steady, high, SEARCH_SHARE, isFeasible);
    // Equation 5.22.
    const lowest = SEARCH_SHARE * steady;
    const low = isSteadyCompatible ? bisect(steady, lowest, RANGE_SHARE, isCompatible) : lowest;
    const count = Math.max(1, Math.round((high - low) / (SCAN_SHARE * high)));
    const stride = (high - low) / count;
    for (let i = 0; i <= count; i++) {
      const feed = i === count ? low : high - i * stride;
      if (isFeasible(feed)) return bisect(feed, Math.min(high, feed + stride), SEARCH_SHARE, isFeasible);
    }
    return 0;
  }

  private planForwards(k: number): boolean {
    const [earlier, before] = [this.feedOf(k - 2), this.feedOf(k - 1)];
    const window: Window = (feed) => ({ first: k - 1, feeds: [earlier, before, feed, this.following(k, feed)] });
    this.feeds[k] = this.search(window, before, this.desired[k]);
    return this.feeds[k] > 0;
  }

  /** Returns the segment to go on from. */
  private planBackwards(stuck: number): number {
    const { feeds, desired } = this;
    const alone: Window = (feed) => ({ first: stuck, feeds: [feed, feed, this.following(stuck, feed)] });
    feeds[stuck] = stuck === 0 ? 0 : this.search(alone, 0, Math.min(feeds[stuck - 1], desired[stuck]));
    if (feeds[stuck] === 0) throw new MethodRefusal('no feed along this curve holds the limits');

    for (let k = stuck - 1; ; k--) {
      const [earlier, before, after] = [this.feedOf(k - 2), this.feedOf(k - 1), feeds[k + 1]];
      const later = k + 1 === stuck ? this.following(stuck, after) : feeds[k + 2];
      const meeting = this.search(
        (feed) => ({ first: k - 1, feeds: [earlier, before, feed, after, later] }),
        after,
        desired[k],
      );
      if (meeting > 0) {
        feeds[k] = meeting;
        return stuck + 1;
      }
      const free: Window = (feed) => ({ first: k, feeds: [feed, feed, after, later] });
      const feed = before >= after ? this.search(free, after, Math.min(before, desired[k])) : 0;
      if (feed === 0) {
        desired[k + 1] = RETREAT_SHARE * after;
        return k;
      }
      feeds[k] = feed;
    }
  }
}

/** `ends` are the lengths at which the segments meet, from 0 to the track's. No feed is above the `desired` one. */
export function modulate(
  ends: readonly number[],
  desired: readonly number[],
  limits: AxisLimits,
  constraint: Constraint = () => true,
): Passage[] {
  const { feeds } = new Modulator(ends, desired, limits, constraint);
  return feeds.map((feed, k) => ({
    from: ends[k],
    to: ends[k + 1],
    before: feeds[k - 1] ?? 0,
    feed,
    after: feeds[k + 1] ?? 0,
  }));
}
