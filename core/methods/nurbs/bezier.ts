// One rational Bézier curve, by de Casteljau's scheme, which stays exact however far apart the weights are.
import { project, type Bezier } from '../../geometry/nurbs.ts';
import { distance, subtract, type Vector } from '../../geometry/vector.ts';

/** Control points nearer than this, in mm, are one point, and give no direction. */
export const SAME_POINT_MM = 1e-9;
const MAX_ORDER = 3;
const BINOMIALS = [[1], [1, 1], [1, 2, 1], [1, 3, 3, 1]];

let column = new Float64Array(0);
/** The weighted point and its derivatives, four numbers each. */
const weighted = new Float64Array(4 * (MAX_ORDER + 1));

/** The point `share` of the way through the curve, then `order` derivatives by a parameter that runs through `width`. */
export function derivativesOf(bezier: Bezier, share: number, width: number, order: number): Vector[] {
  const degree = bezier.length - 1;
  if (column.length < 4 * bezier.length) column = new Float64Array(4 * bezier.length);
  for (let i = 0; i <= degree; i++) for (let c = 0; c < 4; c++) column[4 * i + c] = bezier[i][c];
  if (order > degree) weighted.fill(0);
  // With k + 1 points left in the column, their k-th difference gives the k-th derivative.
  for (let k = degree; k >= 0; k--) {
    if (k <= order) writeDifference(k, degree, width);
    for (let i = 0; i < 4 * k; i++) column[i] = (1 - share) * column[i] + share * column[i + 4];
  }

  // Leibniz's rule for weighted = weight × point, solved for the point's derivatives in turn.
  const derivatives: Vector[] = [];
  for (let k = 0; k <= order; k++) {
    let [x, y, z] = [weighted[4 * k], weighted[4 * k + 1], weighted[4 * k + 2]];
    for (let i = 1; i <= k; i++) {
      const factor = BINOMIALS[k][i] * weighted[4 * i + 3];
      x -= factor * derivatives[k - i][0];
      y -= factor * derivatives[k - i][1];
      z -= factor * derivatives[k - i][2];
    }
    derivatives.push([x / weighted[3], y / weighted[3], z / weighted[3]]);
  }
  return derivatives;
}

function writeDifference(order: number, degree: number, width: number): void {
  let factor = 1;
  for (let i = 0; i < order; i++) factor *= (degree - i) / width;
  for (let c = 0; c < 4; c++) {
    let difference = 0;
    for (let i = 0; i <= order; i++) difference += ((order - i) % 2 ? -1 : 1) * BINOMIALS[order][i] * column[4 * i + c];
    weighted[4 * order + c] = factor * difference;
  }
}

/** The sides of the control polygon that have a length. The first and the last give the curve's directions at its ends. */
export function sidesOf(bezier: Bezier): Vector[] {
  const sides: Vector[] = [];
  let from = project(bezier[0]);
  for (let i = 1; i < bezier.length; i++) {
    const to = project(bezier[i]);
    if (distance(from, to) < SAME_POINT_MM) continue;
    sides.push(subtract(to, from));
    from = to;
  }
  return sides;
}
