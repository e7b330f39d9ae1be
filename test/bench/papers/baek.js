import { recursiveRule, taylorRecursiveRule } from '../../../core/methods/interpolators/baek.ts';
import { curvatureByDifferences, feedInBend } from '../../../core/methods/schedulers/baek.ts';
import { chordsOf, figureOfEight, stepThrough } from '../../methods/support/stepping.js';
import { changesOf, largest } from '../../support/measure.js';
import { error, relation } from '../support/paper-figures.js';

const FEED = 200;
const PERIOD = 0.002;
const ONE_RECURSION =
  'Equation 8 with m = 2 makes one recursion. The published figure, which has no unit, is that of two (next row).';
const OWN_BRAKING =
  "The acceleration across the path does fall to 0.26, but the law's own braking into the bend then sets X's peak. " +
  'Six values of C0 from 0 to 800 gave no share under 0.45.';

/** The paper reads these off its plots. */
function about(figure, published, measured, cause) {
  const agrees = Math.abs(measured / published - 1) < 0.2;
  return relation(figure, `about ${published.toFixed(2)}`, measured.toFixed(2), agrees, cause);
}

function run() {
  const eight = figureOfEight(150, [1, 25, 25, 1, 25, 25, 1]);
  const byDerivatives = (parameter) => eight.curvatureAt(parameter);
  const byDifferences = (_, points) => (points.length < 3 ? 0 : curvatureByDifferences(points.slice(-3)));
  const runWith = (rule, curvatureAt, slowing) => {
    const stepAt = (_, parameter, points) => feedInBend(curvatureAt(parameter, points), FEED, slowing) * PERIOD;
    const { parameters, points, steps } = stepThrough(eight, rule, stepAt);
    const lawAt = (i) => feedInBend(byDerivatives(parameters[i]), FEED, slowing);
    return {
      speedError: largest(chordsOf(points).map((chord, i) => chord / steps[i] - 1)),
      offLaw: largest(steps.map((step, i) => step / PERIOD - lawAt(i))),
      acceleration: largest(changesOf(changesOf(points.map(([x]) => x)))) / PERIOD ** 2,
    };
  };
  const steady = runWith(recursiveRule(eight), byDifferences, 0);
  const [mild, strong] = [520, 650].map((slowing) => runWith(recursiveRule(eight), byDifferences, slowing));
  const [once, twice] = [2, 3].map((order) => runWith(taylorRecursiveRule(eight, order), byDerivatives, 650));
  const share = ({ acceleration }) => acceleration / steady.acceleration;
  return [
    error('C0 = 650: speed error, as a share', 2e-7, once.speedError, ONE_RECURSION),
    error('C0 = 650, two recursions: speed error', 2e-7, twice.speedError),
    about("C0 = 520, differences: X's acceleration, share", 1 / 2, share(mild)),
    about("C0 = 650, derivatives: X's acceleration, share", 1 / 3, share(once), OWN_BRAKING),
    relation(
      'C0 = 520, differences: feed off its law, mm/s',
      'slight',
      mild.offLaw.toFixed(1),
      mild.offLaw < FEED / 50,
    ),
    relation("C0 = 650, differences: X's acceleration, share", 'unstable', share(strong).toFixed(1), share(strong) > 1),
  ];
}

export default [{ title: 'The figure of eight at 200 mm/s and 2 ms', run }];
