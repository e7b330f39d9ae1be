// What the control logic needs of a drive.
import type { Coolant, DigitalOutputs, Spindle } from '../gcode/output-state.ts';
import type { Pose, PoseAxis } from '../geometry/pose.ts';
import type { JointState } from '../planner/trajectory.ts';
import type { VerifiedTrajectory } from '../planner/verifier/joints.ts';
import type { Abilities } from './abilities.ts';
import type { Inputs, LinkStatus } from './status.ts';

export interface Outputs {
  readonly spindle: Spindle;
  readonly coolant: Coolant;
  readonly digital: DigitalOutputs;
  /** Without it the laser is dark, whatever power the motion asks for. */
  readonly laserEnabled: boolean;
}

export const OUTPUTS_OFF: Outputs = {
  spindle: { direction: 'off', rpm: 0 },
  coolant: { mist: false, flood: false },
  digital: 0,
  laserEnabled: false,
};

/** What the drive switches by its own clock, so that it stays in step with the motion even if the controller stalls. */
export interface Switching {
  /** Seconds from the start of the trajectory. It holds until the next; the laser goes off at the trajectory's end. */
  readonly time: number;
  /** The share of full power, from 0 to 1. */
  readonly laserPower: number;
  /** Below this speed along the path, in mm/s, the power falls in proportion. 0 for a constant power. */
  readonly fullPowerSpeed: number;
  readonly digital: DigitalOutputs;
}

/** Of a joint with two. Both take the joint's setpoints, each from wherever it stands. */
export type Motor = 'first' | 'second';

export interface OwnHome {
  /** The first motor's position at its drive's zero. */
  readonly position: number;
  /** How much further above its own zero a second motor stands than the first. */
  readonly skew: number;
}

export interface DriveStatus {
  /** The time of the latest setpoint, on the drive's own clock. All times given to a drive are on that clock. */
  readonly time: number;
  readonly commanded: JointState;
  readonly actual: Pose;
  readonly inputs: Inputs;
  readonly outputs: Outputs;
  /** The share of full power that the laser gives now. */
  readonly laserPower: number;
  readonly actualRpm: number;
  readonly spindleAtSpeed: boolean;
  /** Each slide's position when its armed home switch closed. Slides are the joints, but X and Y on an H-bot. */
  readonly latched: readonly (number | undefined)[];
  /** The same for the home switch of each slide's second motor. */
  readonly secondLatched: readonly (number | undefined)[];
  /** The joints' positions when the probe, once armed, was first in the state sought. */
  readonly probeLatched: Pose | undefined;
  /**
   * When the drive last stopped every joint dead, as at a latch. It has dropped all the motion that it held, and `commanded`
   * is where the motors stand. Left out by a drive that runs on past a latch until it is told to brake.
   */
  readonly haltedAt?: number;
  /** While drives home themselves, `commanded` follows their motors, and each change of it counts as a halt. */
  readonly isHomingItself?: boolean;
  /** For each joint, what its drives have last found. */
  readonly ownHomes?: readonly (OwnHome | undefined)[];
  /** With backlash: a motor may still be crossing its slack, even with the joints at rest. */
  readonly isTakingUp?: boolean;
  /** Left out by a drive that has no line to lose. */
  readonly link?: LinkStatus;
  /** Left out by a drive that can do everything. */
  readonly abilities?: Abilities;
  /** The board has made a feed hold that the controller did not ask for, as for a button of its own. */
  readonly isHeldByBoard?: boolean;
  /** Why the drive has cut motion and outputs. It takes neither until it is reset. */
  readonly fault: string | undefined;
}

/** What every drive does. */
export interface BaseDrive {
  readonly simulated: boolean;
  read(): DriveStatus;
  /** Changes those that are given, at once. `programmedRpm` is the spindle's speed before its override. */
  setOutputs(changes: Partial<Outputs>, programmedRpm?: number): void;
  /** Fires the laser at rest, from now, in place of any switching to come. It goes off by itself. */
  burn(laserPower: number, seconds: number): void;
  /** Clears the probe's latch, and takes the position as soon as the probe is closed, or open. */
  armProbe(isClosed: boolean): void;
  /** No switch and no probe latches any more. What has been latched stays. */
  disarm?(): void;
  /** Renumbers the joints' positions by adding `shift`. Only at rest, and not while `isTakingUp`. */
  shiftPosition(shift: Pose): void;
  /** Cuts motion and outputs at once. */
  cut(reason: string): void;
  /** Clears the fault, unless its cause remains. */
  reset(): void;
  /** Switches everything off, and lets go of the line. */
  close?(): void;
}

/** What stepper motors and their board allow, for each joint in its own units. */
export interface Stepping {
  readonly stepSizes: readonly number[];
  /** Every joint can have its own at the same time. */
  readonly topSpeeds: readonly number[];
  /** From this, a motor stops dead at a latch without slipping. */
  readonly haltSpeeds: readonly number[];
}

/** Of servo drives that have a homing mode of their own. */
export interface SelfHoming {
  readonly joints: readonly PoseAxis[];
  /** Only at rest. The drive takes no motion while `isHomingItself`. */
  begin(joint: PoseAxis): void;
  /** Halts them all. */
  end(): void;
}

/** Every trajectory ends at rest, so a drive that hears nothing more stops by itself, within the limits. */
export interface Drive extends BaseDrive {
  readonly stepping?: Stepping;
  readonly selfHoming?: SelfHoming;
  /** The earliest instant whose motion can still be replaced. */
  earliestChange(): number;
  /**
   * For a drive whose lead is longer than a jog's lease: keeps `earliestChange` near for so long, so that a renewal
   * can still put off the braking. Returns the present, which such a drive's `time` lags behind.
   */
  shortenLead?(seconds: number): number;
  /** Replaces all motion and switching from `start` on. False, with nothing changed, if it is too late for that. */
  follow(trajectory: VerifiedTrajectory, start: number, switchings?: readonly Switching[]): boolean;
  /** Starts as soon as it can, but not before `restTime`, when the joints come to rest. Returns the start. */
  followFromRest(trajectory: VerifiedTrajectory, restTime: number, switchings?: readonly Switching[]): number;
  /** Clears the slide's latches, and takes its position when each motor's home switch next closes. */
  armLatch(slide: PoseAxis): void;
  /**
   * Keeps one of a joint's two motors still, and powered, while the joint's position and the other motor go on;
   * undefined lets both follow again. Only while that joint is at rest. A cut ends the hold.
   */
  holdMotor(joint: PoseAxis, motor: Motor | undefined): void;
}
