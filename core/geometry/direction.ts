import type { Arc, Curve } from './curve.ts';
import { distance, lengthOf, scale, subtract, type Vector } from './vector.ts';

function unit(vector: Vector): Vector {
  return scale(vector, 1 / lengthOf(vector));
}

function arcDirectionAt(point: Vector, { from, to, centre, plane: [u, v, normal], sweep }: Arc): Vector {
  const tangent: [number, number, number] = [0, 0, 0];
  tangent[u] = -sweep * (point[v] - centre[v]);
  tangent[v] = sweep * (point[u] - centre[u]);
  tangent[normal] = to[normal] - from[normal];
  return unit(tangent);
}

/** The unit directions in which a curve of some length starts and ends. */
export function endDirections(curve: Curve): [Vector, Vector] {
  const { from, to } = curve;
  if (curve.kind === 'arc') return [arcDirectionAt(from, curve), arcDirectionAt(to, curve)];
  const points = curve.kind === 'line' ? [from, to] : curve.points;
  const second = points.find((point) => distance(point, from) > 0) ?? to;
  const lastButOne = points.findLast((point) => distance(point, to) > 0) ?? from;
  return [unit(subtract(second, from)), unit(subtract(to, lastButOne))];
}
