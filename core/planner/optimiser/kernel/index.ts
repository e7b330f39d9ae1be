// The optimiser's inner loop, in AssemblyScript. This is what ../kernel.ts sees of it. It holds one problem at a time.
import { beginBarrier } from './barrier';
import { beginFeeds } from './feeds';
import { beginJointLimits } from './joint-limits';
import { allocate, LANES, Numbers } from './numbers';
import { beginSpline } from './spline';
import { beginStations } from './stations';
import { beginSystem } from './system';

export { weighSpans } from './barrier';
export { lowerFeed } from './feeds';
export { limitJoint } from './joint-limits';
export { solve } from './solve';
export { coefficients, controls, durations } from './spline';
export { addStation, anchored, places, targets } from './stations';

/** Room for the caller to write a metric in. */
export let toolMetric: Numbers = changetype<Numbers>(0);

/** Allocates all that the problem will need, so the addresses above hold until the next one begins. */
export function begin(spans: i32, joints: i32, stationCapacity: i32): void {
  heap.reset();
  beginSpline(spans, joints);
  beginSystem();
  beginBarrier();
  beginJointLimits();
  beginFeeds();
  beginStations(stationCapacity);
  toolMetric = allocate(LANES * LANES);
}
