// Packs step times into the board's moves. Step k of a move comes at last + k·interval + add·k(k−1)/2, where `last` is
// the step before the move.
//
// Invariant: `last` is the time that was encoded, not the one that was wanted, so errors cannot add up. Each step is
// within the tolerance of its time, and within half the time since the step before, which keeps a fast motor even.

const MAX_COUNT = 65_535;
const MAX_ADD = 32_767;
/** The search for the longest move ends once it is known to this share. */
const COUNT_RESOLUTION = 1 / 16;

export interface StepMove {
  readonly interval: number;
  readonly count: number;
  readonly add: number;
}

export function ticksOf({ interval, count, add }: StepMove): number {
  return count * interval + (add * count * (count - 1)) / 2;
}

/** A long move for the steps `times[first]` up to but not including `times[end]`. All in ticks, and after `last`. */
export function nextMove(times: Float64Array, first: number, end: number, last: number, tolerance: number): StepMove {
  let best: StepMove = { interval: Math.max(1, Math.round(times[first] - last)), count: 1, add: 0 };
  let tooMany = Math.min(end - first, MAX_COUNT) + 1;
  for (let count = tooMany - 1; count > best.count; count = (best.count + tooMany) >> 1) {
    const move = moveOf(times, first, count, last, tolerance);
    if (move) best = move;
    else tooMany = count;
    if (tooMany - best.count <= best.count * COUNT_RESOLUTION) break;
  }
  return best;
}

/** Tries the two whole adds around that of the parabola through the middle step and the last. */
function moveOf(times: Float64Array, first: number, count: number, last: number, limit: number): StepMove | undefined {
  const half = count >> 1;
  const meanInterval = (steps: number): number => (times[first + steps - 1] - last) / steps;
  const exact = (2 * (meanInterval(count) - meanInterval(half))) / (count - half);
  const nearest = Math.round(exact) + 0;
  for (const add of [nearest, nearest + (exact > nearest ? 1 : -1)]) {
    const interval = Math.abs(add) <= MAX_ADD ? intervalFor(times, first, count, last, limit, add) : undefined;
    if (interval !== undefined) return { interval, count, add };
  }
  return undefined;
}

/** Each step bounds the interval. Of those that all allow, the one that ends nearest to the last step's time. */
function intervalFor(
  times: Float64Array,
  first: number,
  count: number,
  last: number,
  tolerance: number,
  add: number,
): number | undefined {
  let least = Math.max(1, 1 - add * (count - 1));
  let most = Infinity;
  let previous = last;
  let wanted = 0;
  for (let k = 1; k <= count; k++) {
    const time = times[first + k - 1];
    const slack = Math.min(tolerance, (time - previous) / 2);
    wanted = time - last - (add * k * (k - 1)) / 2;
    if (least * k < wanted - slack) least = Math.ceil((wanted - slack) / k);
    if (most * k > wanted + slack) most = Math.floor((wanted + slack) / k);
    if (least > most) return undefined;
    previous = time;
  }
  return Math.max(least, Math.min(most, Math.round(wanted / count)));
}
