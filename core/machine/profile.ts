// The machine profile as the rest of the product sees it: validated, with defaults filled in. mm and seconds.
import type { MachineSettings } from '../gcode/start.ts';
import type { MethodName } from '../methods/choice.ts';
import type { Connection } from './connection/connection.ts';

export interface DeltaSettings {
  readonly type: 'delta';
  readonly radius: number;
  readonly armLength: number;
  /** How far from the centre the tool may go. */
  readonly workRadius?: number;
  /** The lowest that the tool may go. */
  readonly minZ?: number;
}

export type KinematicsSettings =
  { readonly type: 'cartesian' } | { readonly type: 'hbot'; readonly x: Slide; readonly y: Slide } | DeltaSettings;

/** Bounds |inertia a + damping v + friction sign(v)| by `limit`, which is above `friction`. */
export interface DriveEffort {
  readonly inertia: number;
  readonly damping: number;
  readonly friction: number;
  readonly limit: number;
}

export interface Homing {
  /** Slides home in ascending order; those with the same number, together. */
  readonly order: number;
  /** The end of travel that has the switch; without ends, the way to turn. */
  readonly towards: 'min' | 'max';
  /** The slide's position where its switch closes. */
  readonly switchPosition: number;
  /** Where the slide goes once it is homed; inside its travel. */
  readonly parkPosition: number;
  readonly seekSpeed: number;
  /** The speed of the second, exact approach. */
  readonly latchSpeed: number;
}

/** The other motor of a gantry. It takes the same setpoints as the first, and has a home switch of its own. */
export interface SecondMotor {
  readonly name: string;
  /** The joint's position where this motor's switch closes, with the gantry square. */
  readonly switchPosition: number;
  /** Homing corrects a skew between the motors up to this, and refuses a larger one. */
  readonly maxSkew: number;
}

export interface Range {
  readonly min: number;
  readonly max: number;
}

/** Whatever has a travel and switches: see slides.ts. */
export interface Slide extends Range {
  readonly name: string;
  /** Missing where there is no switch: on an H-bot's motors, and on a rotary axis that keeps its count. */
  readonly homing?: Homing;
  readonly secondMotor?: SecondMotor;
}

/** A rotary joint has degrees in place of mm. */
export interface Joint extends Slide {
  readonly maxVelocity: number;
  readonly maxAcceleration: number;
  readonly maxJerk: number;
  readonly drive?: DriveEffort;
  /** How far the motor turns on a reversal before the slide follows. */
  readonly backlash?: number;
  /** Only on a rotary joint: how far it may be from its programmed angle. */
  readonly tolerance?: number;
}

export interface SpindleSettings {
  readonly minRpm?: number;
  readonly maxRpm: number;
  /** Seconds from rest to maxRpm, and back. */
  readonly spinUpTime: number;
}

/** A fixed switch on the probe input, which measures a tool's length. In machine coordinates. */
export interface ToolSetter {
  readonly x: number;
  readonly y: number;
  /** Where Z would stand if a tool of no length tripped it. */
  readonly z: number;
  /** The search starts where a tool this long would touch. */
  readonly maxToolLength: number;
  /** Whether a job measures each tool that M6 asks for. */
  readonly atEveryChange: boolean;
}

/** Along the path, and across it. */
export interface PathLimits {
  readonly tangentialAcceleration?: number;
  readonly normalAcceleration?: number;
  readonly tangentialJerk?: number;
  readonly normalJerk?: number;
}

export interface Profile extends MachineSettings {
  readonly name: string;
  /** Without it, the machine is simulated. */
  readonly connection?: Connection;
  readonly kinematics: KinematicsSettings;
  /** Seconds between setpoints. */
  readonly period: number;
  /** How far the tool may leave the programmed path. */
  readonly pathTolerance: number;
  /** Three, and then the rotary axis A if there is one. */
  readonly joints: readonly Joint[];
  /** Without it, any speed is allowed and nothing waits for the spindle. */
  readonly spindle?: SpindleSettings;
  /** False where there are none: the operator then jogs to the park position, and says that the machine is there. */
  readonly homeSwitches?: boolean;
  /** See `safeHeightOf`. */
  readonly safeZ?: number;
  readonly toolSetter?: ToolSetter;
  /** What plans its jobs; Fairpath's own planner if left out. */
  readonly method?: MethodName;
  /** For the published methods alone, which otherwise take these from the joints: see core/methods/setting.ts. */
  readonly chordTolerance?: number;
  readonly path?: PathLimits;
}
