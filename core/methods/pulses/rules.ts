// Koren and Masory (1981): reference pulses. Each iteration moves each axis by one length unit or not at all, using only
// sums and comparisons of integers. A circle's rule knows the first quadrant, clockwise; train.ts turns it to the rest.

/** Whole length units along each axis. An iteration changes it in place, so that no pulse is stored. */
export type Count = [number, number, number];
export type Iteration = (at: Count) => void;

export interface PulseRule {
  /** From `start`, X rises and Y falls until it is 0. */
  quadrant(start: Readonly<Count>, squaredRadius: number): Iteration;
  /** From the origin to `end`, which has no negative part. */
  line(end: Readonly<Count>): Iteration;
}
