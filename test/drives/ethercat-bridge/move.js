// A straight move as spans, in which the joint that goes furthest cruises at 20 mm/s.
import { poseOf } from '../../../core/geometry/pose.ts';

export const SPEED = 20;
const JERK_SECONDS = 0.05;

export function stateAfter([position, velocity, acceleration, jerk], time) {
  return [
    position + time * (velocity + time * (acceleration / 2 + (time * jerk) / 6)),
    velocity + time * (acceleration + (time * jerk) / 2),
    acceleration + time * jerk,
  ];
}

export class Move {
  spans = [];

  constructor(start, from, distances) {
    const longest = Math.max(...distances.map(Math.abs));
    const cruiseSeconds = longest / SPEED - 2 * JERK_SECONDS;
    let states = from.map((place) => [place, 0, 0]);
    this.start = this.end = start;
    for (const sign of [1, -1, 0, -1, 1]) {
      const duration = sign === 0 ? cruiseSeconds : JERK_SECONDS;
      const jerk = (sign * SPEED) / JERK_SECONDS ** 2 / longest;
      const joints = states.map((state, joint) => [...state, jerk * (distances[joint] ?? 0)]);
      this.spans.push({ start: this.end, duration, joints: joints.flat() });
      states = joints.map((joint) => stateAfter(joint, duration));
      this.end += duration;
    }
  }

  get orders() {
    return this.spans.map((span) => ({ span }));
  }

  /** Each joint's position, velocity and acceleration. */
  statesAt(time) {
    const { start, duration, joints } = this.spans.findLast((span) => span.start <= time) ?? this.spans[0];
    const within = Math.max(0, Math.min(duration, time - start));
    return poseOf((joint) => stateAfter(joints.slice(4 * joint), within));
  }

  placeAt(time, joint) {
    return this.statesAt(time)[joint][0];
  }
}
