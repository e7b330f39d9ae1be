// Motion by the clock: trajectories one after another, of which the part still to come can be replaced.
import { findInterval } from '../geometry/polyline.ts';
import type { Pose } from '../geometry/pose.ts';
import { endState, knotTimes, restAt, stateIn, type JointState, type Trajectory } from './trajectory.ts';
import { statesJoin, type VerifiedTrajectory } from './verifier/joints.ts';
import { Rejection } from './verifier/rejection.ts';

interface Entry {
  readonly start: number;
  readonly trajectory: Trajectory;
  readonly knots: Float64Array;
}

export class Timeline {
  private entries: Entry[] = [];
  private readonly initial: JointState;

  constructor(position: Pose) {
    this.initial = restAt(position);
  }

  /** The instant of a splice still belongs to the earlier motion, as a drive may have executed it already. */
  stateAt(time: number): JointState {
    let index = 0;
    while (index < this.entries.length && this.entries[index].start < time) index++;
    if (index === 0) return this.initial;
    const { start, trajectory, knots } = this.entries[index - 1];
    const local = time - start;
    if (local >= knots[knots.length - 1]) return restAt(endState(trajectory).position);
    const span = findInterval(knots, local);
    return stateIn(trajectory, span, local - knots[span]);
  }

  /** Replaces everything from `start` on. Refuses a trajectory that does not carry on from the motion at that instant. */
  splice(start: number, trajectory: VerifiedTrajectory): void {
    if (!statesJoin(this.stateAt(start), stateIn(trajectory, 0, 0), start)) {
      throw new Rejection('continuity', 'new motion does not join the motion under way');
    }
    this.entries = this.entries.filter((entry) => entry.start <= start);
    this.entries.push({ start, trajectory, knots: knotTimes(trajectory) });
  }

  /** Visits, in order, the part of each span that lies between two times. `from` and `to` count from its `start`. */
  visitSpans(
    earliest: number,
    latest: number,
    visit: (trajectory: Trajectory, span: number, start: number, from: number, to: number) => void,
  ): void {
    this.entries.forEach(({ start, trajectory, knots }, index) => {
      const from = Math.max(0, earliest - start);
      const to = Math.min(
        Math.min(latest, this.entries[index + 1]?.start ?? Infinity) - start,
        knots[knots.length - 1],
      );
      if (from >= to) return;
      for (let span = findInterval(knots, from); knots[span] < to; span++) {
        const knot = knots[span];
        visit(trajectory, span, start + knot, Math.max(0, from - knot), Math.min(to, knots[span + 1]) - knot);
      }
    });
  }

  forgetBefore(time: number): void {
    while (this.entries.length > 1 && this.entries[1].start < time) this.entries.shift();
  }
}
