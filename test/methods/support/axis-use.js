import { changesOf } from '../../support/measure.js';

/** The peak use of velocity, acceleration and jerk by any axis, from its positions in each period, rest to rest. */
export function axisUseOf(positions, period, axes) {
  const resting = [positions[0], positions[0], ...positions, positions.at(-1), positions.at(-1)];
  let rates = axes.map((_, axis) => resting.map((position) => position[axis]));
  return ['maxVelocity', 'maxAcceleration', 'maxJerk'].map((limit, order) => {
    rates = rates.map(changesOf);
    const peaks = rates.map((values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0));
    return Math.max(...peaks.map((peak, axis) => peak / period ** (order + 1) / axes[axis][limit]));
  });
}
