import { SCHEDULERS } from '../../../core/methods/catalogue.ts';
import { placesAlong } from '../../../core/methods/nurbs/curvature.ts';
import { constraintAt } from '../../../core/methods/schedulers/guo/sub-curves.ts';
import { butterfly, stepUse } from '../support/butterfly.js';
import { relation, time } from '../support/paper-figures.js';

const SETTING = {
  period: 0.0008,
  chordTolerance: 0.001,
  feed: 2000 / 60,
  tangentialAcceleration: 360,
  normalAcceleration: 100,
};
const DOUBLINGS =
  'The paper does not say where the doublings of curvature are counted from. From the feed threshold there are 242 sub-curves to its 207; other readings give 176 to 228, and times on both sides of its own.';

function onButterfly() {
  const track = butterfly();
  const places = placesAlong(track, 0.05);
  const ideal = places
    .slice(1)
    .reduce((sum, { length, curvature }, i) => sum + (length - places[i].length) / constraintAt(curvature, SETTING), 0);
  const [byFeed, byFeedCcc, byCurvature, byCurvatureCcc] = [
    'feed-threshold',
    'feed-threshold-ccc',
    'curvature-threshold',
    'curvature-threshold-ccc',
  ].map((name) => SCHEDULERS[name].schedule(track, SETTING).length * SETTING.period);
  const cut = (figure, published, before, after) => {
    const share = (before - after) / (before - ideal);
    return relation(figure, `${published} %, > 40`, `${(100 * share).toFixed(0)} %`, share > 0.4);
  };
  const use = stepUse(track, SCHEDULERS.guo.schedule(track, SETTING), SETTING);
  const worst = Math.max(use.tangentialAcceleration, use.normalAcceleration, use.chordTolerance);
  return [
    time('at the constraint curve itself, s', 13.93, ideal),
    time('feed threshold, s', 19.03, byFeed),
    time('feed threshold with the CCC, s', 15.2, byFeedCcc),
    time('curvature threshold, s', 15.62, byCurvature, DOUBLINGS),
    time('curvature threshold with the CCC, s', 14.91, byCurvatureCcc, DOUBLINGS),
    cut('ramp time that the CCC saves, feed threshold', 75, byFeed, byFeedCcc),
    cut('ramp time that the CCC saves, curvature threshold', 42, byCurvature, byCurvatureCcc),
    relation('accelerations and chord error, of their limits', '≤ 1', worst.toFixed(2), worst < 1.005),
  ];
}

export default [{ title: 'the butterfly (382.86 mm) at F2000', isOutside: true, run: onButterfly }];
