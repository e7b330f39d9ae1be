// Koren and Masory (1981): direct search, and its improved form for a shorter word.
//
// Invariant: of a pulse in X, in Y or in both, an iteration takes the one that leaves X² + Y² − R² least in size. That is
// the radial error times 2R (eq. 20), so no point is more than half a unit from the circle.
import { AXES } from '../../geometry/vector.ts';
import type { Count, Iteration, PulseRule } from './rules.ts';

type Trial = 'x' | 'y' | 'both';

function bestOf(afterX: number, afterY: number, afterBoth: number): Trial {
  if (Math.abs(afterBoth) <= Math.min(Math.abs(afterX), Math.abs(afterY))) return 'both';
  return Math.abs(afterX) <= Math.abs(afterY) ? 'x' : 'y';
}

/** The longest axis moves in every iteration, and each other one if that leaves it nearer to the line. */
function line(end: Readonly<Count>): Iteration {
  const longest = Math.max(...end);
  const lags = AXES.map(() => 0);
  return (at) => {
    for (let axis = 0; axis < AXES.length; axis++) {
      lags[axis] += end[axis];
      if (lags[axis] < longest - lags[axis]) continue;
      lags[axis] -= longest;
      at[axis]++;
    }
  };
}

export const directSearch: PulseRule = {
  quadrant([x, y], squaredRadius) {
    let [excess, byX, byY] = [x * x + y * y - squaredRadius, 2 * x + 1, 1 - 2 * y];
    return (at) => {
      const best = bestOf(excess + byX, excess + byY, excess + byX + byY);
      if (best !== 'y') {
        excess += byX;
        byX += 2;
        at[0]++;
      }
      if (best !== 'x') {
        excess += byY;
        byY += 2;
        at[1]--;
      }
    };
  },
  line,
};

/**
 * Holds half of each of those numbers (eqs. 22 and 23), so that none exceeds R. Each pulse then drops a half: two
 * pulses at once add their 1 straight away, and single pulses add it every second time. Eq. 22 lacks the sign of ΔY.
 */
export const improvedDirectSearch: PulseRule = {
  quadrant([x, y], squaredRadius) {
    const whole = x * x + y * y - squaredRadius;
    let [excess, byX, byY] = [Math.floor(whole / 2), x, -y];
    let owed = whole - 2 * excess;
    return (at) => {
      const best = bestOf(excess + byX + owed, excess + byY + owed, excess + byX + byY + 1);
      excess += best === 'both' ? 1 : owed;
      if (best !== 'both') owed = 1 - owed;
      if (best !== 'y') {
        excess += byX++;
        at[0]++;
      }
      if (best !== 'x') {
        excess += byY++;
        at[1]--;
      }
    };
  },
  line,
};
