// Du's sections 3.3 and 3.4: which of the seventeen profiles a block takes, with each phase a whole number of periods.
//
// Invariant: a ramp joins its two speeds exactly, within the limits. Equation 23 rounds to the nearest period, and
// equation 24 refits the jerk only of a phase that rounds to nothing, which leaves a jump in the feed after every other
// ramp. Here phases round up, and every ramp's jerk is refitted.
import { highestFitting, rampOf, wholePeriods, type AxisLimits } from '../../s-curves.ts';

/**
 * Figure 6: how the feed rises, whether it then cruises, and how it falls. A `brief` ramp is all jerk; a `full` one
 * holds its acceleration for a time. The paper numbers the long blocks 1 to 9, the short 10 to 13, the medium 14 to 17.
 */
export const CASES = [
  'long: no rise, no fall',
  'long: no rise, brief fall',
  'long: no rise, full fall',
  'long: brief rise, no fall',
  'long: brief rise, brief fall',
  'long: brief rise, full fall',
  'long: full rise, no fall',
  'long: full rise, brief fall',
  'long: full rise, full fall',
  'short: brief rise, no fall',
  'short: full rise, no fall',
  'short: no rise, brief fall',
  'short: no rise, full fall',
  'medium: brief rise, brief fall',
  'medium: brief rise, full fall',
  'medium: full rise, brief fall',
  'medium: full rise, full fall',
] as const;
export type Case = (typeof CASES)[number];

export interface Block {
  readonly length: number;
  /** The speeds at its ends. */
  readonly from: number;
  readonly to: number;
}

export interface WholeRamp {
  readonly from: number;
  readonly to: number;
  /** At each end. */
  readonly jerkPeriods: number;
  readonly steadyPeriods: number;
  readonly length: number;
}

export interface BlockProfile {
  readonly case: Case;
  readonly rise: WholeRamp;
  readonly fall: WholeRamp;
  /** What the ramps leave of the block, in periods at the peak speed. It is not yet whole. */
  readonly cruisePeriods: number;
}

/** Equations 16 to 18, and 23. */
export function wholeRamp(from: number, to: number, limits: AxisLimits, period: number): WholeRamp {
  const { jerkSeconds, steadySeconds } = rampOf(from, to, limits);
  const periodsIn = (seconds: number): number => (from === to ? 0 : Math.max(1, wholePeriods(seconds, period)));
  const jerkPeriods = periodsIn(jerkSeconds);
  const steadyPeriods = periodsIn(jerkSeconds + steadySeconds) - jerkPeriods;
  return {
    from,
    to,
    jerkPeriods,
    steadyPeriods,
    length: ((from + to) / 2) * (2 * jerkPeriods + steadyPeriods) * period,
  };
}

/** The mm covered in each of its periods, by table 1 with the jerk of equation 24. */
export function rampSteps({ from, to, jerkPeriods, steadyPeriods }: WholeRamp, period: number): number[] {
  const count = 2 * jerkPeriods + steadyPeriods;
  const jerk = (to - from) / (jerkPeriods * (jerkPeriods + steadyPeriods));
  const meanGain = (i: number): number => (jerk * (3 * i * (i + 1) + 1)) / 6;
  return Array.from({ length: count }, (_, i) => {
    if (i < jerkPeriods) return period * (from + meanGain(i));
    if (i >= count - jerkPeriods) return period * (to - meanGain(count - 1 - i));
    return period * (from + jerk * jerkPeriods * (i + 0.5 - jerkPeriods / 2));
  });
}

function shapeOf({ jerkPeriods, steadyPeriods }: WholeRamp): 'no' | 'brief' | 'full' {
  if (jerkPeriods === 0) return 'no';
  return steadyPeriods === 0 ? 'brief' : 'full';
}

function caseOf(rise: WholeRamp, fall: WholeRamp, reachesFeed: boolean): Case {
  const [up, down] = [shapeOf(rise), shapeOf(fall)];
  if (reachesFeed) return `long: ${up} rise, ${down} fall`;
  // A block too short to leave its speed at all is a cruise at that speed.
  if (up === 'no') return down === 'no' ? 'long: no rise, no fall' : `short: no rise, ${down} fall`;
  return down === 'no' ? `short: ${up} rise, no fall` : `medium: ${up} rise, ${down} fall`;
}

/** Algorithms 3.1 to 3.3: a long block has room to reach the feed (equation 19), a short one only for a single ramp. */
export function profileOf({ length, from, to }: Block, limits: AxisLimits, period: number): BlockProfile {
  const roomAt = (peak: number): number =>
    length - wholeRamp(from, peak, limits, period).length - wholeRamp(peak, to, limits, period).length;
  const isLong = roomAt(limits.velocity) > 0;
  const peak = isLong
    ? limits.velocity
    : highestFitting(Math.max(from, to), limits.velocity, (top) => roomAt(top) >= 0);
  const [rise, fall] = [wholeRamp(from, peak, limits, period), wholeRamp(peak, to, limits, period)];
  const cruisePeriods = peak > 0 ? Math.max(0, roomAt(peak) / (peak * period)) : 0;
  return { case: caseOf(rise, fall, isLong), rise, fall, cruisePeriods };
}
