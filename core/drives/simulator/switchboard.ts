// The laser and the digital outputs as a drive works them: by its own clock, in step with the setpoints.
import type { Switching } from '../../control/drive.ts';
import type { DigitalOutputs } from '../../gcode/output-state.ts';
import { poseNorm, subtractPoses, type Pose } from '../../geometry/pose.ts';
import { kinematicsOf, type Kinematics } from '../../machine/kinematics/index.ts';
import type { Profile } from '../../machine/profile.ts';
import { millimetresPerDegree } from '../../machine/rotary.ts';
import { durationOf, type Trajectory } from '../../planner/trajectory.ts';

/** On the drive's clock. Without `digital`, those outputs stay as they are. */
type Change = Omit<Switching, 'digital'> & { readonly digital?: DigitalOutputs };

const darkAt = (time: number): Change => ({ time, laserPower: 0, fullPowerSpeed: 0 });

export class Switchboard {
  digital: DigitalOutputs = 0;
  /** The share of full power in the latest period. */
  laserPower = 0;
  private readonly profile: Profile;
  private readonly kinematics: Kinematics;
  private inForce = darkAt(0);
  /** The latest first, so that the next is taken from the end. */
  private coming: Change[] = [];

  constructor(profile: Profile) {
    this.profile = profile;
    this.kinematics = kinematicsOf(profile);
  }

  /** One that can be run ahead. */
  copy(): Switchboard {
    const copy = new Switchboard(this.profile);
    copy.digital = this.digital;
    copy.laserPower = this.laserPower;
    copy.inForce = this.inForce;
    copy.coming = [...this.coming];
    return copy;
  }

  /** Replaces everything from `start` on. */
  follow(trajectory: Trajectory, start: number, switchings: readonly Switching[]): void {
    const changes = switchings.map((switching) => ({ ...switching, time: start + switching.time }));
    this.replace(start, [...changes, darkAt(changes.length > 0 ? start + durationOf(trajectory) : start)]);
  }

  burn(laserPower: number, start: number, end: number): void {
    this.replace(start, [{ time: start, laserPower, fullPowerSpeed: 0 }, darkAt(end)]);
  }

  cut(): void {
    this.coming = [];
    this.inForce = darkAt(0);
    this.digital = this.laserPower = 0;
  }

  /** The period that ends at `time`, in which the joints went from one setpoint to the other. */
  runPeriod(time: number, from: Pose, to: Pose): void {
    for (let next = this.coming.at(-1); next && next.time < time; next = this.coming.at(-1)) {
      this.coming.pop();
      this.inForce = next;
      this.digital = next.digital ?? this.digital;
    }
    const { laserPower, fullPowerSpeed } = this.inForce;
    this.laserPower = laserPower * (fullPowerSpeed > 0 ? Math.min(1, this.pathSpeed(from, to) / fullPowerSpeed) : 1);
  }

  private replace(start: number, changes: Change[]): void {
    this.coming = changes.reverse().concat(this.coming.filter((change) => change.time < start));
  }

  private pathSpeed(from: Pose, to: Pose): number {
    const [x, y, z, degrees] = subtractPoses(this.kinematics.toTool(to), this.kinematics.toTool(from));
    return poseNorm(x, y, z, degrees * millimetresPerDegree(this.profile)) / this.profile.period;
  }
}
