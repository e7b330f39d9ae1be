// The take-up of every joint's backlash, by the clock. It turns planned motion into the motors'.
import { poseOf, ZERO_POSE, type Pose, type PoseAxis } from '../../geometry/pose.ts';
import type { Profile } from '../../machine/profile.ts';
import { jointsOf } from '../../machine/rotary.ts';
import { advance } from '../../planner/s-curve.ts';
import {
  durationOf,
  endState,
  jointIndex,
  joinTrajectories,
  knotTimes,
  makeSpan,
  partOfSpan,
  restAt,
  spanCount,
  stateIn,
  type Trajectory,
} from '../../planner/trajectory.ts';
import { verifyJoints, type VerifiedTrajectory } from '../../planner/verifier/joints.ts';
import type { Switching } from '../drive.ts';
import { JointTakeUp, slackOf, standingAt, type Slack } from './joint-take-up.ts';

export interface MotorMotion {
  readonly trajectory: VerifiedTrajectory;
  readonly switchings: readonly Switching[];
  readonly takeUps: readonly JointTakeUp[];
}

interface Entry {
  readonly start: number;
  readonly takeUps: readonly JointTakeUp[];
}

/** It has a knot wherever the plan or a take-up has one, and lasts until all of them are at rest. */
function sumOf(planned: Trajectory, takeUps: readonly JointTakeUp[]): Trajectory {
  const plannedKnots = knotTimes(planned);
  const starts = takeUps.flatMap(({ phases }) => phases.map(({ start }) => start));
  const knots = [...new Set([...plannedKnots, ...starts])].sort((a, b) => a - b);
  const phaseIndexes = takeUps.map(() => 0);
  let span = 0;
  const spans = knots.slice(1).map((end, index) => {
    const time = knots[index];
    while (plannedKnots[span + 1] <= time) span++;
    const sum =
      span < spanCount(planned)
        ? partOfSpan(planned, span, time - plannedKnots[span], end - time)
        : makeSpan(end - time, restAt(endState(planned).position), ZERO_POSE);
    takeUps.forEach(({ phases, slack }, which) => {
      while (phases[phaseIndexes[which] + 1]?.start <= time) phaseIndexes[which]++;
      const phase = phases[phaseIndexes[which]];
      const { position, velocity, acceleration } = advance(phase, phase.jerk, time - phase.start);
      [position, velocity, acceleration, phase.jerk].forEach((term, order) => {
        sum[jointIndex(0, slack.joint) + order] += term;
      });
    });
    return sum;
  });
  return joinTrajectories(spans);
}

export class TakeUp {
  private readonly profile: Profile;
  private readonly slacks: readonly Slack[];
  /** Each is in force from its start until the next one's. */
  private entries: Entry[] = [];

  /** With the joints at `position`, and each motor taken to be in the middle of its slack. */
  constructor(profile: Profile, position: Pose) {
    this.profile = profile;
    this.slacks = jointsOf(profile)
      .filter((joint) => profile.joints[joint].backlash)
      .map((joint) => slackOf(profile, joint));
    this.restart(position, ZERO_POSE, ZERO_POSE);
  }

  /** Drops all motion. The motors stand `offsets` ahead of `position`. */
  restart(position: Pose, offsets: Pose, sides: Pose): void {
    const takeUps = this.slacks.map((slack) => {
      const { joint } = slack;
      return new JointTakeUp(slack, {
        side: sides[joint],
        furthest: position[joint],
        offset: standingAt(offsets[joint]),
      });
    });
    this.entries = [{ start: 0, takeUps }];
  }

  /** Changes nothing until it is adopted. The `frozen` joints keep their sides. */
  motionFor(
    planned: VerifiedTrajectory,
    start: number,
    switchings: readonly Switching[],
    frozen: ReadonlySet<PoseAxis> = new Set(),
  ): MotorMotion {
    if (this.slacks.length === 0) return { trajectory: planned, switchings, takeUps: [] };
    const entry = this.entryAt(start);
    const takeUps = entry.takeUps.map((present) => {
      const { slack } = present;
      return new JointTakeUp(
        slack,
        present.stateAt(start - entry.start),
        frozen.has(slack.joint) ? undefined : planned,
      );
    });
    const sum = sumOf(planned, takeUps);
    // The plan has been checked against the travel, which is the slide's and not the motor's.
    const trajectory = verifyJoints(sum, stateIn(sum, 0, 0), this.profile, Infinity);
    // A take-up may outlast the plan, and the laser must not.
    const last = switchings.at(-1);
    const end = durationOf(planned);
    const outlasts = last && takeUps.some(({ restTime }) => restTime > end);
    const dark = outlasts ? [{ ...last, time: Math.max(end, last.time), laserPower: 0 }] : [];
    return { trajectory, switchings: [...switchings, ...dark], takeUps };
  }

  /** Replaces everything from `start` on. */
  adopt({ takeUps }: MotorMotion, start: number): void {
    this.entries = [...this.entries.filter((entry) => entry.start <= start), { start, takeUps }];
  }

  forgetBefore(time: number): void {
    while (this.entries.length > 1 && this.entries[1].start <= time) this.entries.shift();
  }

  /** Whether no take-up is under way at `time`, or still to come. */
  isOverAt(time: number): boolean {
    const { start, takeUps } = this.entries[this.entries.length - 1];
    return time >= start && takeUps.every(({ restTime }) => time - start >= restTime);
  }

  offsetsAt(time: number): Pose {
    return this.perJoint(time, (takeUp, local) => takeUp.offsetAt(local).position);
  }

  sidesAt(time: number): Pose {
    return this.perJoint(time, (takeUp, local) => takeUp.sideAt(local));
  }

  /** The same, but 0 for a motor that is in the middle of its slack. */
  bearingSidesAt(time: number): Pose {
    return this.perJoint(time, (takeUp, local) => {
      const side = takeUp.sideAt(local);
      return Math.abs(takeUp.offsetAt(local).position - (side * takeUp.slack.backlash) / 2) < 1e-12 ? side : 0;
    });
  }

  /** How far each motor is ahead of its slide while it pushes it, even in the middle of a take-up. */
  pushingOffsetsAt(time: number): Pose {
    return this.perJoint(time, (takeUp, local) => (takeUp.sideAt(local) * takeUp.slack.backlash) / 2);
  }

  private entryAt(time: number): Entry {
    return this.entries.findLast((entry) => entry.start <= time) ?? this.entries[0];
  }

  private perJoint(time: number, valueOf: (takeUp: JointTakeUp, local: number) => number): Pose {
    const { start, takeUps } = this.entryAt(time);
    return poseOf((joint) => {
      const takeUp = takeUps.find(({ slack }) => slack.joint === joint);
      return takeUp ? valueOf(takeUp, time - start) : 0;
    });
  }
}
