// Koren and Masory (1981): the stairs approximation, in its improved form without products (eqs. 9 to 18).
//
// Invariant: one axis moves in each iteration, towards the path, and `excess` is X² + Y² − R² exactly.
import type { PulseRule } from './rules.ts';

export const stairs: PulseRule = {
  quadrant([x, y], squaredRadius) {
    let [excess, byX, byY] = [x * x + y * y - squaredRadius, 2 * x + 1, 1 - 2 * y];
    return (at) => {
      if (excess <= 0) {
        excess += byX;
        byX += 2;
        at[0]++;
      } else {
        excess += byY;
        byY += 2;
        at[1]--;
      }
    };
  },

  // The axis that the line next carries past half a unit moves. Each lead compares two axes: positive if the first is ahead.
  line([x, y, z]) {
    let [leadXY, leadXZ, leadYZ] = [y - x, z - x, z - y];
    return (at) => {
      if (x > 0 && leadXY <= 0 && leadXZ <= 0) {
        leadXY += 2 * y;
        leadXZ += 2 * z;
        at[0]++;
      } else if (y > 0 && leadYZ <= 0) {
        leadXY -= 2 * x;
        leadYZ += 2 * z;
        at[1]++;
      } else {
        leadXZ -= 2 * x;
        leadYZ -= 2 * y;
        at[2]++;
      }
    };
  },
};
