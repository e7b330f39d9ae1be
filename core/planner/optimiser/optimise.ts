// The fastest motion along a path: lay out a spline, solve, and add stations until the verifier is content.
import { lookUp } from '../../geometry/polyline.ts';
import { leastBetween } from '../../geometry/tool-path.ts';
import { verifyStretch, type Stretch } from '../verifier/path.ts';
import { Rejection } from '../verifier/rejection.ts';
import { layOut, type Sketch } from './layout.ts';
import { P, Placement } from './placement.ts';
import { FeedLimits, JointLimits } from './rate-limits.ts';
import { Solver, V } from './solve.ts';

export const O = { from: 0.5, to: 0.01, again: 2, log: 0, early: 1.0, late: 1.01 };
const MAX_REPAIRS = 6;

/** Undefined if the solver does not settle; a higher `density` of spans often cures that. */
export function optimise(sketched: Sketch, density: number): Stretch | undefined {
  const layout = layOut(sketched, density);
  const { spline, path, profile } = layout;
  const placement = new Placement(layout);
  const feeds = new FeedLimits(layout);
  // A point of the velocity's hull shapes three spans, so it takes the lowest feed of all three.
  const lowerFeeds = (): void => {
    const { places, distances } = placement.correspondence();
    for (let span = 1; span < spline.spans; span++) {
      const from = lookUp(places, distances, span - 1);
      const to = lookUp(places, distances, span + 2);
      feeds.lower(span, leastBetween(path, path.feeds, from, to), placement.stations.metrics, 9 * P.per * span);
    }
  };
  const solver = new Solver(layout, [new JointLimits(layout, profile.joints), feeds], placement.stations);

  V.solves++;
  for (let repairs = 0; repairs <= MAX_REPAIRS; repairs++) {
    lowerFeeds();
    if (!solver.solve(repairs === 0 ? O.from : O.again * O.to, O.to, () => placement.addAtStrays(O.early))) {
      if (O.log) console.log('unsettled', path.distances[0], spline.spans, repairs, density);
      break;
    }
    try {
      return verifyStretch(spline.toTrajectory(), layout.leadIn.states[0], profile, path);
    } catch (error) {
      if (!(error instanceof Rejection)) throw error;
      V.repairs++;
      const added = placement.addAtStrays(O.late);
      if (O.log) console.log(error.message, path.distances[0], added);
      if (added === 0 && error.breach !== 'feed') break;
    }
  }
  V.fails++;
  return undefined;
}
