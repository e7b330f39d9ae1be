// When a joint changes the side of its slack on which the motor must bear.
//
// Invariant: the slide stands at the furthest place that the joint has reached since it last changed sides. A way back
// from there of no more than the dead band is not followed until the motion ends, so wobbles make no take-up.
import type { PoseAxis } from '../../geometry/pose.ts';
import { jointIndex, spanCount, spanDuration, turningTimes, type Trajectory } from '../../planner/trajectory.ts';

/** A joint this near its furthest place has not left it. */
const STILL = 5e-4;
const ROUNDING = 1e-9;

/** Times count from the trajectory's start. */
export interface Waypoint {
  readonly time: number;
  readonly position: number;
}

export interface Bearing {
  /** The way that the motor pushes; 0 until it has first moved. */
  readonly side: number;
  readonly furthest: number;
}

export interface Reversal {
  readonly time: number;
  readonly side: number;
}

/** The joint moves only one way between each of these and the next. */
export function waypointsOf(trajectory: Trajectory, joint: PoseAxis): Waypoint[] {
  const waypoints = [{ time: 0, position: trajectory[jointIndex(0, joint)] }];
  for (let span = 0, start = 0; span < spanCount(trajectory); start += spanDuration(trajectory, span++)) {
    const duration = spanDuration(trajectory, span);
    const i = jointIndex(span, joint);
    const [p, v, a, j] = [trajectory[i], trajectory[i + 1], trajectory[i + 2], trajectory[i + 3]];
    const turns = turningTimes(v, a, j).filter((time) => time > 0 && time < duration);
    for (const t of [...turns, duration]) {
      waypoints.push({ time: start + t, position: p + t * (v + t * (a / 2 + (t * j) / 6)) });
    }
  }
  return waypoints;
}

/** Each comes once the joint has arrived, and where it waits there, `lead` seconds before it leaves. */
export function reversalsOf(waypoints: readonly Waypoint[], from: Bearing, deadBand: number, lead: number): Reversal[] {
  const reversals: Reversal[] = [];
  let { side, furthest } = from;
  let [arrivedAt, leftAt] = [0, 0];
  const wayBackTo = (position: number): number =>
    side === 0 ? Math.abs(position - furthest) : side * (furthest - position);
  for (const { time, position } of waypoints) {
    if (wayBackTo(position) > deadBand) {
      side = Math.sign(position - furthest);
      reversals.push({ time: Math.max(arrivedAt, leftAt - lead), side });
    }
    if (wayBackTo(position) < -ROUNDING) [furthest, arrivedAt] = [position, time];
    if (wayBackTo(position) <= STILL) leftAt = time;
  }
  const end = waypoints[waypoints.length - 1];
  if (wayBackTo(end.position) > STILL) reversals.push({ time: end.time, side: Math.sign(end.position - furthest) });
  return reversals;
}

export function bearingAt(
  time: number,
  waypoints: readonly Waypoint[],
  from: Bearing,
  reversals: readonly Reversal[],
): Bearing {
  const last = reversals.findLast((reversal) => reversal.time <= time);
  const side = last?.side ?? from.side;
  // A reversal may come between two waypoints, while the joint waits.
  const first = last ? waypoints.findLastIndex((waypoint) => waypoint.time <= last.time) : 0;
  let furthest = last ? waypoints[first].position : from.furthest;
  for (let index = first; index < waypoints.length && waypoints[index].time <= time; index++) {
    if (side * (waypoints[index].position - furthest) > 0) furthest = waypoints[index].position;
  }
  return { side, furthest };
}
