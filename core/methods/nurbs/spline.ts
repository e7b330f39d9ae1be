import { splitBezier, type Bezier } from '../../geometry/nurbs.ts';
import { findInterval } from '../../geometry/polyline.ts';
import { cross, lengthOf, type Vector } from '../../geometry/vector.ts';
import { ArcLength } from './arc-length.ts';
import { derivativesOf } from './bezier.ts';

/**
 * A NURBS curve, held as a rational Bézier curve for each knot span; their degrees may differ. A parameter outside its
 * range counts as the nearer end, and a break belongs to the span after it.
 */
export class Spline {
  /** Ascending, one more than there are spans. */
  readonly breaks: readonly number[];
  readonly beziers: readonly Bezier[];
  readonly start: number;
  readonly end: number;
  private measured: ArcLength | undefined;

  constructor(breaks: readonly number[], beziers: readonly Bezier[]) {
    this.breaks = breaks;
    this.beziers = beziers;
    this.start = breaks[0];
    this.end = breaks[beziers.length];
  }

  get arcLength(): ArcLength {
    return (this.measured ??= new ArcLength(this.breaks, this.beziers, (parameter) => this.rateAt(parameter)));
  }

  get length(): number {
    return this.arcLength.total;
  }

  /** The point, then its derivatives by the parameter up to `order`. */
  derivativesAt(parameter: number, order: 0 | 1 | 2 | 3): Vector[] {
    const span = findInterval(this.breaks, parameter);
    const width = this.breaks[span + 1] - this.breaks[span];
    const share = Math.min(1, Math.max(0, (parameter - this.breaks[span]) / width));
    return derivativesOf(this.beziers[span], share, width, order);
  }

  pointAt(parameter: number): Vector {
    return this.derivativesAt(parameter, 0)[0];
  }

  /** mm for each unit of the parameter. It is 0 at a cusp, and where control points repeat. */
  rateAt(parameter: number): number {
    return lengthOf(this.derivativesAt(parameter, 1)[1]);
  }

  /** 1/mm. Where the rate is 0 it has no value, and counts as 0; right beside a cusp it is huge. */
  curvatureAt(parameter: number): number {
    const [, first, second] = this.derivativesAt(parameter, 2);
    const curvature = lengthOf(cross(first, second)) / lengthOf(first) ** 3;
    return Number.isFinite(curvature) ? curvature : 0;
  }

  lengthAt(parameter: number): number {
    return parameter <= this.start ? 0 : this.arcLength.lengthAt(parameter);
  }

  parameterAt(length: number): number {
    return this.arcLength.parameterAt(length);
  }

  /** The part between two parameters, which keeps them. */
  slice(from: number, to: number): Spline {
    if (from <= this.start && to >= this.end) return this;
    const breaks = [from];
    const beziers: Bezier[] = [];
    for (let span = findInterval(this.breaks, from); span < this.beziers.length && this.breaks[span] < to; span++) {
      let bezier = this.beziers[span];
      const [low, high] = [this.breaks[span], Math.min(to, this.breaks[span + 1])];
      if (high < this.breaks[span + 1]) [bezier] = splitBezier(bezier, (high - low) / (this.breaks[span + 1] - low));
      if (from > low) [, bezier] = splitBezier(bezier, (from - low) / (high - low));
      breaks.push(high);
      beziers.push(bezier);
    }
    return new Spline(breaks, beziers);
  }
}
