// Heng (2008), sections 4.2 and 4.3: each segment has one feed, and the S-curve between two feeds has its middle, in time,
// on their join. The ramps from rest and to rest lie wholly inside the first and the last segment.
import { advance } from '../../../planner/s-curve.ts';
import { rampLength, rampOf, rampPhases, type AxisLimits, type Phase } from '../../s-curves.ts';

/** A segment between two lengths along the track, at `feed`, with its neighbours' feeds; 0 beyond the track's ends. */
export interface Passage {
  readonly from: number;
  readonly to: number;
  readonly before: number;
  readonly feed: number;
  readonly after: number;
}

/** How much of a segment at `feed` the ramp to or from a neighbour takes: one side's terms of equation 4.23. */
function shareOfRamp(feed: number, other: number, limits: AxisLimits): number {
  if (other === 0) return rampLength(0, feed, limits);
  const { jerkSeconds, steadySeconds, peak } = rampOf(feed, other, limits);
  const gain = peak * (jerkSeconds ** 2 / 6 + (jerkSeconds * steadySeconds) / 4 + steadySeconds ** 2 / 8);
  return feed * (jerkSeconds + steadySeconds / 2) + Math.sign(other - feed) * gain;
}

/** The length left at the segment's own feed. Its feeds are compatible if that is not negative. */
export function cruiseLength({ from, to, before, feed, after }: Passage, limits: AxisLimits): number {
  return to - from - shareOfRamp(feed, before, limits) - shareOfRamp(feed, after, limits);
}

/** Equations 4.2 to 4.13. The feeds must be compatible. */
export function phasesOf(passage: Passage, limits: AxisLimits): Phase[] {
  const { from, before, feed, after } = passage;
  const phases = before === 0 ? rampPhases(from, 0, feed, limits) : [];
  let state = { position: from + (before === 0 ? rampLength(0, feed, limits) : 0), velocity: (before + feed) / 2 };
  const add = (duration: number, acceleration: number, jerk: number): void => {
    if (duration <= 0) return;
    const phase = { position: state.position, velocity: state.velocity, acceleration, jerk, duration };
    phases.push(phase);
    state = advance(phase, jerk, duration);
  };
  if (before > 0) {
    const { jerkSeconds, steadySeconds, peak } = rampOf(before, feed, limits);
    const sign = Math.sign(feed - before);
    add(steadySeconds / 2, sign * peak, 0);
    add(jerkSeconds, sign * peak, -sign * limits.jerk);
  }
  state = { position: state.position, velocity: feed };
  add(cruiseLength(passage, limits) / feed, 0, 0);
  if (after === 0) return [...phases, ...rampPhases(state.position, feed, 0, limits)];
  const { jerkSeconds, steadySeconds, peak } = rampOf(feed, after, limits);
  const sign = Math.sign(after - feed);
  add(jerkSeconds, 0, sign * limits.jerk);
  add(steadySeconds / 2, sign * peak, 0);
  return phases;
}
