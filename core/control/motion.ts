// All that differs between a drive that takes trajectories and one that plans for itself.
import type { Probe } from '../gcode/program.ts';
import type { PoseAxis } from '../geometry/pose.ts';
import type { Overrides } from '../planner/route.ts';
import type { BaseDrive } from './drive.ts';
import type { JobOutline } from './job/outline.ts';
import type { Planner } from './planning.ts';

/** It takes blocks, and plans their motion itself. */
export interface BlockDrive extends BaseDrive {
  readonly motion: Motion;
}

export interface Motion {
  /** Begins at once. */
  home(): HomingRun;
  jogger(isHomed: boolean): Jogging;
  follower(outline: JobOutline, planner: Planner): LegFollower;
}

export interface HomingRun {
  abort(reason: string): void;
  /** Returns the result once every joint is at rest. */
  tick(now: number): { readonly homed: true } | { readonly homed: false; readonly reason: string } | undefined;
}

/** `step` and `start` return the reason if they are refused. */
export interface Jogging {
  step(axis: PoseAxis, distance: number, speed: number): string | undefined;
  start(axis: PoseAxis, direction: number, speed: number): string | undefined;
  renew(axis: PoseAxis): void;
  end(axis?: PoseAxis): void;
  /** True once every jog has ended. */
  tick(now: number): boolean;
}

/** Takes the tool through one reading of a program, a leg at a time. */
export interface LegFollower {
  readonly fallbacks: number;
  /** Why the overrides let the tool go no further. */
  readonly barredBy: 'stepped' | 'blocked' | undefined;
  /** With a `probe`, the leg is its one move. */
  beginLeg(endMove: number, nextEndMove: number | undefined, probe?: Probe): void;
  /** Call on every tick while the tool should go on. */
  advance(now: number, overrides: Overrides): void;
  /** Call on every tick while the tool should come to rest, or stay there. */
  brake(now: number, isSharp?: boolean): void;
  isAtRest(now: number): boolean;
  hasFinishedLeg(now: number): boolean;
  /** Where on the path the tool is known to have got to, and in which move. */
  progressAt(now: number): { distance: number; move: number } | undefined;
  /** Call at rest, when the rest of the leg is not wanted. */
  abandon?(): void;
}
