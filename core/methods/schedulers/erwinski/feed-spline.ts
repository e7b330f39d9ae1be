// The feed as a cubic B-spline, fitted to S-curves (Erwinski and Ustaszewski, section 3.2).
//
// The paper's spline runs over the curve's parameter, in which a start from rest is a cube root: a spline that starts at 0
// never gets under way. This one's parameter is the "tick", the time at which the S-curves pass a place.
// Invariant: the first and the last two control points are 0 and the rest positive, so the motion is from rest to rest.
import { findInterval } from '../../../geometry/polyline.ts';
import { advance, type AxisState } from '../../../planner/s-curve.ts';
import { integral } from '../../nurbs/arc-length.ts';
import { BandedSystem } from '../../nurbs/banded.ts';
import { basisAt, clampedKnots } from '../../nurbs/basis.ts';
import { secondsOf, type Phase } from '../../s-curves.ts';
import type { Setting } from '../../setting.ts';
import type { Timing } from '../karasek/axes.ts';
import { timeAt, type Segment } from '../karasek/segments.ts';

export const DEGREE = 3;
export const RESTING_CONTROLS = 2;
/** The paper's ten for each segment, where the cruise does not crowd them out of the ramps. */
const SPANS_IN_RAMP = 5;
/** A cruise has a span for this many checks, which crowd into bends. */
const CHECKS_IN_SPAN = 12;
const MIN_SPAN_PERIODS = 3;
const FIT_SAMPLES = [1 / 6, 1 / 2, 5 / 6];
/** No control point starts below this share of the S-curves' speed beside it. */
const MIN_FIT_SHARE = 0.3;
const TIME_ERROR = 1e-14;
const MAX_NEWTON_STEPS = 20;

/** The S-curves, by their ticks. */
export class Start {
  /** At which each phase starts, and the last ends. */
  readonly ticks = [0];
  readonly seconds: number;
  private readonly phases: readonly Phase[];
  private readonly lengths: readonly number[];

  constructor(segments: readonly Segment[]) {
    this.phases = segments.flatMap(({ phases }) => phases);
    this.phases.forEach(({ duration }, i) => this.ticks.push(this.ticks[i] + duration));
    this.seconds = this.ticks[this.phases.length];
    this.lengths = [...this.phases.map(({ position }) => position), Infinity];
  }

  stateAt(tick: number): AxisState {
    const i = findInterval(this.ticks, tick);
    return advance(this.phases[i], this.phases[i].jerk, tick - this.ticks[i]);
  }

  tickAt(length: number): number {
    const i = findInterval(this.lengths, length);
    return this.ticks[i] + timeAt(this.phases[i], length);
  }
}

export interface FeedSpline {
  readonly knots: readonly number[];
  /** mm/s. */
  readonly controls: Float64Array;
}

function spansOf({ phases, first, last }: Segment, least: number): number[] {
  const even = (seconds: number, count: number): number[] => new Array<number>(count).fill(seconds / count);
  const seconds = secondsOf(phases);
  if (seconds < least) return [seconds];
  const cruise = phases.findIndex(({ acceleration, jerk }) => acceleration === 0 && jerk === 0);
  const cruising = cruise < 0 ? 0 : phases[cruise].duration;
  if (cruising < seconds / 2) return even(seconds, 2 * SPANS_IN_RAMP);
  const [up, down] = [phases.slice(0, cruise), phases.slice(cruise + 1)].map(secondsOf);
  // One short span at each end of the cruise takes up the ramp's last jerk.
  const edge = Math.min(cruising / SPANS_IN_RAMP, Math.max(Math.max(up, down) / SPANS_IN_RAMP, least));
  const middle = cruising - 2 * edge;
  const count = Math.max(1, Math.min(Math.floor(middle / edge), Math.ceil((last - first) / CHECKS_IN_SPAN)));
  const ramp = (ramping: number): number[] => even(ramping, Math.ceil(ramping / edge - 0.5) || 1);
  return [...ramp(up), edge, ...even(middle, count), edge, ...ramp(down)];
}

function knotsOf(segments: readonly Segment[], seconds: number, setting: Setting): number[] {
  const jerkSeconds = Math.min(setting.tangentialAcceleration / setting.tangentialJerk, seconds / 4);
  const least = Math.max(MIN_SPAN_PERIODS * setting.period, jerkSeconds / SPANS_IN_RAMP);
  const inner: number[] = [];
  let tick = 0;
  for (const span of segments.flatMap((segment) => spansOf(segment, least))) {
    tick += span;
    if (tick - (inner.at(-1) ?? 0) >= least && seconds - tick >= least) inner.push(tick);
  }
  return clampedKnots(DEGREE, 0, inner, seconds);
}

/** Least squares on the error as a share of the speed, so that a deep dip keeps its depth. It is one fit, so as to be smooth. */
export function fitFeed(segments: readonly Segment[], start: Start, setting: Setting): FeedSpline {
  const knots = knotsOf(segments, start.seconds, setting);
  const count = knots.length - DEGREE - 1;
  const system = new BandedSystem(count, DEGREE);
  for (let span = DEGREE; span < count; span++) {
    const width = knots[span + 1] - knots[span];
    for (const share of FIT_SAMPLES) {
      const tick = knots[span] + share * width;
      const { first, values } = basisAt(knots, DEGREE, tick);
      const { velocity } = start.stateAt(tick);
      system.addWish(
        values.map((_, i) => first + i),
        values,
        [velocity, 0, 0],
        1 / velocity,
      );
    }
  }
  const isResting = (i: number): boolean => i < RESTING_CONTROLS || i >= count - RESTING_CONTROLS;
  for (let i = 0; i < count; i++) if (isResting(i)) system.pin(i, [0, 0, 0]);
  const controls = Float64Array.from(system.solve(), ([speed], i) =>
    isResting(i) ? 0 : Math.min(setting.topFeed, Math.max(speed, MIN_FIT_SHARE * start.stateAt(knots[i + 2]).velocity)),
  );
  return { knots, controls };
}

/** The control points' factors in the feed at a tick, then in its first and its second derivative by length. */
export function factorsAt(knots: readonly number[], start: Start, tick: number): { first: number; factors: number[] } {
  const [{ first, values }, rises, bends] = [0, 1, 2].map((order) => basisAt(knots, DEGREE, tick, order));
  const { velocity, acceleration } = start.stateAt(tick);
  const slopes = rises.values.map((rise) => rise / velocity);
  const curves = bends.values.map((bend, i) => (bend - slopes[i] * acceleration) / velocity ** 2);
  return { first, factors: [...values, ...slopes, ...curves] };
}

/** A tick takes as much longer as the feed is lower. Between two stations both are polynomials, and one Gauss rule will do. */
export function timingOfFeed({ knots, controls }: FeedSpline, start: Start): Timing {
  const pace = (tick: number): number => {
    const { first, values } = basisAt(knots, DEGREE, tick);
    return start.stateAt(tick).velocity / values.reduce((feed, value, i) => feed + value * controls[first + i], 0);
  };
  const stations = [...new Set([...knots, ...start.ticks])].sort((a, b) => a - b);
  const times = [0];
  for (let i = 1; i < stations.length; i++) times.push(times[i - 1] + integral(pace, stations[i - 1], stations[i]));

  const lengthAt = (time: number): number => {
    const i = findInterval(times, time);
    const [from, to] = [stations[i], stations[i + 1]];
    let tick = from + ((to - from) * (time - times[i])) / (times[i + 1] - times[i]);
    for (let step = 0; step < MAX_NEWTON_STEPS && tick > from && tick < to; step++) {
      const excess = integral(pace, from, tick) - (time - times[i]);
      const next = tick - excess / pace(tick);
      tick = next > from && next < to ? next : (tick + (excess > 0 ? from : to)) / 2;
      if (excess ** 2 < TIME_ERROR * (to - from)) break;
    }
    return start.stateAt(tick).position;
  };
  return { seconds: times[stations.length - 1], reader: () => lengthAt };
}
