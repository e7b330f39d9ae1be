import { seededRandom } from '../../support/hostile-paths.js';

const inSpace = ([x, y, z = 0]) => [x, y, z];

/** A clamped NURBS block; its knots are evenly spaced unless given. */
export function nurbs(degree, controls, weights = controls.map(() => 1), knots = undefined) {
  const points = controls.map(inSpace);
  const spans = points.length - degree;
  knots ??= Array.from({ length: points.length + degree + 1 }, (_, i) =>
    Math.min(1, Math.max(0, (i - degree) / spans)),
  );
  return { kind: 'nurbs', from: points[0], to: points.at(-1), degree, points, weights, knots };
}

export const line = (from, to) => ({ kind: 'line', from: inSpace(from), to: inSpace(to) });
export const polyline = (points) => points.slice(1).map((to, i) => line(points[i], to));

/** In the XY plane, or as a helix. */
export function arc(centre, radius, fromAngle, sweep, rise = 0) {
  const at = (angle, z) => [centre[0] + radius * Math.cos(angle), centre[1] + radius * Math.sin(angle), z];
  const [from, to] = [at(fromAngle, 0), at(fromAngle + sweep, rise)];
  return { kind: 'arc', from, to, centre: inSpace(centre), plane: [0, 1, 2], sweep };
}

/** Seeded runs of blocks, a few mm long, by what makes them hard. */
export function hardBlocks(seed) {
  const random = seededRandom(seed);
  const size = 2 + 6 * random();
  const point = () => [size * random(), size * random(), seed % 2 ? size * random() : 0];
  const points = (count) => Array.from({ length: count }, point);
  const [a, b, c, d] = points(4);
  const scaled = (controls) => controls.map((control) => control.map((value) => size * value));
  const facets = Array.from({ length: 30 }, (_, i) => [size * Math.sin(i / 12), size * Math.cos(i / 9)]);
  // prettier-ignore
  return {
    'a line': [line(a, b)],
    'a line of a micrometre': [line(a, [a[0] + 0.001, a[1], a[2]])],
    'corners and a reversal': polyline([a, b, c, b, d]),
    'facets': polyline(facets),
    'a line into a circle': [line([size, -size], [size, 0]), arc([0, 0], size, 0, 0.5 + 5 * random())],
    'a tiny circle': [arc([1, 1], 0.01, random(), -2 * Math.PI)],
    'a helix': [arc([0, 0], size / 2, 0, 7, size)],
    'a quadratic': [nurbs(2, points(5), [1, 2, 0.5, 1, 1])],
    'a quintic': [nurbs(5, points(8))],
    'a cusp': [nurbs(3, scaled([[0, 0], [1, 1], [0, 1], [1, 0]]))],
    'a curve that doubles back': [nurbs(2, scaled([[0, 0], [1, 0], [0.2, 0]]))],
    'repeated control points': [nurbs(3, [a, a, b, c, c, c, d, a, a])],
    'repeated control points on a conic': [nurbs(2, [a, a, b, b, b, c, d])],
    'extreme weights': [nurbs(3, points(6), [1, 1e4, 1e-4, 1, 1e3, 1])],
    'extreme weights on a conic': [nurbs(2, points(4), [1e-3, 1e5, 1e-4, 1])],
  };
}
