// Moves each axis of a frame towards a goal of its own, for jogging and homing.
//
// Invariant: what the drive holds has passed the verifier and ends at rest, and `curves` say where.
import { poseOf, ZERO_POSE, type Pose, type PoseAxis } from '../../geometry/pose.ts';
import type { Profile } from '../../machine/profile.ts';
import { jointsOf } from '../../machine/rotary.ts';
import {
  brake,
  brakeAfter,
  moveTo,
  stateAt,
  type AxisLimits,
  type AxisState,
  type SCurve,
} from '../../planner/s-curve.ts';
import {
  durationOf,
  endState,
  knotTimes,
  makeSpan,
  restAt,
  stateIn,
  type JointState,
} from '../../planner/trajectory.ts';
import { findInterval } from '../../geometry/polyline.ts';
import { verifyJoints } from '../../planner/verifier/joints.ts';
import type { AxisFrame, JointMotion } from './axis-frames.ts';
import type { Drive, DriveStatus } from '../drive.ts';

/** How far ahead a change joins the motion at the first try; twice as far after each try that is late. */
const LEAD_SECONDS = 0.002;

export interface Goal {
  readonly target: number;
  readonly speed: number;
  /** Braking from this time on is part of what the drive is given, so it happens even if nothing runs here again. */
  readonly expiresAt: number;
}

/** It takes the position once, so it must not outlive a renumbering, or motion by anything else. */
export class AxisMover {
  private readonly drive: Drive;
  private readonly profile: Profile;
  private readonly frame: AxisFrame;
  private readonly overtravel: number;
  private readonly goals: (Goal | undefined)[] = [];
  /** Fixed while an axis moves, so that braking which was planned stays possible. */
  private readonly limits: AxisLimits[];
  private curves: readonly SCurve[] = [];
  private restTimes: readonly number[] = [];
  private haltedAt: number | undefined;
  private motion: JointMotion | undefined;
  private start = 0;
  /** When to give the drive more of a curve that was cut short at the frame's horizon. */
  private extendAt = Infinity;

  /** `overtravel` is 0 within the soft limits, and Infinity while the position is not known. */
  constructor(drive: Drive, profile: Profile, frame: AxisFrame, overtravel: number) {
    this.drive = drive;
    this.profile = profile;
    this.frame = frame;
    this.overtravel = overtravel;
    const status = drive.read();
    const position = frame.positionOf(status.commanded.position);
    this.limits = jointsOf(profile).map((axis) => frame.limitsOf(axis, position));
    this.standAsIn(status);
  }

  /** Call before anything else in a tick. */
  tick(now: number): void {
    if (this.takeHalt(this.drive.read()) || now >= this.extendAt) this.replan();
  }

  isMoving(axis: PoseAxis, now: number): boolean {
    return now < this.restTimes[axis];
  }

  isAtRest(now: number): boolean {
    return this.restTimes.every((time) => now >= time);
  }

  /** Another axis that moves the same joints just now. */
  rivalOf(axis: PoseAxis, now: number): PoseAxis | undefined {
    const { coupled } = this.frame;
    return coupled.includes(axis) ? coupled.find((other) => other !== axis && this.isMoving(other, now)) : undefined;
  }

  /** Where the motion that the drive holds comes to rest. */
  get restPosition(): Pose {
    return poseOf((axis) => this.curves[axis]?.end.position ?? 0);
  }

  goalOf(axis: PoseAxis): Goal | undefined {
    return this.goals[axis];
  }

  /** Without a goal, the axes brake. */
  set(axes: readonly PoseAxis[], goal: Goal | undefined): void {
    const status = this.drive.read();
    const { time } = status;
    this.takeHalt(status);
    for (const axis of axes) {
      if (goal && this.rivalOf(axis, time) !== undefined) throw new Error('two axes would move the same motors');
      if (goal && !this.isMoving(axis, time)) this.limits[axis] = this.frame.limitsOf(axis, this.restPosition);
      this.goals[axis] = goal;
    }
    this.replan();
  }

  private standAsIn({ commanded, haltedAt }: DriveStatus): void {
    const position = this.frame.positionOf(commanded.position);
    this.curves = this.limits.map((limits, axis) =>
      brake({ position: position[axis], velocity: 0, acceleration: 0 }, limits),
    );
    this.restTimes = this.limits.map(() => -Infinity);
    this.motion = undefined;
    this.haltedAt = haltedAt;
  }

  /** True if the drive has stopped every axis at a latch. Those on their way to a place go on; a lease must be renewed. */
  private takeHalt(status: DriveStatus): boolean {
    const { haltedAt } = status;
    if (haltedAt === undefined || haltedAt === this.haltedAt) return false;
    this.goals.forEach((goal, axis) => {
      if (goal?.expiresAt !== Infinity || haltedAt >= this.restTimes[axis]) this.goals[axis] = undefined;
    });
    this.standAsIn(status);
    return true;
  }

  private replan(): void {
    for (let lead = LEAD_SECONDS; ; lead *= 2) {
      const { time, commanded, fault } = this.drive.read();
      if (fault !== undefined) return;
      const { motion } = this;
      if (motion === undefined || this.isAtRest(time)) return this.sendFromRest(commanded.position);
      // The curves say nothing of the time before their start, which a late change may have put well ahead.
      if (this.splice(motion, motion.nextJoin(Math.max(0, this.drive.earliestChange() + lead - this.start)))) return;
    }
  }

  private curveFor(axis: PoseAxis, state: AxisState, start: number): SCurve {
    const goal = this.goals[axis];
    const limits = this.limits[axis];
    if (goal === undefined || goal.expiresAt <= start) return brake(state, limits);
    const curve = moveTo(state, goal.target, { ...limits, velocity: Math.min(limits.velocity, goal.speed) });
    const seconds = Math.min(goal.expiresAt - start, this.frame.horizonSeconds);
    return seconds < curve.duration ? brakeAfter(curve, seconds, limits) : curve;
  }

  private sendFromRest(joints: Pose): void {
    const start = this.drive.earliestChange();
    const curves = jointsOf(this.profile).map((axis) => this.curveFor(axis, this.curves[axis].end, start));
    const motion = this.frame.fromRest(curves);
    this.extendAt = Infinity;
    if (motion.trajectory.length === 0) return;
    const trajectory = verifyJoints(motion.trajectory, restAt(joints), this.profile, this.overtravel);
    this.adopt(curves, motion, this.drive.followFromRest(trajectory, start));
  }

  /** `join` counts from the present motion's start. False if it came too late. */
  private splice(present: JointMotion, join: number): boolean {
    const start = this.start + join;
    const curves = jointsOf(this.profile).map((axis) => this.curveFor(axis, stateAt(this.curves[axis], join), start));
    const state = jointStateAt(present, join);
    const next = present.continueWith(curves, join);
    // Even standing still must be sent, since the drive may hold motion that starts at the join.
    const candidate =
      next.trajectory.length > 0 ? next.trajectory : makeSpan(this.profile.period, restAt(state.position), ZERO_POSE);
    if (!this.drive.follow(verifyJoints(candidate, state, this.profile, this.overtravel), start)) return false;
    this.adopt(curves, { ...next, trajectory: candidate }, start);
    return true;
  }

  private adopt(curves: readonly SCurve[], motion: JointMotion, start: number): void {
    const { lagSeconds, horizonSeconds } = this.frame;
    this.restTimes = curves.map(({ duration }, axis) =>
      duration > 0 ? start + duration + lagSeconds : Math.min(this.restTimes[axis], start + lagSeconds),
    );
    const isCutShort = curves.some(({ duration }) => duration >= horizonSeconds);
    this.extendAt = isCutShort ? start + horizonSeconds / 2 : Infinity;
    this.curves = curves;
    this.motion = motion;
    this.start = start;
  }
}

function jointStateAt({ trajectory }: JointMotion, time: number): JointState {
  if (time >= durationOf(trajectory)) return restAt(endState(trajectory).position);
  const knots = knotTimes(trajectory);
  const span = findInterval(knots, time);
  return stateIn(trajectory, span, time - knots[span]);
}
