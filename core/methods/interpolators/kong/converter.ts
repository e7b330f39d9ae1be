// Kong and Yang, equation 1: the converter from time to the parameter. A step is the length that its period covers, so
// it holds the equation's term in the acceleration already.
import type { Spline } from '../../nurbs/spline.ts';
import { secondOrderStep } from '../taylor.ts';
import { isSoundStep, MIN_STEP } from '../walk.ts';

export class Converter {
  /** The steps that were made by arc length, since the series broke down. */
  fallbacks = 0;
  readonly curve: Spline;

  constructor(curve: Spline) {
    this.curve = curve;
  }

  /** The parameter `step` mm further on, or the curve's end. */
  after(parameter: number, step: number): number {
    const { curve } = this;
    if (step <= MIN_STEP) return parameter;
    const covered = curve.lengthAt(parameter);
    if (covered + step >= curve.length) return curve.end;
    const proposed = Math.min(curve.end, secondOrderStep(curve, parameter, step));
    if (proposed > parameter && isSoundStep(curve.lengthAt(proposed) - covered, step)) return proposed;
    this.fallbacks++;
    return Math.max(parameter, curve.parameterAt(covered + step));
  }
}
