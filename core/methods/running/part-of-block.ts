// What is left of a block after a hold, or of one too long to plan at once.
import type { Curve } from '../../geometry/curve.ts';
import { project } from '../../geometry/nurbs.ts';
import { dot, lengthOf, subtract, type Vector } from '../../geometry/vector.ts';
import { pointOnArc, splineOf } from '../nurbs/from-blocks.ts';
import type { Spline } from '../nurbs/spline.ts';

const PROJECTIONS = 4;

/** A place on the flattened block. Flattening shortens it a little, so `lengthLeft` to its end only says where to look. */
export interface Cut {
  readonly point: Vector;
  readonly lengthLeft: number;
}

function lengthOfCut(curve: Spline, { point, lengthLeft }: Cut): number {
  let length = Math.max(0, curve.length - lengthLeft);
  for (let i = 0; i < PROJECTIONS; i++) {
    const [here, direction] = curve.derivativesAt(curve.parameterAt(length), 1);
    length += dot(subtract(point, here), direction) / lengthOf(direction) || 0;
    length = Math.min(curve.length, Math.max(0, length));
  }
  return length;
}

/** Without a cut, that end is the block's own. Undefined if nothing of the curve lies between them. */
export function partOfBlock(block: Curve, start: Cut | undefined, end: Cut | undefined): Curve | undefined {
  if (!start && !end) return block;
  if (block.kind === 'line') return { kind: 'line', from: start?.point ?? block.from, to: end?.point ?? block.to };
  const curve = splineOf(block);
  const [from, to] = [start ? lengthOfCut(curve, start) : 0, end ? lengthOfCut(curve, end) : curve.length];
  if (!(to > from)) return undefined;
  if (block.kind === 'arc') {
    const [first, last] = [from / curve.length, to / curve.length];
    return {
      ...block,
      from: pointOnArc(block, first),
      to: pointOnArc(block, last),
      sweep: (last - first) * block.sweep,
    };
  }

  const { breaks, beziers } = curve.slice(curve.parameterAt(from), curve.parameterAt(to));
  if (beziers.length === 0) return undefined;
  const { degree } = block;
  const controls = beziers.flatMap((bezier, span) => bezier.slice(span === 0 ? 0 : 1));
  const points = controls.map(project);
  const repeatsOf = (i: number): number => (i === 0 || i === beziers.length ? degree + 1 : degree);
  const knots = breaks.flatMap((knot, i) => Array<number>(repeatsOf(i)).fill(knot));
  const weights = controls.map((control) => control[3]);
  return { kind: 'nurbs', from: points[0], to: points[points.length - 1], degree, points, weights, knots };
}
