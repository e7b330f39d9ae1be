// Koren and Masory (1981): the digital differential analyser.
//
// Invariant: each axis adds its share of the velocity to a register as long as the radius or the line, and a pulse is
// that register's overflow. An iteration therefore covers one length unit of the path in any direction (eq. 4).
import { AXES, lengthOf } from '../../geometry/vector.ts';
import type { PulseRule } from './rules.ts';

export const dda: PulseRule = {
  // Both axes read the position from before the iteration, which spirals out by π/4 units in a quadrant. Loading the
  // registers with the start, as the paper advises, leans the other way; each quadrant loads them afresh.
  quadrant(start, squaredRadius) {
    const radius = Math.round(Math.sqrt(squaredRadius));
    let [registerX, registerY] = start;
    return (at) => {
      registerX += at[1];
      registerY += at[0];
      if (registerX >= radius) {
        registerX -= radius;
        at[0]++;
      }
      if (registerY >= radius) {
        registerY -= radius;
        at[1]--;
      }
    };
  },

  line(end) {
    const length = Math.round(lengthOf(end));
    const registers = AXES.map(() => Math.floor(length / 2));
    return (at) => {
      for (let axis = 0; axis < AXES.length; axis++) {
        if ((registers[axis] += end[axis]) < length) continue;
        registers[axis] -= length;
        at[axis]++;
      }
    };
  },
};
