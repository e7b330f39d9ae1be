// What a motion along a track asks of three axes, be they the tool's or the joints (Erwinski and Ustaszewski, eqs. 3 to 17).
import { add, AXES, dot, lengthOf, scale, subtract, type Vector } from '../../../geometry/vector.ts';
import type { Spline } from '../../nurbs/spline.ts';
import { sampleSteps, type AxisLimits } from '../../s-curves.ts';
import { MethodRefusal, type Steps } from '../../stages.ts';

/** mm between the samples that give the axes' slopes along a straight line. */
const SLOPE_SPACING = 0.1;
/** A limit is broken beyond this use of it. */
export const FULL_USE = 1.001;
const MAX_STRETCHES = 20;

export interface Axes {
  positionsAt(point: Vector): readonly number[];
  readonly limits: readonly AxisLimits[];
}

/** The axes' first three derivatives by the track's length. */
export type Slopes = readonly [Vector, Vector, Vector];

/** The tool's own (eqs. 6 to 11). The first term in eq. 11's bracket is misprinted: it is |C''|². */
function toolSlopesOf([, first, second, third]: readonly Vector[]): Slopes {
  const [rate, drift] = [1 / lengthOf(first), dot(first, second)];
  const rateSlope = -drift * rate ** 4;
  const rateBend = 4 * drift ** 2 * rate ** 7 - (dot(second, second) + dot(first, third)) * rate ** 5;
  return [
    scale(first, rate),
    add(scale(second, rate ** 2), scale(first, rateSlope)),
    add(add(scale(third, rate ** 3), scale(second, 3 * rateSlope * rate)), scale(first, rateBend)),
  ];
}

/**
 * Differences along the cubic that hugs the track stand in for the Jacobian and its derivatives, so that any kinematics
 * will do. They are exact for linear ones. There are none where the track's rate is 0.
 */
export function slopesAt(track: Spline, parameter: number, axes: Axes): Slopes | undefined {
  const derivatives = track.derivativesAt(parameter, 3);
  const [along, bend, twist] = toolSlopesOf(derivatives);
  const h = SLOPE_SPACING / (1 + lengthOf(bend) + Math.sqrt(lengthOf(twist)));
  if (!(h > 0)) return undefined;
  const [farBack, back, here, on, farOn] = [-2 * h, -h, 0, h, 2 * h].map((mm): Vector => {
    const offset = add(scale(along, mm), add(scale(bend, mm ** 2 / 2), scale(twist, mm ** 3 / 6)));
    const [a, b, c] = axes.positionsAt(add(derivatives[0], offset));
    return [a, b, c];
  });
  const [near, far] = [subtract(on, back), subtract(farOn, farBack)];
  const slopes: Slopes = [
    scale(subtract(scale(near, 8), far), 1 / (12 * h)),
    scale(add(subtract(on, here), subtract(back, here)), 1 / h ** 2),
    scale(subtract(far, scale(near, 2)), 1 / (2 * h ** 3)),
  ];
  return Number.isFinite(dot(slopes[2], slopes[2])) ? slopes : undefined;
}

/** The peak use of the axes' velocity, acceleration and jerk, from the differences of their positions, rest to rest. */
export function useOfSteps(track: Spline, steps: Steps, period: number, axes: Axes): Vector {
  const peaks: [number, number, number] = [0, 0, 0];
  const rates = AXES.map(() => ({ velocity: 0, acceleration: 0 }));
  let last = axes.positionsAt(track.pointAt(track.start));
  for (let i = 0, covered = 0; i < steps.length + 2; i++) {
    const positions =
      i < steps.length ? axes.positionsAt(track.pointAt(track.parameterAt((covered += steps[i])))) : last;
    for (const axis of AXES) {
      const velocity = (positions[axis] - last[axis]) / period;
      const acceleration = (velocity - rates[axis].velocity) / period;
      const jerk = (acceleration - rates[axis].acceleration) / period;
      const limits = axes.limits[axis];
      peaks[0] = Math.max(peaks[0], Math.abs(velocity) / limits.velocity);
      peaks[1] = Math.max(peaks[1], Math.abs(acceleration) / limits.acceleration);
      peaks[2] = Math.max(peaks[2], Math.abs(jerk) / limits.jerk);
      rates[axis] = { velocity, acceleration };
    }
    last = positions;
  }
  return peaks;
}

/** How many times longer a motion must take to bring those uses down to 1. */
export function stretchFor([velocity, acceleration, jerk]: Vector): number {
  return Math.max(velocity, Math.sqrt(acceleration), Math.cbrt(jerk));
}

/** A motion along a track. `reader` gives a function from ascending times to lengths. */
export interface Timing {
  readonly seconds: number;
  reader(): (time: number) => number;
}

/** Limits that were checked at places may be broken between them, so every period is interpolated and checked too. */
export function verifiedSteps(track: Spline, timing: Timing, period: number, axes: Axes, leastStretch = 1): Steps {
  for (let attempt = 0, stretch = leastStretch; attempt < MAX_STRETCHES; attempt++) {
    const lengthAt = timing.reader();
    const steps = sampleSteps(track.length, stretch * timing.seconds, period, (time) => lengthAt(time / stretch));
    const use = useOfSteps(track, steps, period, axes);
    if (Math.max(...use) <= FULL_USE) return steps;
    if (Number.isNaN(stretchFor(use))) throw new MethodRefusal("the path leaves the machine's reach");
    // A jolt at a kink falls only in proportion to the speed.
    stretch *= FULL_USE * (attempt === 0 ? stretchFor(use) : Math.max(...use));
  }
  throw new MethodRefusal("no slower motion along this curve holds the axes' limits");
}
