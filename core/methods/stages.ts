// The four kinds of stage that the published methods are made of.
//
//     fitter (blocks -> curve) -> scheduler (speed along it) -> interpolator (setpoints), or pulses
import type { Arc, Curve, Line } from '../geometry/curve.ts';
import type { Vector } from '../geometry/vector.ts';
import type { Spline } from './nurbs/spline.ts';
import type { Setting } from './setting.ts';

export interface Fitter {
  /** Radians. At a sharper corner between two blocks the tool stops, and the fitter starts afresh. */
  readonly maxCorner: number;
  /**
   * One curve from the first block's start to the last one's end, which can be walked beside the blocks without ever
   * being more than `tolerance` mm from them. The tool stops at any corner that is left in it.
   */
  fit(blocks: readonly Curve[], tolerance: number): Spline;
}

/** A limit that a scheduler holds all along any curve. Its names are those of a Setting, and `joints` is all of theirs. */
export type Claim =
  | 'feed'
  | 'tangentialAcceleration'
  | 'tangentialJerk'
  | 'normalAcceleration'
  | 'normalJerk'
  | 'chordTolerance'
  | 'joints';

/** The mm of path to cover in each period. None is negative, and together they are the track's length. */
export type Steps = Float64Array;

/** A track is a curve without corners, which the tool runs from rest to rest. */
export interface Scheduler {
  readonly claims: readonly Claim[];
  schedule(track: Spline, setting: Setting): Steps;
}

/** Along one track. */
export interface Motion {
  /** The tool at the start, and after each period. */
  readonly points: readonly Vector[];
  /** What was asked for in each period. How far the points differ from it is the feed's fluctuation. */
  readonly steps: Steps;
  /** How many steps the method's own rule could not make, as at a cusp. They were made by arc length. */
  readonly fallbacks: number;
}

export interface Interpolator {
  /** Why it cannot follow this curve, if it cannot. */
  objectionTo?(curve: Spline): string | undefined;
  interpolate(track: Spline, steps: Steps, setting: Setting): Motion;
}

/** Takes the place of the fitter and the interpolator: it steps along each block by itself, a length unit at a time. */
export interface PulseGenerator {
  /** An arc is flat. The motion may end within a few length units of the block's end. */
  follow(block: Line | Arc, steps: Steps, setting: Setting): Motion;
}

export type Method =
  | { readonly fitter: Fitter; readonly scheduler: Scheduler; readonly interpolator: Interpolator }
  | { readonly scheduler: Scheduler; readonly pulses: PulseGenerator };

/** A method cannot plan this, and says why. */
export class MethodRefusal extends Error {
  /** Of the program, once that is known. */
  readonly line: number | undefined;

  constructor(message: string, line?: number) {
    super(message);
    this.line = line;
  }
}
