// A drive whose positions are the slides', in front of one whose positions are the motors'.
import { addPoses, subtractPoses, ZERO_POSE, type Pose, type PoseAxis } from '../../geometry/pose.ts';
import { hasBacklash } from '../../machine/backlash.ts';
import type { Profile } from '../../machine/profile.ts';
import { slideKinematicsOf } from '../../machine/slides.ts';
import { Timeline } from '../../planner/timeline.ts';
import type { VerifiedTrajectory } from '../../planner/verifier/joints.ts';
import type { Drive, DriveStatus, Motor, Outputs, SelfHoming, Stepping, Switching } from '../drive.ts';
import { TakeUp, type MotorMotion } from './take-up.ts';

/** How much later a start is tried once it has come too late; twice as much after each further try. */
const RETRY_SECONDS = 0.002;

type LatchName = 'probe' | `${Motor} ${number}`;

/** What it is given must keep the limits of `profileForPlanning(profile)`. */
export function withBacklashCompensation(drive: Drive, profile: Profile): Drive {
  return hasBacklash(profile) ? new CompensatedDrive(drive, profile) : drive;
}

class CompensatedDrive implements Drive {
  readonly simulated: boolean;
  readonly stepping: Stepping | undefined;
  readonly selfHoming: SelfHoming | undefined;
  private readonly motors: Drive;
  private readonly profile: Profile;
  private readonly takeUp: TakeUp;
  private planned: Timeline;
  private haltedAt: number | undefined;
  /** At the last reading. Servos can be moved by hand until they are enabled. */
  private isConnecting: boolean;
  /** A held motor would miss a take-up, and rack its gantry by the backlash. */
  private readonly held = new Set<PoseAxis>();
  /** How far the motors were ahead when each latch was first seen to be set. */
  private readonly latchOffsets = new Map<LatchName, Pose>();

  constructor(motors: Drive, profile: Profile) {
    const { commanded, haltedAt, link } = motors.read();
    this.isConnecting = link?.state === 'connecting';
    const { position } = commanded;
    this.simulated = motors.simulated;
    this.stepping = motors.stepping;
    this.selfHoming = motors.selfHoming;
    this.haltedAt = haltedAt;
    this.motors = motors;
    this.profile = profile;
    this.takeUp = new TakeUp(profile, position);
    this.planned = new Timeline(position);
  }

  read(): DriveStatus {
    const status = this.motors.read();
    const { probeLatched, haltedAt } = status;
    const hasHalted = haltedAt !== undefined && haltedAt !== this.haltedAt;
    // The take-up has stopped with the motors.
    const time = hasHalted ? haltedAt : status.time;
    const offsets = this.takeUp.offsetsAt(time);
    if (status.fault !== undefined || this.isConnecting || status.link?.state === 'connecting') {
      // The motors have had no power, so nobody knows on which side they bear.
      this.restart(subtractPoses(status.commanded.position, offsets), offsets, ZERO_POSE);
      this.held.clear();
    }
    this.isConnecting = status.link?.state === 'connecting';
    this.planned.forgetBefore(time);
    this.takeUp.forgetBefore(time);
    const { toTool } = slideKinematicsOf(this.profile);
    const ofSlides = (latches: DriveStatus['latched'], motor: Motor): DriveStatus['latched'] =>
      latches.map((place, slide) =>
        place === undefined ? undefined : place - toTool(this.offsetsOf(`${motor} ${slide}`, time))[slide],
      );
    const latches = {
      latched: ofSlides(status.latched, 'first'),
      secondLatched: ofSlides(status.secondLatched, 'second'),
      probeLatched: probeLatched && subtractPoses(probeLatched, this.offsetsOf('probe', time)),
    };
    if (hasHalted)
      this.restart(subtractPoses(status.commanded.position, offsets), offsets, this.takeUp.bearingSidesAt(time));
    this.haltedAt = haltedAt;
    return {
      ...status,
      ...latches,
      commanded: this.planned.stateAt(time),
      actual: subtractPoses(status.actual, offsets),
      isTakingUp: !this.takeUp.isOverAt(time),
    };
  }

  earliestChange(): number {
    return this.motors.earliestChange();
  }

  follow(trajectory: VerifiedTrajectory, start: number, switchings: readonly Switching[] = []): boolean {
    if (start < this.earliestChange()) return false;
    const motion = this.takeUp.motionFor(trajectory, start, switchings, this.held);
    if (!this.motors.follow(motion.trajectory, start, motion.switchings)) return false;
    this.adopt(trajectory, motion, start);
    return true;
  }

  followFromRest(trajectory: VerifiedTrajectory, restTime: number, switchings: readonly Switching[] = []): number {
    for (let delay = 0; ; delay = Math.max(RETRY_SECONDS, 2 * delay)) {
      const start = Math.max(restTime, this.earliestChange() + delay);
      if (this.read().fault !== undefined) return start;
      if (this.takeUp.isOverAt(start)) return this.startAtRest(trajectory, start, switchings);
      // The plan is at rest but a motor is not, so this is a splice.
      if (this.follow(trajectory, start, switchings)) return start;
    }
  }

  setOutputs(changes: Partial<Outputs>): void {
    this.motors.setOutputs(changes);
  }

  burn(laserPower: number, seconds: number): void {
    this.motors.burn(laserPower, seconds);
  }

  armLatch(slide: PoseAxis): void {
    this.motors.armLatch(slide);
    this.latchOffsets.delete(`first ${slide}`);
    this.latchOffsets.delete(`second ${slide}`);
  }

  armProbe(isClosed: boolean): void {
    this.motors.armProbe(isClosed);
    this.latchOffsets.delete('probe');
  }

  shortenLead(seconds: number): number {
    return this.motors.shortenLead?.(seconds) ?? this.read().time;
  }

  disarm(): void {
    this.motors.disarm?.();
  }

  holdMotor(joint: PoseAxis, motor: Motor | undefined): void {
    this.motors.holdMotor(joint, motor);
    if (motor === undefined) this.held.delete(joint);
    else this.held.add(joint);
  }

  shiftPosition(shift: Pose): void {
    const { time, commanded, isTakingUp } = this.read();
    if (isTakingUp) throw new Error('the backlash is still being taken up');
    this.motors.shiftPosition(shift);
    this.restart(addPoses(commanded.position, shift), this.takeUp.offsetsAt(time), this.takeUp.sidesAt(time));
  }

  cut(reason: string): void {
    this.motors.cut(reason);
  }

  reset(): void {
    // A fault that nobody has read yet has still dropped the motion.
    this.read();
    this.motors.reset();
  }

  close(): void {
    this.motors.close?.();
  }

  private startAtRest(trajectory: VerifiedTrajectory, earliest: number, switchings: readonly Switching[]): number {
    const motion = this.takeUp.motionFor(trajectory, earliest, switchings, this.held);
    const start = this.motors.followFromRest(motion.trajectory, earliest, motion.switchings);
    this.adopt(trajectory, motion, start);
    return start;
  }

  private adopt(trajectory: VerifiedTrajectory, motion: MotorMotion, start: number): void {
    this.planned.splice(start, trajectory);
    this.takeUp.adopt(motion, start);
  }

  private restart(position: Pose, offsets: Pose, sides: Pose): void {
    this.planned = new Timeline(position);
    this.takeUp.restart(position, offsets, sides);
  }

  private offsetsOf(latch: LatchName, time: number): Pose {
    const offsets = this.latchOffsets.get(latch) ?? this.takeUp.pushingOffsetsAt(time);
    this.latchOffsets.set(latch, offsets);
    return offsets;
  }
}
