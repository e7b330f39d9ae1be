// The operator's manual moves on a board that plans them itself.
import { JOG_LEASE_SECONDS, UNHOMED_JOG_SPEED } from '../../control/command-limits.ts';
import type { Jogging } from '../../control/motion.ts';
import { POSE_AXES, POSE_AXIS_NAMES, type PoseAxis } from '../../geometry/pose.ts';
import type { Range } from '../../machine/profile.ts';
import { slidesOf } from '../../machine/slides.ts';
import { rangeAlong } from '../../machine/travel.ts';
import { JogMover } from './jog-mover.ts';
import type { Parts } from './parts.ts';

/** Nearer to a limit than this is on it. */
const LIMIT_SLACK = 1e-6;

export class BlockJogger implements Jogging {
  private readonly parts: Parts;
  private readonly isHomed: boolean;
  private readonly mover: JogMover;

  constructor(parts: Parts, isHomed: boolean) {
    this.parts = parts;
    this.isHomed = isHomed;
    this.mover = new JogMover(parts);
  }

  tick(now: number): boolean {
    return this.mover.tick(now);
  }

  /** A step pressed during another adds to it. */
  step(axis: PoseAxis, distance: number, speed: number): string | undefined {
    const goal = this.mover.goals.get(axis);
    if (goal ? goal.expiresAt !== Infinity : this.mover.isMoving && this.mover.goals.size === 0) {
      return `${POSE_AXIS_NAMES[axis]} is still moving.`;
    }
    return this.go(axis, goal?.target ?? this.parts.board.coordinates.position[axis], distance, speed, Infinity);
  }

  start(axis: PoseAxis, direction: number, speed: number): string | undefined {
    const { coordinates, clock } = this.parts.board;
    this.mover.drop([axis]);
    return this.go(axis, coordinates.position[axis], direction * Infinity, speed, clock.now() + JOG_LEASE_SECONDS);
  }

  renew(axis: PoseAxis): void {
    const now = this.parts.board.clock.now();
    const goal = this.mover.goals.get(axis);
    if (goal === undefined || goal.expiresAt === Infinity || goal.expiresAt <= now) return;
    this.mover.goals.set(axis, { ...goal, expiresAt: now + JOG_LEASE_SECONDS });
  }

  end(axis?: PoseAxis): void {
    this.mover.drop(axis === undefined ? POSE_AXES : [axis]);
  }

  private rangeOf(axis: PoseAxis, from: number): Range {
    const { profile, board } = this.parts;
    if (this.isHomed) return rangeAlong(profile, board.coordinates.position, axis);
    // The board keeps to its soft limits even while its position means nothing.
    const range = board.figures.bit(20) ? board.figures.homing(axis)?.range : undefined;
    const shift = board.coordinates.shift[axis];
    if (range) return { min: range.min + shift, max: range.max + shift };
    const { min, max } = slidesOf(profile)[axis];
    return { min: from - (max - min), max: from + (max - min) };
  }

  private go(axis: PoseAxis, from: number, distance: number, wanted: number, expiresAt: number): string | undefined {
    const { profile, board } = this.parts;
    if (distance === 0) return undefined;
    if (board.isDoorOpen) return 'This board moves nothing while the door is open.';
    if (board.isLocked) return 'This board moves nothing until it is homed.';
    const { min, max } = this.rangeOf(axis, from);
    if (distance > 0 ? from >= max - LIMIT_SLACK : from <= min + LIMIT_SLACK) {
      if (!this.isHomed) return "The board's soft limits allow no jog that way until it is homed.";
      return `${POSE_AXIS_NAMES[axis]} is at the end of its travel.`;
    }
    const limits = [profile.joints[axis].maxVelocity, board.figures.maxVelocity(axis) ?? Infinity];
    const speed = Math.min(wanted, ...limits, this.isHomed ? Infinity : UNHOMED_JOG_SPEED);
    const target = distance > 0 ? Math.min(max, from + distance) : Math.max(min, from + distance);
    this.mover.goals.set(axis, { target, speed, expiresAt });
    return undefined;
  }
}
