// Arcs as the board checks them, and the chords that it makes of them.
import { Refusal } from './words.js';

const { fround } = Math;
const PLANES = { G17: [0, 1], G18: [2, 0], G19: [1, 2] };
/** A smaller angle counts as a full turn. */
const MIN_RADIANS = 5e-7;

/** `lengths` has the line's axis words and I, J, K and R, in mm. */
export function arcOf(from, to, lengths, { plane, motion }) {
  const [u, v] = PLANES[plane];
  if (!('XYZ'[u] in lengths || 'XYZ'[v] in lengths)) throw new Refusal(32);
  const sign = motion === 'G3' ? 1 : -1;
  const chord = [fround(to[u] - from[u]), fround(to[v] - from[v])];
  if ('R' in lengths) {
    if (to.every((place, axis) => place === from[axis])) throw new Refusal(33);
    const square = ((2 * lengths.R) / Math.hypot(...chord)) ** 2 - 1;
    if (square < 0) throw new Refusal(34);
    const side = sign * Math.sign(lengths.R) * Math.sqrt(square);
    return { u, v, sign, offset: [(chord[0] - side * chord[1]) / 2, (chord[1] + side * chord[0]) / 2] };
  }
  if (!('IJK'[u] in lengths || 'IJK'[v] in lengths)) throw new Refusal(35);
  const offset = [lengths['IJK'[u]] ?? 0, lengths['IJK'[v]] ?? 0];
  const radius = Math.hypot(...offset);
  const mismatch = Math.abs(Math.hypot(chord[0] - offset[0], chord[1] - offset[1]) - radius);
  if (mismatch > 0.005 && mismatch > Math.min(0.5, radius / 1000)) throw new Refusal(33);
  return { u, v, sign, offset };
}

/** In single precision. The radius is turned by a series, and worked out afresh only at every thirteenth chord. */
export function chordEnds(from, to, { u, v, sign, offset: [i, j] }, tolerance) {
  const centre = [fround(from[u] + i), fround(from[v] + j)];
  const radius = Math.hypot(i, j);
  const [endU, endV] = [fround(to[u] - centre[0]), fround(to[v] - centre[1])];
  const cross = fround(fround(j * endU) - fround(i * endV));
  const turn = sign * Math.atan2(cross, -fround(fround(i * endU) + fround(j * endV)));
  const sweep = turn > MIN_RADIANS ? turn : turn + 2 * Math.PI;
  const count = Math.floor((sweep * radius) / 2 / Math.sqrt(tolerance * (2 * radius - tolerance))) || 1;
  const step = fround((sign * sweep) / count);
  const ends = [];
  let [x, y, point] = [-i, -j, from];
  for (let chord = 1; chord < count; chord++) {
    const isAfresh = chord % 13 === 0;
    if (isAfresh) [x, y] = [-i, -j];
    const cos = fround(isAfresh ? Math.cos(fround(chord * step)) : 1 - step ** 2 / 2);
    const sin = fround(isAfresh ? Math.sin(fround(chord * step)) : step - step ** 3 / 6);
    [x, y] = [fround(fround(x * cos) - fround(y * sin)), fround(fround(x * sin) + fround(y * cos))];
    point = point.map((place, axis) => fround(place + (to[axis] - from[axis]) / count));
    [point[u], point[v]] = [fround(centre[0] + x), fround(centre[1] + y)];
    ends.push(point);
  }
  return [...ends, to];
}
