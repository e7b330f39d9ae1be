// Heng (2008), section 3.3.2: the parameter as polynomials of degree 7 in the length, fitted beforehand. Each setpoint is
// found from its own length, so no error builds up.
//
// Invariant: each polynomial has the true parameter and its first two derivatives at both of its ends, so they join
// without a jump in speed or acceleration.
import { findInterval } from '../../geometry/polyline.ts';
import { dot } from '../../geometry/vector.ts';
import { derivativesOf } from '../nurbs/bezier.ts';
import type { Spline } from '../nurbs/spline.ts';
import type { Interpolator, Motion, Steps } from '../stages.ts';

/** The thesis's 1e-10 leaves a ripple of a few tenths of a µm, which at full feed is more jerk than a joint may have. */
const MEAN_SQUARE_ERROR = 1e-15;
/** mm. An error this small is lost in the lengths' own rounding. */
const MIN_ERROR = 1e-9;
const SAMPLES = 12;
/** mm. No polynomial follows the parameter into a place where the curve's rate is 0, so the halving ends here. */
const MIN_PIECE = 1e-6;

export interface Correction {
  /** The lengths at which the pieces start, and the last one ends. */
  readonly lengths: readonly number[];
  /** From the share of a piece's length, the thesis's σ, to the parameter. Missing where none fits. */
  readonly polynomials: readonly (Polynomial | undefined)[];
}

type Polynomial = (share: number) => number;

/** Equation 3.37, inside the span that lies on the piece's side of the parameter. */
function slopesAt({ breaks, beziers }: Spline, parameter: number, side: 'before' | 'after'): [number, number] {
  let span = findInterval(breaks, parameter);
  if (side === 'before' && breaks[span] === parameter) span--;
  const width = breaks[span + 1] - breaks[span];
  const [, first, second] = derivativesOf(beziers[span], (parameter - breaks[span]) / width, width, 2);
  const squaredRate = dot(first, first);
  return [1 / Math.sqrt(squaredRate), -dot(first, second) / squaredRate ** 2];
}

/**
 * Equation 3.39 with its six constraints eliminated: the quintic that meets them, plus σ³(1 - σ)³ times the straight line
 * that fits the rest best. The mean square error is in mm², since the rate can differ hugely within a segment.
 */
function fitPiece(track: Spline, from: number, to: number, start: number, length: number): [Polynomial, number] {
  const [startSlope, startBend] = slopesAt(track, from, 'after');
  const [endSlope, endBend] = slopesAt(track, to, 'before');
  const [linear, square] = [startSlope * length, (startBend * length ** 2) / 2];
  const rise = to - from - linear - square;
  const slope = endSlope * length - linear - 2 * square;
  const bend = endBend * length ** 2 - 2 * square;
  const [cube, fourth, fifth] = [
    10 * rise - 4 * slope + bend / 2,
    7 * slope - 15 * rise - bend,
    6 * rise - 3 * slope + bend / 2,
  ];
  const quintic: Polynomial = (x) => x * (linear + x * (square + x * (cube + x * (fourth + x * fifth))));
  const bump: Polynomial = (x) => (x * (1 - x)) ** 3;

  const samples = Array.from({ length: SAMPLES }, (_, i) => {
    const parameter = from + ((to - from) * (i + 0.5)) / SAMPLES;
    const share = (track.lengthAt(parameter) - start) / length;
    const rate = Math.max(track.rateAt(parameter), length / (to - from));
    return { rate, rest: parameter - from - quintic(share), even: bump(share), odd: bump(share) * (share - 0.5) };
  });
  type Column = 'rest' | 'even' | 'odd';
  const sum = (a: Column, b: Column): number => samples.reduce((total, sample) => total + sample[a] * sample[b], 0);
  const determinant = sum('even', 'even') * sum('odd', 'odd') - sum('even', 'odd') ** 2;
  const level = (sum('rest', 'even') * sum('odd', 'odd') - sum('rest', 'odd') * sum('even', 'odd')) / determinant;
  const tilt = (sum('rest', 'odd') * sum('even', 'even') - sum('rest', 'even') * sum('even', 'odd')) / determinant;
  const squares = samples.reduce(
    (total, { rate, rest, even, odd }) => total + (rate * (rest - level * even - tilt * odd)) ** 2,
    0,
  );
  return [(x) => from + quintic(x) + bump(x) * (level + tilt * (x - 0.5)), squares / SAMPLES];
}

/** `ends` are the parameters between segments. The error (equation 3.43) is a share of each segment, squared. */
export function correctionOf(track: Spline, ends = track.breaks, meanSquareError = MEAN_SQUARE_ERROR): Correction {
  const lengths = [0];
  const polynomials: (Polynomial | undefined)[] = [];
  const addPiece = (from: number, to: number, allowed: number): void => {
    const [start, end, middle] = [lengths[polynomials.length], track.lengthAt(to), (from + to) / 2];
    const [polynomial, error] = fitPiece(track, from, to, start, end - start);
    if (error <= allowed || end - start < MIN_PIECE || !(from < middle && middle < to)) {
      polynomials.push(error <= allowed ? polynomial : undefined);
      lengths.push(end);
    } else {
      addPiece(from, middle, allowed);
      addPiece(middle, to, allowed);
    }
  };
  for (let i = 1; i < ends.length; i++) {
    const length = track.lengthAt(ends[i]) - lengths[polynomials.length];
    addPiece(ends[i - 1], ends[i], Math.max(meanSquareError * length ** 2, MIN_ERROR ** 2));
  }
  return { lengths, polynomials };
}

export function follow(track: Spline, steps: Steps, { lengths, polynomials }: Correction): Motion {
  const points = [track.pointAt(track.start)];
  let [covered, fallbacks] = [0, 0];
  for (const step of steps.subarray(0, -1)) {
    covered = Math.min(covered + step, track.length);
    const piece = findInterval(lengths, covered);
    const polynomial = polynomials[piece];
    if (!polynomial) fallbacks++;
    const share = (covered - lengths[piece]) / (lengths[piece + 1] - lengths[piece]);
    points.push(track.pointAt(polynomial ? polynomial(share) : track.parameterAt(covered)));
  }
  points.push(track.pointAt(track.end));
  return { points, steps, fallbacks };
}

export const feedCorrection: Interpolator = {
  interpolate: (track, steps) => follow(track, steps, correctionOf(track)),
};
