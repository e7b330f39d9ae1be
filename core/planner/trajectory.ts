// Motion of the joints as a run of cubics in time. Every planner makes this, and every drive takes it.
import { POSE_SIZE, poseOf, ROTARY, ZERO_POSE, type Pose } from '../geometry/pose.ts';

/** SPAN_SIZE numbers a span: its duration, then each joint's starting position, velocity, acceleration, and jerk. */
export type Trajectory = Float64Array;

export const SPAN_SIZE = 1 + 4 * POSE_SIZE;

export interface JointState {
  readonly position: Pose;
  readonly velocity: Pose;
  readonly acceleration: Pose;
}

export function restAt(position: Pose): JointState {
  return { position, velocity: ZERO_POSE, acceleration: ZERO_POSE };
}

export function spanCount(trajectory: Trajectory): number {
  return trajectory.length / SPAN_SIZE;
}

export function spanDuration(trajectory: Trajectory, span: number): number {
  return trajectory[span * SPAN_SIZE];
}

/** Where a joint's four numbers start. */
export function jointIndex(span: number, joint: number): number {
  return span * SPAN_SIZE + 1 + 4 * joint;
}

/** A published method gives a span for each period, and the controller asks for their times at every tick. */
const LONG_TRAJECTORY_SPANS = 500;
const knotsOfLongTrajectories = new WeakMap<Trajectory, Float64Array>();

/** When each span starts, and then when the last one ends. */
export function knotTimes(trajectory: Trajectory): Float64Array {
  if (spanCount(trajectory) < LONG_TRAJECTORY_SPANS) return sumDurations(trajectory);
  const times = knotsOfLongTrajectories.get(trajectory) ?? sumDurations(trajectory);
  knotsOfLongTrajectories.set(trajectory, times);
  return times;
}

function sumDurations(trajectory: Trajectory): Float64Array {
  const times = new Float64Array(spanCount(trajectory) + 1);
  for (let span = 1; span < times.length; span++) times[span] = times[span - 1] + spanDuration(trajectory, span - 1);
  return times;
}

export function durationOf(trajectory: Trajectory): number {
  return knotTimes(trajectory)[spanCount(trajectory)];
}

function position(c: Trajectory, i: number, time: number): number {
  return c[i] + time * (c[i + 1] + time * (c[i + 2] / 2 + (time * c[i + 3]) / 6));
}

function velocity(c: Trajectory, i: number, time: number): number {
  return c[i + 1] + time * (c[i + 2] + (time * c[i + 3]) / 2);
}

function acceleration(c: Trajectory, i: number, time: number): number {
  return c[i + 2] + time * c[i + 3];
}

/** `time` counts from the span's start, here and below. */
export function positionIn(trajectory: Trajectory, span: number, time: number): Pose {
  const i = jointIndex(span, 0);
  return [
    position(trajectory, i, time),
    position(trajectory, i + 4, time),
    position(trajectory, i + 8, time),
    position(trajectory, i + 12, time),
  ];
}

export function velocityIn(trajectory: Trajectory, span: number, time: number): Pose {
  const i = jointIndex(span, 0);
  return [
    velocity(trajectory, i, time),
    velocity(trajectory, i + 4, time),
    velocity(trajectory, i + 8, time),
    velocity(trajectory, i + 12, time),
  ];
}

export function stateIn(trajectory: Trajectory, span: number, time: number): JointState {
  const i = jointIndex(span, 0);
  return {
    position: positionIn(trajectory, span, time),
    velocity: velocityIn(trajectory, span, time),
    acceleration: [
      acceleration(trajectory, i, time),
      acceleration(trajectory, i + 4, time),
      acceleration(trajectory, i + 8, time),
      acceleration(trajectory, i + 12, time),
    ],
  };
}

/** When a joint that starts so has no velocity, the earlier first; NaN or infinite where it never has. */
export function turningTimes(velocity: number, acceleration: number, jerk: number): [number, number] {
  // This form stays exact as the jerk goes to zero.
  const q = -(
    acceleration +
    (acceleration < 0 ? -1 : 1) * Math.sqrt(acceleration * acceleration - 2 * jerk * velocity)
  );
  const [one, other] = [q / jerk, (2 * velocity) / q];
  return one > other ? [other, one] : [one, other];
}

export function endState(trajectory: Trajectory): JointState {
  const last = spanCount(trajectory) - 1;
  return stateIn(trajectory, last, spanDuration(trajectory, last));
}

export function makeSpan(duration: number, start: JointState, jerk: Pose): Trajectory {
  const span = new Float64Array(SPAN_SIZE);
  span[0] = duration;
  for (let joint = 0; joint < POSE_SIZE; joint++) {
    span.set(
      [start.position[joint], start.velocity[joint], start.acceleration[joint], jerk[joint]],
      jointIndex(0, joint),
    );
  }
  return span;
}

/** The part of one span that starts `time` into it and lasts `duration`. */
export function partOfSpan(trajectory: Trajectory, span: number, time: number, duration: number): Trajectory {
  const jerk = poseOf((joint) => trajectory[jointIndex(span, joint) + 3]);
  return makeSpan(duration, stateIn(trajectory, span, time), jerk);
}

export function spansFrom(trajectory: Trajectory, span: number): Trajectory {
  return trajectory.slice(span * SPAN_SIZE);
}

export function joinTrajectories(parts: readonly Trajectory[]): Trajectory {
  const joined = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    joined.set(part, offset);
    offset += part.length;
  }
  return joined;
}

/** The same path, taking `factor` times as long. */
export function slowDown(trajectory: Trajectory, factor: number): Trajectory {
  const powers = [0, 1, 2, 3].map((order) => factor ** order);
  return trajectory.map((value, i) => {
    const place = i % SPAN_SIZE;
    return place === 0 ? value * factor : value / powers[(place - 1) % 4];
  });
}

/** The same motion with the rotary joint in other units, `factor` of them to each of the old. */
export function scaleRotary(trajectory: Trajectory, factor: number): Trajectory {
  if (factor === 1) return trajectory;
  return trajectory.map((value, i) => (i % SPAN_SIZE >= jointIndex(0, ROTARY) ? factor * value : value));
}
