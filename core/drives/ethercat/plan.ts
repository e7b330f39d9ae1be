// What the machine has been told to do, and how much of that is known to be done. It outlasts a connection.
import { OUTPUTS_OFF, type Outputs, type Switching } from '../../control/drive.ts';
import { ZERO_POSE, type Pose } from '../../geometry/pose.ts';
import type { Profile } from '../../machine/profile.ts';
import { Timeline } from '../../planner/timeline.ts';
import { durationOf } from '../../planner/trajectory.ts';
import type { VerifiedTrajectory } from '../../planner/verifier/joints.ts';
import { Switchboard } from '../simulator/switchboard.ts';

export class Plan {
  /** Of the latest setpoint that the bridge has reported. It stands still from a fault on, so a job names its true line. */
  time = 0;
  /** When the last of the motion ends. */
  restTime = 0;
  timeline = new Timeline(ZERO_POSE);
  actual = ZERO_POSE;
  haltedAt: number | undefined;
  outputs: Omit<Outputs, 'digital'> = OUTPUTS_OFF;
  /** As it stands at `time`. */
  readonly switchboard: Switchboard;
  private readonly period: number;

  constructor(profile: Profile) {
    this.switchboard = new Switchboard(profile);
    this.period = profile.period;
  }

  get position(): Pose {
    return this.timeline.stateAt(this.time).position;
  }

  follow(trajectory: VerifiedTrajectory, start: number, switchings: readonly Switching[]): void {
    this.timeline.splice(start, trajectory);
    this.switchboard.follow(trajectory, start, switchings);
    this.restTime = start + durationOf(trajectory);
  }

  advanceTo(time: number): void {
    this.time = Math.max(this.time, time);
    const before = this.time - this.period;
    this.switchboard.runPeriod(this.time, this.timeline.stateAt(before).position, this.position);
    this.timeline.forgetBefore(before);
  }

  /** Drops all motion. */
  standAt(position: Pose): void {
    this.timeline = new Timeline(position);
    this.restTime = this.time;
  }

  cut(): void {
    this.standAt(this.position);
    this.outputs = OUTPUTS_OFF;
    this.switchboard.cut();
  }
}
