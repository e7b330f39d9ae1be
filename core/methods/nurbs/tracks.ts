// Where the tool has to stop on a curve, whatever the method: at a corner, and where the curve all but doubles back.
import { radiansBetween } from '../../geometry/vector.ts';
import { SAME_POINT_MM, sidesOf } from './bezier.ts';
import type { Spline } from './spline.ts';

/** A smaller change of direction is rounding in the program. */
export const SMOOTH_RADIANS = 0.002;
/** A bend tighter than the least radius is a corner if it turns this far. */
const CUSP_RADIANS = 0.2;

function cornersOf({ breaks, beziers }: Spline): number[] {
  const sides = beziers.map(sidesOf);
  return breaks.slice(1, -1).filter((_, i) => {
    const [before, after] = [sides[i].at(-1), sides[i + 1].at(0)];
    return !before || !after || radiansBetween(before, after) > SMOOTH_RADIANS;
  });
}

/** The tightest place of each such bend. The curve's stations crowd into them, so none is missed. */
function cuspsOf(curve: Spline, leastRadius: number): number[] {
  const { parameters, lengths } = curve.arcLength;
  const directions = parameters.slice(1).map((to, i) => curve.derivativesAt((parameters[i] + to) / 2, 1)[1]);
  const cusps: number[] = [];
  let bend = { turn: 0, curvature: 0, station: 0 };
  for (let station = 1; station <= directions.length; station++) {
    const turn = station < directions.length ? radiansBetween(directions[station - 1], directions[station]) : 0;
    // The curve turns less than that between stations, so such a turn is a cusp right on this one.
    const curvature = turn > CUSP_RADIANS ? Infinity : (2 * turn) / (lengths[station + 1] - lengths[station - 1]);
    if (curvature * leastRadius > 1) {
      bend = { ...(curvature > bend.curvature ? { curvature, station } : bend), turn: bend.turn + turn };
    } else {
      if (bend.turn > CUSP_RADIANS) cusps.push(parameters[bend.station]);
      bend = { turn: 0, curvature: 0, station: 0 };
    }
  }
  return cusps;
}

function splitAt(curve: Spline, parameters: readonly number[]): Spline[] {
  const ends = [curve.start, ...parameters, curve.end];
  return ends.slice(1).map((to, i) => curve.slice(ends[i], to));
}

/** The parts between the stops. A bend of a radius under `leastRadius` mm counts as a corner. */
export function tracksOf(curve: Spline, leastRadius: number): Spline[] {
  if (curve.beziers.length === 0) return [];
  return splitAt(curve, cornersOf(curve))
    .flatMap((part) => splitAt(part, cuspsOf(part, leastRadius)))
    .filter((track) => track.length > SAME_POINT_MM);
}
