// The feed limit function (Karasek and Erwinski, eqs. 18 to 22), and the axes' slopes, at places along a track.
//
// The paper's function knows the curvature only. Its change, and a jump in it or in the direction, jolt the axes too, and
// no gentler ramp cures that. So a place's cap is also the speed at which steady motion nearly uses up some axis.
import { AXES, ORIGIN, subtract, type Axis, type Vector } from '../../../geometry/vector.ts';
import { speedLimit } from '../../bend-limits.ts';
import { curvaturePeaks, placesAlong } from '../../nurbs/curvature.ts';
import type { Spline } from '../../nurbs/spline.ts';
import { highestFitting } from '../../s-curves.ts';
import type { Setting } from '../../setting.ts';
import { slopesAt, type Axes, type Slopes } from './axes.ts';

/** mm. Bent kinematics change along a straight line too. */
const BENT_SPACING = 2;
/** What steady motion may use of an axis; the rest is for the ramps that meet there. */
const STEADY_ACCELERATION_SHARE = 0.95;
const STEADY_JERK_SHARE = 0.8;
/** At a jump the speed is so low that giving more of it up costs little. */
const JUMP_WEIGHT = 1.5;
/** The most of a jump in acceleration that falls into one period's third difference. */
const JUMP_SHARE = 0.75;
const NO_SLOPES: Slopes = [ORIGIN, ORIGIN, ORIGIN];

export interface Geometry {
  readonly slopes: Slopes;
  /** At a break: by how much the first and the second slopes jump. */
  readonly kink: Vector;
  readonly jump: Vector;
}

export interface Check extends Geometry {
  /** mm from the track's start. */
  readonly length: number;
  /** mm/s. */
  readonly cap: number;
  /** A minimum of the paper's function. */
  readonly isCritical: boolean;
}

/** So slowly, no shape can break a jerk limit between setpoints: a third difference is at most four steps. */
export function creepSpeed({ limits }: Axes, period: number): number {
  return (Math.min(...limits.map(({ jerk }) => jerk)) * period ** 2) / 4;
}

export function smoothGeometry(slopes: Slopes = NO_SLOPES): Geometry {
  return { slopes, kink: ORIGIN, jump: ORIGIN };
}

/** An axis's acceleration from a kink for each mm/s, and its jerk from a jump for each (mm/s)², over one period. */
export function joltsOf({ kink, jump }: Geometry, axis: Axis, period: number): [number, number] {
  return [Math.abs(kink[axis]) / period, (JUMP_SHARE * Math.abs(jump[axis])) / period];
}

/** The peak use of the axes' velocity, acceleration and jerk, by a motion with these rates along the track. */
export function useAt(
  geometry: Geometry,
  [speed, acceleration, jerk]: Vector,
  period: number,
  { limits }: Axes,
): Vector {
  const [along, bend, twist] = geometry.slopes;
  const use: [number, number, number] = [0, 0, 0];
  for (const axis of AXES) {
    const [byKink, byJump] = joltsOf(geometry, axis, period);
    const kinked = speed * byKink;
    const jolt = kinked / period + speed * speed * byJump;
    const axisAcceleration = bend[axis] * speed * speed + along[axis] * acceleration;
    const axisJerk = speed * (twist[axis] * speed * speed + 3 * bend[axis] * acceleration) + along[axis] * jerk;
    use[0] = Math.max(use[0], Math.abs(along[axis] * speed) / limits[axis].velocity);
    use[1] = Math.max(use[1], (Math.abs(axisAcceleration) + kinked) / limits[axis].acceleration);
    use[2] = Math.max(use[2], (Math.abs(axisJerk) + jolt) / limits[axis].jerk);
  }
  return use;
}

function steadySpeed(geometry: Geometry, most: number, period: number, axes: Axes): number {
  const [along, bend, twist] = geometry.slopes;
  for (const axis of AXES) {
    const { velocity, acceleration, jerk } = axes.limits[axis];
    const [cubic, spare] = [Math.abs(twist[axis]), STEADY_JERK_SHARE * jerk];
    const [byKink, byJump] = joltsOf(geometry, axis, period);
    const [linear, square] = [(JUMP_WEIGHT * byKink) / period, JUMP_WEIGHT * byJump];
    most = Math.min(
      most,
      velocity / Math.abs(along[axis]),
      Math.sqrt((STEADY_ACCELERATION_SHARE * acceleration) / Math.abs(bend[axis])),
      Math.cbrt(spare / cubic),
    );
    if (square + linear > 0) most = highestFitting(0, most, (v) => v * (linear + v * (square + v * cubic)) <= spare);
  }
  return most;
}

/** From end to end. The function falls as the curvature rises, so its refined minima are the curvature's peaks. */
export function checksAlong(track: Spline, setting: Setting, axes: Axes): Check[] {
  const samples = placesAlong(track, setting.kinematics.linear ? Infinity : BENT_SPACING);
  const peaks = new Set(curvaturePeaks(track, samples));
  const places = [...new Set([...samples, ...peaks])].sort((a, b) => a.parameter - b.parameter);
  const breaks = new Set(track.breaks.slice(1, -1));
  const creep = Math.min(setting.feed, creepSpeed(axes, setting.period));
  let before: Slopes | undefined;
  return places.map((place) => {
    const slopes = slopesAt(track, place.parameter, axes);
    const geometry =
      slopes && before && breaks.has(place.parameter)
        ? { slopes, kink: subtract(slopes[0], before[0]), jump: subtract(slopes[1], before[1]) }
        : smoothGeometry(slopes);
    before = slopes;
    const limit = speedLimit(place.curvature, setting);
    // Where the rate is 0 nothing is known of the shape.
    const cap = Math.min(limit, Math.max(creep, slopes ? steadySpeed(geometry, limit, setting.period, axes) : 0));
    const { kink, jump } = geometry;
    return {
      slopes: geometry.slopes,
      kink,
      jump,
      length: place.length,
      cap,
      isCritical: peaks.has(place) && limit < setting.feed,
    };
  });
}
