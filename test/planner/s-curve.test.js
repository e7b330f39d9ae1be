import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { brakeAfter, changeVelocity, moveTo, stateAt } from '../../core/planner/s-curve.ts';

// Minimum durations as computed by Ruckig 0.17.3.
// Start velocity and acceleration, target position, the three limits, and the duration.
const MOVES = [
  [0, 0, 0.00114852, 6.88253, 1821.06, 29669.4, 0.010739727],
  [0, 0, 0.161625, 7.79711, 131.709, 24085.3, 0.075742561],
  [0, 0, 16.0973, 94.5944, 1213.13, 502.68, 1.008177815],
  [0, 0, -1.30875, 372.59, 498.161, 2093.74, 0.271452997],
  [0, 0, 0.367566, 10.9277, 501.075, 114496, 0.059821038],
  [-161.661, 0, 0.0436501, 161.661, 1147.06, 107486, 0.358970097],
  [-12.5448, 0, -7.12936, 12.5448, 108.813, 50139.4, 0.627040922],
  [-178.74, 0, 0.150365, 178.74, 2664.65, 13912.3, 0.467327257],
  [-66.1201, 0, -1.09483, 66.1201, 1103.77, 13662.8, 0.270665362],
  [-9.39145, 0, -36.491, 9.39145, 370.286, 12108.1, 3.913405679],
  [-6.26206, 19.4949, -13.5651, 7.43876, 265.821, 775.676, 1.934208263],
  [-383.473, 44.1874, 212.317, 394.7, 58.6673, 5575.6, 16.538661403],
  [-38.4121, 294.144, 784.005, 40.0723, 1603.57, 22260.6, 19.701524087],
  [-7.14266, 302.881, -3.42148, 22.7922, 3035.5, 15695.6, 0.231151667],
  [-5.21353, -332.951, -2.85915, 19.1623, 378.824, 161931, 0.189087135],
  [9.32611, 68.4406, 664.23, 150.746, 1407.38, 134442, 4.516654651],
  [-341.528, -982.291, 0.0239135, 472.119, 1197.79, 66382.6, 0.768590288],
  [23.078, 162.62, -0.122737, 141.306, 614.133, 6579.78, 0.301808899],
  [-5.78555, -45.6828, -2.27738, 7.20633, 112.962, 738.596, 0.418877758],
  [42.8918, -270.109, 0.0116812, 76.8191, 281.675, 7482.71, 0.389945659],
  [5.83359, 195.376, -0.750601, 7.10101, 394.137, 65584.7, 0.160069451],
  [-19.5292, 428.288, -0.00881388, 68.6276, 701.776, 2133.59, 0.690930214],
  [-345.918, -45.1111, 0, 385.298, 355.311, 110360, 2.356937847],
  [-3.38736, 130.282, 0, 11.9743, 226.232, 3106.19, 0.09322195],
  [4.38756, 35.5111, 0, 6.14558, 4306.54, 690.991, 0.449542695],
  [2.47778, -223.713, 0, 6.41886, 1326.79, 94234.4, 0.017432494],
];
// Start velocity and acceleration, target velocity, the acceleration and jerk limits, and the duration.
const VELOCITY_CHANGES = [
  [6.65367, 0, 0, 538.81, 3749.3, 0.08425303],
  [-22.6053, 0, 0, 326.405, 9443.26, 0.103820237],
  [-14.8185, 0, 0, 1493.63, 4810.89, 0.110999086],
  [-2.79241, 176.529, 0, 186.695, 22910, 0.019043681],
  [11.4347, -1753.53, 0, 2361.84, 66036.5, 0.053341926],
  [98.9865, 177.613, 0, 189.472, 163331, 0.525190575],
  [107.69, -360.586, 0, 1401.83, 61599.5, 0.094477323],
  [-14.3611, -47.1748, 0, 110.936, 929.807, 0.310288421],
  [0, 0, 38.6701, 115.29, 2902.59, 0.375135606],
  [0, 0, -28.1026, 3995.71, 21677.3, 0.0720113],
  [-40.1658, -37.4919, -106.866, 66.7174, 1267.24, 1.031117313],
  [10.1894, -501.9, -0.226518, 1970, 166184, 0.013379569],
  [14.6771, 3015.37, 32.268, 4181.01, 35010.5, 0.199380131],
  [-118.936, -3.08562, 25.8855, 154.083, 102031, 0.941433489],
];

/** Follows the phases' jerks alone from the start, so that a wrong join or end cannot hide. */
function integrate({ phases }, start) {
  let { position, velocity, acceleration } = start;
  for (const { jerk, duration: t } of phases) {
    position += velocity * t + (acceleration * t * t) / 2 + (jerk * t ** 3) / 6;
    velocity += acceleration * t + (jerk * t * t) / 2;
    acceleration += jerk * t;
  }
  return { position, velocity, acceleration };
}

describe('minimum durations', () => {
  it.each(MOVES)(
    'from %f mm/s and %f mm/s² to rest at %f mm',
    (v0, a0, target, velocity, acceleration, jerk, seconds) => {
      const start = { position: 0, velocity: v0, acceleration: a0 };
      const curve = moveTo(start, target, { velocity, acceleration, jerk });
      expect(Math.abs(curve.duration - seconds)).toBeLessThan(1e-6);
      expect(integrate(curve, start).position).toBeCloseTo(target, 7);
    },
  );

  it.each(VELOCITY_CHANGES)('from %f mm/s and %f mm/s² to %f mm/s', (v0, a0, target, acceleration, jerk, seconds) => {
    const start = { position: 0, velocity: v0, acceleration: a0 };
    const curve = changeVelocity(start, target, { velocity: Infinity, acceleration, jerk });
    expect(Math.abs(curve.duration - seconds)).toBeLessThan(1e-6);
    expect(integrate(curve, start).velocity).toBeCloseTo(target, 8);
  });
});

it('holds the limits and ends at rest from any start, one above the speed limit too, wherever it is cut short', () => {
  const between = (min, max) => fc.integer({ min: 0, max: 1e6 }).map((i) => min + ((max - min) * i) / 1e6);
  const limitsOf = fc.record({ velocity: between(1, 300), acceleration: between(50, 5000), jerk: between(500, 2e5) });
  const check = (limits, speedShare, accelerationShare, target, cutShare) => {
    const start = {
      position: 0,
      velocity: speedShare * limits.velocity,
      acceleration: accelerationShare * Math.min(limits.acceleration, Math.sqrt(4 * limits.jerk * limits.velocity)),
    };
    const eased = start.velocity + (start.acceleration * Math.abs(start.acceleration)) / (2 * limits.jerk);
    const fastest = Math.max(limits.velocity, Math.abs(start.velocity), Math.abs(eased));
    const whole = moveTo(start, target, limits);
    expect(integrate(whole, start).position).toBeCloseTo(target, 5);
    for (const curve of [whole, brakeAfter(whole, cutShare * whole.duration, limits)]) {
      const states = Array.from({ length: 50 }, (_, i) => stateAt(curve, (i * curve.duration) / 49));
      expect(Math.max(...states.map((state) => Math.abs(state.velocity)))).toBeLessThan(fastest + 1e-8);
      expect(Math.max(...states.map((state) => Math.abs(state.acceleration)))).toBeLessThan(limits.acceleration + 1e-8);
      expect(curve.phases.every((phase) => Math.abs(phase.jerk) <= limits.jerk)).toBe(true);
      expect(integrate(curve, start).velocity).toBeCloseTo(0, 7);
      expect(integrate(curve, start).acceleration).toBeCloseTo(0, 7);
    }
  };
  fc.assert(fc.property(limitsOf, between(-2, 2), between(-1, 1), between(-100, 100), between(0, 1), check), {
    seed: 1,
    numRuns: 500,
  });
});
