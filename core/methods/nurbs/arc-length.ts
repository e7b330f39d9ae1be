// Length along a curve, and back from a length to the parameter.
//
// Invariant: between two stations the curve hardly turns, and one Gauss rule gives its length to rounding. Any length is
// that rule from the station before, so it is smooth in the parameter and adds no noise to a setpoint's third difference.
import { halve, type Bezier } from '../../geometry/nurbs.ts';
import { findInterval } from '../../geometry/polyline.ts';
import { radiansBetween } from '../../geometry/vector.ts';
import { sidesOf } from './bezier.ts';

const GAUSS_PLACES = [-0.906179845938664, -0.5384693101056831, 0, 0.5384693101056831, 0.906179845938664];
const GAUSS_WEIGHTS = [
  0.2369268850561891, 0.4786286704993665, 0.5688888888888889, 0.4786286704993665, 0.2369268850561891,
];
const MAX_TURN_RADIANS = 0.1;
/** Weights further apart than this can hide a rush of the parameter between the rule's points. */
const MAX_WEIGHT_RATIO = 2;
const LENGTH_ERROR_MM = 1e-10;
const MAX_HALVINGS = 40;
const INVERSE_ERROR_MM = 1e-12;
const MAX_INVERSE_STEPS = 60;

/** By one Gauss rule, which never asks for the rate at either end. */
export function integral(rateAt: (parameter: number) => number, from: number, to: number): number {
  const half = (to - from) / 2;
  let sum = 0;
  for (let i = 0; i < GAUSS_PLACES.length; i++) sum += GAUSS_WEIGHTS[i] * rateAt(from + half * (1 + GAUSS_PLACES[i]));
  return half * sum;
}

function isGentle(bezier: Bezier): boolean {
  const weights = bezier.map((point) => point[3]);
  if (Math.max(...weights) > MAX_WEIGHT_RATIO * Math.min(...weights)) return false;
  const sides = sidesOf(bezier);
  return sides.reduce((turn, side, i) => (i ? turn + radiansBetween(sides[i - 1], side) : 0), 0) <= MAX_TURN_RADIANS;
}

export class ArcLength {
  /** Of the stations, ascending. Every break is one. */
  readonly parameters: number[];
  readonly lengths = [0];
  private readonly rateAt: (parameter: number) => number;

  constructor(breaks: readonly number[], beziers: readonly Bezier[], rateAt: (parameter: number) => number) {
    this.rateAt = rateAt;
    this.parameters = [breaks[0]];
    beziers.forEach((bezier, i) => this.add(bezier, breaks[i], breaks[i + 1], 0));
  }

  get total(): number {
    return this.lengths[this.lengths.length - 1];
  }

  lengthAt(parameter: number): number {
    const station = findInterval(this.parameters, parameter);
    if (parameter >= this.parameters[station + 1]) return this.lengths[station + 1];
    return this.lengths[station] + this.between(this.parameters[station], parameter);
  }

  /** Newton's method, kept inside a shrinking bracket since the curve's rate may be zero. */
  parameterAt(length: number): number {
    const { parameters, lengths } = this;
    if (length <= 0) return parameters[0];
    if (length >= this.total) return parameters[parameters.length - 1];
    const station = findInterval(lengths, length);
    const wanted = length - lengths[station];
    let [low, high] = [parameters[station], parameters[station + 1]];
    let parameter = low + ((high - low) * wanted) / (lengths[station + 1] - lengths[station]);
    for (let step = 0; step < MAX_INVERSE_STEPS; step++) {
      const excess = this.between(parameters[station], parameter) - wanted;
      if (Math.abs(excess) < INVERSE_ERROR_MM) break;
      if (excess > 0) high = parameter;
      else low = parameter;
      const next = parameter - excess / this.rateAt(parameter);
      if (next === parameter) break;
      parameter = next > low && next < high ? next : (low + high) / 2;
    }
    return parameter;
  }

  private between(from: number, to: number): number {
    return integral(this.rateAt, from, to);
  }

  private add(bezier: Bezier, from: number, to: number, halvings: number): void {
    const middle = (from + to) / 2;
    const isLast = halvings === MAX_HALVINGS || !(from < middle && middle < to);
    if (isLast || isGentle(bezier)) {
      const length = this.between(from, to);
      if (isLast || Math.abs(this.between(from, middle) + this.between(middle, to) - length) < LENGTH_ERROR_MM) {
        this.parameters.push(to);
        this.lengths.push(this.total + length);
        return;
      }
    }
    const [first, second] = halve(bezier);
    this.add(first, from, middle, halvings + 1);
    this.add(second, middle, to, halvings + 1);
  }
}
