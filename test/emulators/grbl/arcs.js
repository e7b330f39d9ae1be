// Arcs as the board checks them, and the chords that it makes of them.
import { Refusal } from './words.js';

const { fround } = Math;
const PLANES = { G17: [0, 1], G18: [2, 0], G19: [1, 2] };
/** A smaller angle counts as a full turn. */
const LEAST_RADIANS = 5e-7;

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

export function chordEnds(from, to, { u, v, sign, offset }, tolerance) {
  const centre = [fround(from[u] + offset[0]), fround(from[v] + offset[1])];
  const radius = Math.hypot(...offset);
  const start = Math.atan2(-offset[1], -offset[0]);
  const end = [fround(to[u] - centre[0]), fround(to[v] - centre[1])];
  const turn = sign * Math.atan2(offset[1] * end[0] - offset[0] * end[1], -offset[0] * end[0] - offset[1] * end[1]);
  const sweep = turn > LEAST_RADIANS ? turn : turn + 2 * Math.PI;
  const count = Math.floor((sweep * radius) / 2 / Math.sqrt(tolerance * (2 * radius - tolerance))) || 1;
  return Array.from({ length: count }, (_, index) => {
    const share = (index + 1) / count;
    if (share === 1) return to;
    const point = from.map((place, axis) => place + share * (to[axis] - place));
    point[u] = centre[0] + radius * Math.cos(start + sign * share * sweep);
    point[v] = centre[1] + radius * Math.sin(start + sign * share * sweep);
    return point.map(fround);
  });
}
