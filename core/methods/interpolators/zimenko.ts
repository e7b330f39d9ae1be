// Zimenko and others: segments of equal length, with a rule for each kind of path.
//
// Invariant: a line is divided by its length and a circle by its angle (eq. 8), both exactly, and what is left of a step
// at their end is spent on what follows. Any other curve steps its parameter by the length over its rate (eq. 5).
import { project, type Bezier } from '../../geometry/nurbs.ts';
import { findInterval } from '../../geometry/polyline.ts';
import { distance } from '../../geometry/vector.ts';
import type { Spline } from '../nurbs/spline.ts';
import { firstOrderStep } from './taylor.ts';
import { interpolatorOf, type Rule } from './walk.ts';

/** A span whose shape is off by a smaller share is a line or a circle. */
const SHAPE_ERROR = 1e-9;

/** Between a share of a span's parameter and the mm from its start. */
interface Ruler {
  readonly length: number;
  lengthAt(share: number): number;
  shareAt(length: number): number;
}

function rulerOf(bezier: Bezier): Ruler | undefined {
  const [first, last] = [bezier[0], bezier[bezier.length - 1]];
  if (bezier.length > 3 || Math.abs(first[3] / last[3] - 1) > SHAPE_ERROR) return undefined;
  const chord = distance(project(first), project(last));
  if (bezier.length === 2) return { length: chord, lengthAt: (share) => share * chord, shareAt: (mm) => mm / chord };

  // A conic is a circle if its two sides are equal and its weight is the cosine of half its sweep.
  const cosine = bezier[1][3] / first[3];
  const isSide = (end: Bezier[number]): boolean =>
    Math.abs((2 * cosine * distance(project(end), project(bezier[1]))) / chord - 1) < SHAPE_ERROR;
  if (!(cosine < 1 && isSide(first) && isSide(last))) return undefined;
  const half = Math.acos(cosine);
  const [radius, tangent] = [chord / (2 * Math.sin(half)), Math.tan(half / 2)];
  return {
    length: 2 * half * radius,
    lengthAt: (share) => radius * (half + 2 * Math.atan((2 * share - 1) * tangent)),
    shareAt: (mm) => (1 + Math.tan((mm / radius - half) / 2) / tangent) / 2,
  };
}

export function equalSegmentRule(curve: Spline): Rule {
  const { breaks } = curve;
  const rulers = curve.beziers.map(rulerOf);
  return (parameter, step) => {
    for (let span = findInterval(breaks, parameter); ; span++) {
      const ruler = rulers.at(span);
      if (!ruler) return firstOrderStep(curve, parameter, step);
      const width = breaks[span + 1] - breaks[span];
      const reached = ruler.lengthAt((parameter - breaks[span]) / width) + step;
      if (reached <= ruler.length) return breaks[span] + width * ruler.shareAt(reached);
      [parameter, step] = [breaks[span + 1], reached - ruler.length];
    }
  };
}

export const equalSegments = interpolatorOf(equalSegmentRule);
