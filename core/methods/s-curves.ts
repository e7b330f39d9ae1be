// Speed along a path as S-curves, each of which starts and ends without acceleration. An infinite jerk gives trapezoids.
import { advance, type AxisLimits, type Phase } from '../planner/s-curve.ts';
import type { Setting } from './setting.ts';
import type { Steps } from './stages.ts';

export type { AxisLimits, Phase };

/** Enough halvings to reach the last bit of a speed. */
const BISECTIONS = 60;
/** Keeps a duration of a whole number of periods from rounding up to one more. */
const PERIOD_SLACK = 1e-9;

export function tangentialLimits({ feed, tangentialAcceleration, tangentialJerk }: Setting): AxisLimits {
  return { velocity: feed, acceleration: tangentialAcceleration, jerk: tangentialJerk };
}

/** A change of speed spends `jerkSeconds` at each end, and `steadySeconds` at the acceleration `peak` between them. */
export interface Ramp {
  readonly jerkSeconds: number;
  readonly steadySeconds: number;
  readonly peak: number;
}

export function rampOf(from: number, to: number, { acceleration, jerk }: AxisLimits): Ramp {
  const change = Math.abs(to - from);
  if (change === 0) return { jerkSeconds: 0, steadySeconds: 0, peak: 0 };
  const peak = Math.min(acceleration, Math.sqrt(change * jerk));
  return { jerkSeconds: peak / jerk, steadySeconds: peak < acceleration ? 0 : change / peak - peak / jerk, peak };
}

export function rampLength(from: number, to: number, limits: AxisLimits): number {
  const { jerkSeconds, steadySeconds } = rampOf(from, to, limits);
  return ((from + to) / 2) * (2 * jerkSeconds + steadySeconds);
}

/** The highest value from `low` to `high` that `fits`, given that `low` does and that nothing above a misfit does. */
export function highestFitting(low: number, high: number, fits: (value: number) => boolean): number {
  if (fits(high)) return high;
  for (let i = 0; i < BISECTIONS; i++) {
    const middle = (low + high) / 2;
    if (fits(middle)) low = middle;
    else high = middle;
  }
  return low;
}

/** The highest speed, up to the limit, that one ramp from `from` reaches within `length`. */
export function reachableSpeed(from: number, length: number, limits: AxisLimits): number {
  if (from >= limits.velocity) return limits.velocity;
  return highestFitting(from, limits.velocity, (to) => rampLength(from, to, limits) <= length);
}

/**
 * Lowers the speeds at the joins of a run of segments until each segment has room for the ramp between its ends: first
 * backwards for the braking, then forwards. There is one speed more than there are lengths.
 */
export function scanBothWays(
  caps: readonly number[],
  lengths: readonly number[],
  limits: AxisLimits,
  reach: (from: number, length: number, limits: AxisLimits, segment: number) => number = reachableSpeed,
): number[] {
  const speeds = [...caps];
  const within = (join: number): AxisLimits => ({ ...limits, velocity: speeds[join] });
  for (let i = lengths.length - 1; i >= 0; i--) speeds[i] = reach(speeds[i + 1], lengths[i], within(i), i);
  for (let i = 0; i < lengths.length; i++) speeds[i + 1] = reach(speeds[i], lengths[i], within(i + 1), i);
  return speeds;
}

/** The highest speed, up to the limit, that a segment has room to reach between those at its ends. */
export function peakSpeed(from: number, to: number, length: number, limits: AxisLimits): number {
  const least = Math.max(from, to);
  const fits = (peak: number): boolean => rampLength(from, peak, limits) + rampLength(peak, to, limits) <= length;
  return highestFitting(least, Math.max(least, limits.velocity), fits);
}

/** The phases of a change of speed that starts at `position`. */
export function rampPhases(position: number, from: number, to: number, limits: AxisLimits): Phase[] {
  const { jerkSeconds, steadySeconds, peak } = rampOf(from, to, limits);
  const sign = Math.sign(to - from);
  const phases: Phase[] = [];
  let state = { position, velocity: from };
  for (const [duration, acceleration, jerk] of [
    [jerkSeconds, 0, sign * limits.jerk],
    [steadySeconds, sign * peak, 0],
    [jerkSeconds, sign * peak, -sign * limits.jerk],
  ]) {
    if (duration <= 0) continue;
    const phase = { position: state.position, velocity: state.velocity, acceleration, jerk, duration };
    phases.push(phase);
    state = advance(phase, jerk, duration);
  }
  return phases;
}

/** The fastest way through a segment that starts at `position`: up to its peak, along at that, and down. */
export function segmentPhases(position: number, length: number, from: number, to: number, limits: AxisLimits): Phase[] {
  const peak = peakSpeed(from, to, length, limits);
  const cruiseFrom = position + rampLength(from, peak, limits);
  const cruiseTo = position + length - rampLength(peak, to, limits);
  const cruise = { position: cruiseFrom, velocity: peak, acceleration: 0, jerk: 0 };
  return [
    ...rampPhases(position, from, peak, limits),
    ...(cruiseTo > cruiseFrom && peak > 0 ? [{ ...cruise, duration: (cruiseTo - cruiseFrom) / peak }] : []),
    ...rampPhases(cruiseTo, peak, to, limits),
  ];
}

export function secondsOf(phases: readonly Phase[]): number {
  return phases.reduce((sum, phase) => sum + phase.duration, 0);
}

/** Rounded up. */
export function wholePeriods(seconds: number, period: number): number {
  return Math.ceil(seconds / period - PERIOD_SLACK);
}

/** Samples any motion from 0 to `length` that lasts `seconds`. `positionAt` is asked for ascending times. */
export function sampleSteps(
  length: number,
  seconds: number,
  period: number,
  positionAt: (time: number) => number,
): Steps {
  const steps = new Float64Array(Math.max(1, wholePeriods(seconds, period)));
  for (let i = 0, covered = 0; i < steps.length; i++) {
    const reached = i + 1 < steps.length ? Math.min(length, Math.max(covered, positionAt((i + 1) * period))) : length;
    steps[i] = reached - covered;
    covered = reached;
  }
  return steps;
}

/** The position at ascending times, in phases that follow one another. */
export function readerOf(phases: readonly Phase[]): (time: number) => number {
  let [index, start] = [0, 0];
  return (time) => {
    while (index + 1 < phases.length && time > start + phases[index].duration) start += phases[index++].duration;
    return advance(phases[index], phases[index].jerk, time - start).position;
  };
}

/** The phases follow one another from position 0 to `length`. */
export function stepsOf(phases: readonly Phase[], length: number, period: number): Steps {
  return sampleSteps(length, secondsOf(phases), period, readerOf(phases));
}
