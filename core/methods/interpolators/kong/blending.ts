// Kong and Yang, section 6, point 6: each curve starts as the one before begins to stop, and their motions are added.
//
// Invariant: every axis's velocity is a sum of smooth ones, however sharp the corner. The tool cuts that corner by an
// amount that no tolerance bounds, which is why the pipeline stops there instead.
import { add, subtract, type Vector } from '../../../geometry/vector.ts';
import { cruiseFor } from '../../convolution.ts';
import type { Spline } from '../../nurbs/spline.ts';
import type { Setting } from '../../setting.ts';
import { Converter } from './converter.ts';
import { runWithOverride } from './hybrid.ts';

/** Each curve must start where the one before ends. Gives the tool at the start, and after each period. */
export function blendCurves(curves: readonly Spline[], setting: Setting): Vector[] {
  const points = [curves[0].pointAt(curves[0].start)];
  let startsAfter = 0;
  for (const curve of curves) {
    const { step, lengths } = cruiseFor(curve.length, setting);
    const { parameters, switchesAfter } = runWithOverride(new Converter(curve), step, lengths, () => 1);
    const corner = curve.pointAt(curve.start);
    // A short curve may be done while the one before is still stopping.
    for (let i = 0; i < parameters.length || startsAfter + 1 + i < points.length; i++) {
      const own = curve.pointAt(parameters[i] ?? curve.end);
      const index = startsAfter + 1 + i;
      points[index] = index < points.length ? add(points[index], subtract(own, corner)) : own;
    }
    startsAfter += switchesAfter + 1;
  }
  return points;
}
