// How fast the tool may go through a bend. A radius counts as no less than the chord tolerance: the tool stops at a
// tighter bend anyway, and beside a cusp the limits would otherwise fall to nothing.
import type { Setting } from './setting.ts';

type Limits = Pick<Setting, 'period' | 'chordTolerance' | 'feed' | 'normalAcceleration' | 'normalJerk'>;

function radiusOf(curvature: number, { chordTolerance }: Limits): number {
  return Math.max(1 / curvature, chordTolerance);
}

/** A period's chord then cuts inside the circle of curvature by the chord tolerance. */
export function speedForChord(curvature: number, limits: Limits): number {
  const { chordTolerance, period } = limits;
  return (2 / period) * Math.sqrt(chordTolerance * (2 * radiusOf(curvature, limits) - chordTolerance));
}

export function speedForNormalAcceleration(curvature: number, limits: Limits): number {
  return Math.sqrt(limits.normalAcceleration * radiusOf(curvature, limits));
}

/** The jerk of steady motion round a circle, v³/r². */
export function speedForNormalJerk(curvature: number, limits: Limits): number {
  return Math.cbrt(limits.normalJerk * radiusOf(curvature, limits) ** 2);
}

/** The least of those three and the feed. */
export function speedLimit(curvature: number, limits: Limits): number {
  return Math.min(
    limits.feed,
    speedForChord(curvature, limits),
    speedForNormalAcceleration(curvature, limits),
    speedForNormalJerk(curvature, limits),
  );
}

/** The sharpest bend in which a period's chord at the full feed stays within the chord tolerance. */
export function curvatureForChord({ feed, period, chordTolerance }: Limits): number {
  return (8 * chordTolerance) / ((feed * period) ** 2 + 4 * chordTolerance ** 2);
}
