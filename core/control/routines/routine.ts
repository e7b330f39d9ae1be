// A routine is a generator of straight moves in machine coordinates, so it reads in order and no mode can leak into it.
// Each step is read, checked, planned and verified as a program is. Only a routine that returns changes anything.
import type { Coolant, Spindle } from '../../gcode/output-state.ts';
import type { HeightMap, Tool, WorkSystem } from '../../gcode/start.ts';
import type { Pose } from '../../geometry/pose.ts';
import type { Profile } from '../../machine/profile.ts';
import type { ProbeReport } from '../probing/report.ts';

/** The machine as the routine finds it. */
export interface RoutineContext {
  readonly profile: Profile;
  readonly position: Pose;
  readonly workSystem: WorkSystem;
  readonly offset: Pose;
  readonly rotation: number;
  /** In the spindle. Its tip is at `position` less its offset. Number 0 is none, and has no size. */
  readonly tool: Tool;
}

export type Step = {
  /** For the operator, such as "Point 3 of 25". It stays until another step has one. */
  readonly caption?: string;
} &
  /** Through each point in turn. `feed` is in mm/s, and Infinity for rapids. */
  (
    | { readonly kind: 'move'; readonly through: readonly Pose[]; readonly feed: number }
    /** Ends where the probe trips, or else at `to`. The routine fails if the probe is tripped already. */
    | { readonly kind: 'probe'; readonly to: Pose; readonly feed: number; readonly until: 'contact' | 'release' }
    /** Until the next tick. */
    | { readonly kind: 'wait' }
    /** Waits for the spindle to reach its speed. */
    | { readonly kind: 'switch'; readonly spindle: Spindle; readonly coolant: Coolant }
  );

export interface StepResult {
  /** Where the tool has come to rest. */
  readonly position: Pose;
  /** Where it was when the probe tripped. */
  readonly contact: Pose | undefined;
}

/** What the controller is to store. */
export interface Outcome {
  /** For the active work system. */
  readonly workOffset?: { readonly offset: Pose; readonly rotation: number };
  /** Machine X and Y at which that Z zero was touched. A height map takes its level from there. */
  readonly zTouchedAt?: readonly [number, number];
  readonly tool?: Tool;
  readonly heightMap?: HeightMap;
  readonly report?: ProbeReport;
}

export type Routine<Result = Outcome> = Generator<Step, Result, StepResult>;

export interface NamedRoutine {
  /** What it does, such as "Going to work zero". */
  readonly name: string;
  readonly steps: Routine;
}

/** Thrown by a routine that cannot go on, with the cause and what to do, and no full stop. Before its first step, it is a refusal. */
export class RoutineFailure extends Error {}
