// The one routine that measures every method, Fairpath's own too, from its setpoints alone. A joint's rates are their
// differences, which is what a drive would be asked for.
import type { Moves } from '../../gcode/program.ts';
import { pointOf, type Pose } from '../../geometry/pose.ts';
import { add, distance, scale } from '../../geometry/vector.ts';
import { kinematicsOf, type Kinematics } from '../../machine/kinematics/index.ts';
import type { Profile } from '../../machine/profile.ts';
import { PathGauge } from './path-gauge.ts';
import { TraceRecorder, type Traces } from './traces.ts';

/** The path error is measured to this share of the tolerance. */
const RESOLUTION_SHARE = 0.002;
/** Near rest a step is too short to compare, so the fluctuation is taken where the feed is over this share of its peak. */
const MIN_FEED_SHARE = 0.1;
/** This many periods at rest show the last of the jerk. */
const SETTLING_PERIODS = 3;

/** The peaks, as shares of the joint's limits. */
export interface JointUse {
  readonly name: string;
  velocity: number;
  acceleration: number;
  jerk: number;
}

export interface Measures {
  readonly cycleTime: number;
  readonly joints: readonly JointUse[];
  /** mm: the furthest that a setpoint, or the middle of a step, lies from the programmed path; and the line where. */
  readonly pathError: number;
  readonly pathErrorLine: number | undefined;
  /** The largest share by which a step's length differs from what was asked for. */
  readonly feedFluctuation: number;
  readonly traces?: Traces;
}

/** Setpoints that follow those before. An entry a period in each list. */
export interface Passage {
  /** The tool at the end of the period. */
  readonly poses: readonly Pose[];
  /** The mm that were asked for. */
  readonly steps: ArrayLike<number>;
  /** Only asked for with traces, and in order. */
  feedLimitAt(index: number): number;
  readonly firstMove: number;
  readonly lastMove: number;
}

export class Meter {
  private readonly moves: Moves;
  private readonly profile: Profile;
  private readonly kinematics: Kinematics;
  private readonly uses: JointUse[];
  /** For each joint, its last position, velocity, acceleration and jerk. */
  private readonly rates: number[][];
  private readonly recorder: TraceRecorder | undefined;
  private gauge: PathGauge | undefined;
  private tool: Pose;
  private periods = 0;
  private travelled = 0;
  private worst: Pick<Measures, 'pathError' | 'pathErrorLine'> = { pathError: 0, pathErrorLine: undefined };
  private feedFluctuation = 0;

  constructor(moves: Moves, profile: Profile, withTraces: boolean) {
    this.moves = moves;
    this.profile = profile;
    this.kinematics = kinematicsOf(profile);
    this.tool = moves.poseAfter(0);
    this.uses = profile.joints.map(({ name }) => ({ name, velocity: 0, acceleration: 0, jerk: 0 }));
    this.rates = profile.joints.map((_, joint) => [this.kinematics.toJoints(this.tool)[joint], 0, 0, 0]);
    this.recorder = withTraces ? new TraceRecorder(profile.joints.length) : undefined;
  }

  add({ poses, steps, feedLimitAt, firstMove, lastMove }: Passage): void {
    const { period, pathTolerance } = this.profile;
    if (this.gauge?.firstMove !== firstMove || this.gauge.lastMove !== lastMove) {
      this.gauge = new PathGauge(this.moves, firstMove, lastMove, RESOLUTION_SHARE * pathTolerance);
    }
    const { gauge } = this;
    const leastStep = MIN_FEED_SHARE * poses.reduce((most, _, i) => Math.max(most, steps[i]), 0);
    poses.forEach((pose, i) => {
      const [from, to] = [pointOf(this.tool), pointOf(pose)];
      const step = distance(from, to);
      const pathError = Math.max(gauge.gapAt(scale(add(from, to), 0.5)), gauge.gapAt(to));
      const line = this.moves.lines[gauge.move];
      if (pathError > this.worst.pathError) this.worst = { pathError, pathErrorLine: line };
      const feedError = steps[i] > leastStep ? step / steps[i] - 1 : 0;
      this.feedFluctuation = Math.max(this.feedFluctuation, Math.abs(feedError));
      this.moveJointsTo(pose);
      this.travelled += step;
      this.periods++;
      this.recorder?.add([
        ...[this.periods * period, this.travelled, ...to, line, step / period, feedLimitAt(i), pathError, feedError],
        ...this.rates.flatMap((rates) => rates.slice(1)),
      ]);
    });
  }

  stand(periods: number): void {
    for (let i = 0; i < Math.min(periods, SETTLING_PERIODS); i++) this.moveJointsTo(this.tool);
    this.periods += periods;
  }

  finish(): Measures {
    const cycleTime = this.periods * this.profile.period;
    this.stand(SETTLING_PERIODS);
    const { uses: joints, feedFluctuation } = this;
    return { cycleTime, joints, ...this.worst, feedFluctuation, traces: this.recorder?.finish() };
  }

  private moveJointsTo(tool: Pose): void {
    const { period, joints } = this.profile;
    const positions = this.kinematics.toJoints((this.tool = tool));
    this.rates.forEach((rates, joint) => {
      for (let order = 0, value = positions[joint]; order < rates.length; order++) {
        [rates[order], value] = [value, (value - rates[order]) / period];
      }
      const use = this.uses[joint];
      use.velocity = Math.max(use.velocity, Math.abs(rates[1]) / joints[joint].maxVelocity);
      use.acceleration = Math.max(use.acceleration, Math.abs(rates[2]) / joints[joint].maxAcceleration);
      use.jerk = Math.max(use.jerk, Math.abs(rates[3]) / joints[joint].maxJerk);
    });
  }
}
