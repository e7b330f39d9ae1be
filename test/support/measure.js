// Judges setpoints from the positions alone, without the product's verifier.
import { expect } from 'vitest';
import { flatten } from '../../core/geometry/flatten.ts';
import { kinematicsOf } from '../../core/machine/kinematics/index.ts';

export const gap = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);

/** In size. */
export const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

export const changesOf = (values) => Array.from(values.slice(1), (value, i) => value - values[i]);

export function speedsOf(setpoints, period) {
  return setpoints.slice(1).map((point, i) => gap(point, setpoints[i]) / period);
}

/** The largest share of any joint's velocity, acceleration and jerk limit, with rest before and after. */
export function peakShares(setpoints, profile) {
  const { toJoints } = kinematicsOf(profile);
  const padded = [...Array(3).fill(setpoints[0]), ...setpoints, ...Array(3).fill(setpoints.at(-1))].map(toJoints);
  const shares = { maxVelocity: 0, maxAcceleration: 0, maxJerk: 0 };
  profile.joints.forEach((joint, index) => {
    let rates = padded.map((position) => position[index]);
    for (const limit of Object.keys(shares)) {
      rates = rates.slice(1).map((value, i) => (value - rates[i]) / profile.period);
      for (const rate of rates) shares[limit] = Math.max(shares[limit], Math.abs(rate) / joint[limit]);
    }
  });
  return shares;
}

/** In as many dimensions as `from` has. */
export function gapToSegment(point, from, to) {
  let [along, squaredLength, squaredGap] = [0, 0, 0];
  for (let i = 0; i < from.length; i++) {
    along += (point[i] - from[i]) * (to[i] - from[i]);
    squaredLength += (to[i] - from[i]) ** 2;
  }
  const share = Math.max(0, Math.min(1, along / squaredLength || 0));
  for (let i = 0; i < from.length; i++) squaredGap += (point[i] - from[i] - share * (to[i] - from[i])) ** 2;
  return Math.sqrt(squaredGap);
}

/** A move's vertices after its start, with A turning in step with the length. */
export function posesOf({ curve, fromAngle, toAngle }, error) {
  const points = flatten(curve, error);
  let length = 0;
  const lengths = points.map((point, i) => (length += gap(point, points[i - 1] ?? curve.from)));
  return points.map((point, i) => [
    ...point,
    fromAngle + (toAngle - fromAngle) * (length > 0 ? lengths[i] / length : 1),
  ]);
}

/** Whether each point in turn lies within `reach` of `line`, at a segment no earlier than the last point's. */
export function follows(points, line, reach) {
  let segment = 1;
  return points.every((point) => {
    while (segment < line.length && gapToSegment(point, line[segment - 1], line[segment]) > reach) segment++;
    return segment < line.length;
  });
}

export function expectWithinLimits(setpoints, profile) {
  for (const share of Object.values(peakShares(setpoints, profile))) expect(share).toBeLessThan(1.001);
}

/** Within every limit, along the whole path in order, and ending on its end. A may be off by its own tolerance. */
export function expectFaithful(setpoints, program, profile, tolerance = profile.pathTolerance) {
  expectWithinLimits(setpoints, profile);
  const mmPerDegree = profile.pathTolerance / (profile.joints[3]?.tolerance ?? 1);
  const scaled = (poses) => poses.map(([x, y, z, a]) => [x, y, z, mmPerDegree * a]);
  const path = [program.start, ...[...program.moves].flatMap((move) => posesOf(move, tolerance / 1000))];
  expect(follows(scaled(setpoints), scaled(path), tolerance), 'the tool keeps to the path').toBe(true);
  expect(follows(scaled(path), scaled(setpoints), tolerance), 'the tool visits all of the path').toBe(true);
  expect(gapToSegment(setpoints.at(-1), path.at(-1), path.at(-1))).toBeLessThan(1e-6);
}
