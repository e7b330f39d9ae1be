// A method's stages in turn, on one run of blocks.
import type { Arc, Curve, Line } from '../geometry/curve.ts';
import { add, scale, subtract, type Vector } from '../geometry/vector.ts';
import type { Profile } from '../machine/profile.ts';
import { splineOf } from './nurbs/from-blocks.ts';
import type { Spline } from './nurbs/spline.ts';
import { tracksOf } from './nurbs/tracks.ts';
import { chordToleranceOf, FIT_SHARE, settingFor, type Setting } from './setting.ts';
import { MethodRefusal, type Method, type Motion } from './stages.ts';

/** mm. An arc that rises by less is flat. */
const FLAT_RISE = 1e-9;

/** Blocks at one feed, from rest to rest. */
export interface Run {
  /** Each has a length. */
  readonly blocks: readonly Curve[];
  /** Infinity for a rapid. */
  readonly feed: number;
  readonly tolerance: number;
  /** Where the tool starts and must end. Inside a curved block, that is a hair beside the curve. */
  readonly from: Vector;
  readonly to: Vector;
}

export interface PlannedTrack extends Motion {
  readonly track: Spline;
  readonly setting: Setting;
}

function isLineOrCircle(block: Curve): block is Line | Arc {
  if (block.kind !== 'arc') return block.kind === 'line';
  return Math.abs(block.to[block.plane[2]] - block.from[block.plane[2]]) < FLAT_RISE;
}

function notLineOrCircle({ kind }: Curve): string {
  return `its pulses follow lines and circles, and this is a ${kind === 'arc' ? 'helix' : 'NURBS curve'}`;
}

/** What can be known against a block without planning it. */
export function objectionTo(block: Curve, method: Method): string | undefined {
  if (block.kind === 'line') return undefined;
  if ('pulses' in method) return isLineOrCircle(block) ? undefined : notLineOrCircle(block);
  return method.interpolator.objectionTo?.(splineOf(block));
}

/** Radians: the sharpest corner between two blocks of one run. */
export function maxCornerOf(method: Method): number {
  return 'pulses' in method ? 0 : method.fitter.maxCorner;
}

/** Each track starts exactly where the one before ends. */
export function planRun(run: Run, method: Method, profile: Profile): PlannedTrack[] {
  const chordTolerance = chordToleranceOf(profile, run.tolerance);
  const plan = (track: Spline, follow: (steps: Float64Array, setting: Setting) => Motion): PlannedTrack => {
    const setting = settingFor(track, run.feed, chordTolerance, profile);
    return { ...follow(method.scheduler.schedule(track, setting), setting), track, setting };
  };

  let planned: PlannedTrack[];
  if ('pulses' in method) {
    planned = run.blocks.map((block) => {
      if (!isLineOrCircle(block)) throw new MethodRefusal(notLineOrCircle(block));
      return plan(splineOf(block), (steps, setting) => method.pulses.follow(block, steps, setting));
    });
  } else {
    const curve = method.fitter.fit(run.blocks, FIT_SHARE * run.tolerance);
    const objection = method.interpolator.objectionTo?.(curve);
    if (objection) throw new MethodRefusal(objection);
    planned = tracksOf(curve, chordTolerance).map((track) =>
      plan(track, (steps, setting) => method.interpolator.interpolate(track, steps, setting)),
    );
  }

  const ends = [run.from, ...planned.slice(1).map(({ track }) => track.pointAt(track.start)), run.to];
  return planned.map((motion, i) => ({ ...motion, points: landOn(motion, ends[i], ends[i + 1]) }));
}

/** Spreads what the motion misses its ends by, such as a part of a pulse, along its whole length. */
function landOn({ points, steps }: Motion, from: Vector, to: Vector): Vector[] {
  const [startMiss, endMiss] = [subtract(from, points[0]), subtract(to, points[steps.length])];
  const length = steps.reduce((sum, step) => sum + step, 0);
  let covered = 0;
  return points.map((point, i) => {
    if (i === 0 || i === steps.length) return i === 0 ? from : to;
    const share = (covered += steps[i - 1]) / length;
    return add(point, add(scale(startMiss, 1 - share), scale(endMiss, share)));
  });
}
