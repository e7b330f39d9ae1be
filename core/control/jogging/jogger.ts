// The operator's manual moves: inside the soft limits, or slowly while those are unknown.
// Commands return the reason if they are refused.
import { POSE_AXIS_NAMES, ROTARY, type Pose, type PoseAxis } from '../../geometry/pose.ts';
import { AXES } from '../../geometry/vector.ts';
import type { Profile, Range } from '../../machine/profile.ts';
import { jointsOf } from '../../machine/rotary.ts';
import { slidesOf } from '../../machine/slides.ts';
import { rangeAlong } from '../../machine/travel.ts';
import { slideFrame, withinReachOf, type AxisFrame } from './axis-frames.ts';
import { AxisMover } from './axis-mover.ts';
import { DOOR_OPEN_JOG_SPEED, JOG_LEASE_SECONDS, UNHOMED_JOG_SPEED } from '../command-limits.ts';
import { deltaFrame } from './delta-frame.ts';
import type { Drive } from '../drive.ts';

/** Nearer to a limit than this is on it. */
const LIMIT_SLACK = 1e-6;

export class Jogger {
  private readonly drive: Drive;
  private readonly profile: Profile;
  private readonly isHomed: boolean;
  private readonly frame: AxisFrame;
  private readonly mover: AxisMover;

  constructor(drive: Drive, machine: Profile, isHomed: boolean) {
    const profile = withinReachOf(drive, machine);
    const { kinematics } = profile;
    this.drive = drive;
    this.profile = profile;
    this.isHomed = isHomed;
    this.frame = kinematics.type === 'delta' && isHomed ? deltaFrame(profile, kinematics) : slideFrame(profile);
    this.mover = new AxisMover(drive, profile, this.frame, isHomed ? 0 : Infinity);
  }

  /** True once every jog has ended. */
  tick(now: number): boolean {
    this.mover.tick(now);
    return this.mover.isAtRest(now) && !this.drive.read().isTakingUp;
  }

  /** A step pressed during another adds to it. One that would pass a limit ends on the limit. */
  step(axis: PoseAxis, distance: number, speed: number): string | undefined {
    const isAdding = this.mover.goalOf(axis)?.expiresAt === Infinity;
    if (!isAdding && this.mover.isMoving(axis, this.drive.read().time)) {
      return `${POSE_AXIS_NAMES[axis]} is still moving.`;
    }
    return this.go(axis, this.mover.restPosition, distance, speed, Infinity);
  }

  start(axis: PoseAxis, direction: number, speed: number): string | undefined {
    const { time, commanded } = this.drive.read();
    const from = this.frame.positionOf(commanded.position);
    const now = this.drive.shortenLead?.(JOG_LEASE_SECONDS) ?? time;
    return this.go(axis, from, direction * Infinity, speed, now + JOG_LEASE_SECONDS);
  }

  renew(axis: PoseAxis): void {
    const now = this.drive.shortenLead?.(JOG_LEASE_SECONDS) ?? this.drive.read().time;
    for (const moved of this.movedBy(axis)) {
      const goal = this.mover.goalOf(moved);
      if (goal === undefined || goal.expiresAt === Infinity || goal.expiresAt <= now) continue;
      // Steps that the drive had already sent far ahead may have kept it from starting.
      const isWaiting =
        Math.abs(goal.target - this.mover.restPosition[moved]) > LIMIT_SLACK &&
        this.mover.rivalOf(moved, this.drive.read().time) === undefined;
      if (!isWaiting && !this.mover.isMoving(moved, now)) continue;
      this.mover.set([moved], { ...goal, expiresAt: now + JOG_LEASE_SECONDS });
    }
  }

  end(axis?: PoseAxis): void {
    this.mover.set(axis === undefined ? jointsOf(this.profile) : this.movedBy(axis), undefined);
  }

  /** Until it is homed, a delta's counts say nothing of the tool. Only all carriages together are sure to move it straight. */
  private movedBy(axis: PoseAxis): readonly PoseAxis[] {
    if (this.isHomed || this.profile.kinematics.type !== 'delta' || axis === ROTARY) return [axis];
    return axis === 2 ? AXES : [];
  }

  private rangeOf(axis: PoseAxis, from: number): Range {
    if (this.isHomed) return rangeAlong(this.profile, this.mover.restPosition, axis);
    const { min, max } = slidesOf(this.profile)[axis];
    return { min: from - (max - min), max: from + (max - min) };
  }

  private refusalOf(axis: PoseAxis, distance: number): string | undefined {
    const { time, inputs } = this.drive.read();
    const name = POSE_AXIS_NAMES[axis];
    const moved = this.movedBy(axis);
    if (moved.length === 0) return 'Until it is homed, a delta jogs only along Z.';
    if (moved.some((slide) => inputs.limitSwitches[slide] * distance > 0)) {
      return `${name} is on its ${distance > 0 ? 'upper' : 'lower'} limit switch. Jog it the other way.`;
    }
    const rival = this.mover.rivalOf(axis, time);
    if (rival === undefined) return undefined;
    return `${POSE_AXIS_NAMES[rival]} is still moving. It shares motors with ${name}, so they jog one at a time.`;
  }

  private go(axis: PoseAxis, place: Pose, distance: number, wanted: number, expiresAt: number): string | undefined {
    if (distance === 0) return undefined;
    const refusal = this.refusalOf(axis, distance);
    if (refusal !== undefined) return refusal;
    const guarded = this.drive.read().inputs.doorOpen ? DOOR_OPEN_JOG_SPEED : Infinity;
    const speed = Math.min(wanted, guarded, this.isHomed ? Infinity : UNHOMED_JOG_SPEED);
    for (const moved of this.movedBy(axis)) {
      const goal = this.mover.goalOf(moved);
      const from = expiresAt === Infinity && goal?.expiresAt === Infinity ? goal.target : place[moved];
      const { min, max } = this.rangeOf(moved, from);
      if (distance > 0 ? from >= max - LIMIT_SLACK : from <= min + LIMIT_SLACK) {
        return `${POSE_AXIS_NAMES[axis]} is at the end of its travel.`;
      }
      const target = distance > 0 ? Math.min(max, from + distance) : Math.max(min, from + distance);
      this.mover.set([moved], { target, speed, expiresAt });
    }
    return undefined;
  }
}
