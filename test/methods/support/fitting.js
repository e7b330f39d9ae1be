// Runs of blocks that are hard to fit, and the verifier's own judgement of a fit.
import { addBezier } from '../../../core/geometry/flatten-bezier.ts';
import { flatten } from '../../../core/geometry/flatten.ts';
import { Leash } from '../../../core/planner/verifier/leash.ts';
import { seededRandom } from '../../support/hostile-paths.js';
import { arc, line, nurbs, polyline } from './curves.js';

/** Of the tolerance: how far the judge's own chords may be from each curve. */
const FLATNESS = 0.01;

/** Whether the Fréchet distance between a curve and the blocks is within the tolerance. */
export function staysWithin(curve, blocks, tolerance) {
  const vertices = [blocks[0].from, ...blocks.flatMap((block) => flatten(block, FLATNESS * tolerance))];
  const pieces = new Float64Array(vertices.length - 1);
  const path = {
    points: Float64Array.from(vertices.flatMap((vertex) => [...vertex, 0])),
    tolerances: pieces.map(() => (1 + 2 * FLATNESS) * tolerance),
    feeds: pieces,
  };
  const points = [];
  for (const bezier of curve.beziers) addBezier(bezier, FLATNESS * tolerance, points);
  const leash = new Leash(path, 0, Float64Array.of(...curve.pointAt(curve.start), 0));
  return points.every((point) => leash.step(Float64Array.of(...point, 0))) && leash.isAtEnd;
}

export const facetedCircle = (radius, count, sweep) =>
  Array.from({ length: count + 1 }, (_, i) => arc([0, 0], radius, 0, (sweep * i) / count).to);

export function hardRuns(seed, count = 40) {
  const random = seededRandom(seed);
  const wander = (lengthOf, turnOf) => {
    const points = [[500, -300, 0]];
    for (let i = 0, heading = 0, climb = 0; i < count; i++) {
      const [[x, y, z], length] = [points[i], lengthOf(i)];
      [heading, climb] = [heading + turnOf(i), climb + (seed % 2) * 0.1 * turnOf(i)];
      points.push([x + length * Math.cos(heading), y + length * Math.sin(heading), z + length * climb]);
    }
    return polyline(points);
  };
  const around = (size) => () => size * (2 * random() - 1);
  const rounded = facetedCircle(2 + 20 * random(), count, 0.3).map((point) => point.map((mm) => Number(mm.toFixed(3))));
  // prettier-ignore
  return {
    'lengths from a nanometre to 100 mm': wander(() => 10 ** (8 * random() - 6), around(0.3)),
    'gentle facets': wander(() => 0.1 + random(), around(0.05)),
    'any corner': wander(() => 10 ** (3 * random() - 3), around(Math.PI)),
    'a zigzag as small as the tolerance': wander(() => 0.02 * random() + 1e-4, (i) => (i % 2 ? 0.3 : -0.3)),
    'loops as small as the tolerance': wander(() => 0.003 * random() + 1e-5, () => 0.3),
    'a line that doubles back': wander(() => 0.05 * random() + 1e-4, () => (random() < 0.2 ? Math.PI : 0)),
    'a rounded circle': polyline(rounded),
    'arcs and a NURBS block among lines': [
      ...polyline([[2.9, -2], [2.99, -1], [3, 0]]),
      arc([0, 0], 3, 0, Math.PI / 2, seed % 2),
      line([0, 3, seed % 2], [-1, 3.1, seed % 2]),
      nurbs(2, [[-1, 3.1, seed % 2], [-2, 3], [-2, 0]], [1, 3, 1]),
      ...polyline([[-2, 0], [-2, -0.3], [-1.98, -0.6], [-1.93, -0.9]]),
    ],
  };
}
