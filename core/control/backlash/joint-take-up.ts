// One joint's take-up during one trajectory: how far its motor is ahead of the planned position, from -1/2 to 1/2 of
// the backlash. It heads for each new side by the quickest S-curve from whatever state it is in, so it keeps its own
// limits however closely reversals and splices follow each other.
import type { PoseAxis } from '../../geometry/pose.ts';
import { takeUpLimitsOf } from '../../machine/backlash.ts';
import type { Profile } from '../../machine/profile.ts';
import { advance, moveTo, type AxisLimits, type AxisState, type Phase } from '../../planner/s-curve.ts';
import type { Trajectory } from '../../planner/trajectory.ts';
import { bearingAt, reversalsOf, waypointsOf, type Bearing, type Reversal, type Waypoint } from './reversals.ts';

/** Keeps the rounding of a sum from passing a limit. */
const LIMIT_SHARE = 0.999;

export interface Slack {
  readonly joint: PoseAxis;
  readonly backlash: number;
  readonly limits: AxisLimits;
  readonly deadBand: number;
  /** From one side to the other. */
  readonly seconds: number;
}

export interface TakeUpState extends Bearing {
  readonly offset: AxisState;
}

/** `start` counts from the trajectory's. It holds until the next one's. */
export type TimedPhase = Omit<Phase, 'duration'> & { readonly start: number };

export const standingAt = (position: number): AxisState => ({ position, velocity: 0, acceleration: 0 });

export function slackOf({ joints, pathTolerance }: Profile, joint: PoseAxis): Slack {
  const { backlash = 0, tolerance = pathTolerance } = joints[joint];
  const { velocity, acceleration, jerk } = takeUpLimitsOf(joints[joint]);
  const limits = {
    velocity: LIMIT_SHARE * velocity,
    acceleration: LIMIT_SHARE * acceleration,
    jerk: LIMIT_SHARE * jerk,
  };
  const seconds = moveTo(standingAt(0), backlash, limits).duration;
  // The optimiser may swing from one edge of the tolerance to the other.
  return { joint, backlash, limits, seconds, deadBand: 2 * tolerance };
}

export class JointTakeUp {
  readonly slack: Slack;
  /** The first starts at 0, and the last is at rest. */
  readonly phases: TimedPhase[] = [];
  private readonly from: TakeUpState;
  private readonly waypoints: readonly Waypoint[];
  private readonly reversals: readonly Reversal[];

  /** Without a trajectory, the motor keeps to its side. */
  constructor(slack: Slack, from: TakeUpState, trajectory?: Trajectory) {
    this.slack = slack;
    this.from = from;
    this.waypoints = trajectory ? waypointsOf(trajectory, slack.joint) : [];
    this.reversals = trajectory ? reversalsOf(this.waypoints, from, slack.deadBand, slack.seconds) : [];
    this.headFor(from.side, from.offset, 0);
    for (const { time, side } of this.reversals) this.headFor(side, this.offsetAt(time), time);
  }

  get restTime(): number {
    return this.phases[this.phases.length - 1].start;
  }

  sideAt(time: number): number {
    return this.reversals.findLast((reversal) => reversal.time <= time)?.side ?? this.from.side;
  }

  offsetAt(time: number): AxisState {
    const phase = this.phases.findLast(({ start }) => start <= time) ?? this.phases[0];
    return advance(phase, phase.jerk, time - phase.start);
  }

  stateAt(time: number): TakeUpState {
    return { ...bearingAt(time, this.waypoints, this.from, this.reversals), offset: this.offsetAt(time) };
  }

  private headFor(side: number, state: AxisState, time: number): void {
    const { phases, slack } = this;
    while (phases.length > 0 && phases[phases.length - 1].start >= time) phases.pop();
    const target = side === 0 ? state.position : (side * slack.backlash) / 2;
    let start = time;
    for (const { duration, ...phase } of moveTo(state, target, slack.limits).phases) {
      phases.push({ ...phase, start });
      start += duration;
    }
    phases.push({ ...standingAt(target), jerk: 0, start });
  }
}
