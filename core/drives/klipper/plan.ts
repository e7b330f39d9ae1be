// What the machine has been told to do, and how much of that is known to be done. It outlasts a connection.
import { OUTPUTS_OFF } from '../../control/drive.ts';
import { ZERO_POSE, type Pose } from '../../geometry/pose.ts';
import type { Profile } from '../../machine/profile.ts';
import { Timeline } from '../../planner/timeline.ts';
import { Switchboard } from '../simulator/switchboard.ts';
import type { SteadyOutputs } from './wired-outputs.ts';

/** The laser and the digital outputs switch within half of this of their instants. */
export const SWITCHING_SECONDS = 0.0005;

export class Plan {
  /** The board has executed everything until then. It stands still while nothing is heard from the board. */
  time = 0;
  timeline = new Timeline(ZERO_POSE);
  outputs: SteadyOutputs = OUTPUTS_OFF;
  readonly switchboard: Switchboard;
  /** The laser's changes that have been sent, from the one in force at `time` on. */
  laserChanges = [{ time: 0, power: 0 }];
  haltedAt: number | undefined;

  constructor(profile: Profile) {
    this.switchboard = new Switchboard({ ...profile, period: SWITCHING_SECONDS });
  }

  get position(): Pose {
    return this.timeline.stateAt(this.time).position;
  }

  advanceTo(time: number): void {
    this.time = Math.max(this.time, time);
    // A trigger is dated from the first of its samples, which may be just before a report.
    this.timeline.forgetBefore(this.time - 0.01);
    while (this.laserChanges[1]?.time <= this.time) this.laserChanges.shift();
  }

  /** Drops all motion. */
  standAt(position: Pose): void {
    this.timeline = new Timeline(position);
  }

  cut(): void {
    this.standAt(this.position);
    this.outputs = OUTPUTS_OFF;
    this.switchboard.cut();
    this.laserChanges = [{ time: 0, power: 0 }];
  }
}
