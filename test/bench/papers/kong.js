import { cruiseFor } from '../../../core/methods/convolution.ts';
import { blendCurves } from '../../../core/methods/interpolators/kong/blending.ts';
import { Converter } from '../../../core/methods/interpolators/kong/converter.ts';
import { runWithOverride } from '../../../core/methods/interpolators/kong/hybrid.ts';
import { convolveParameter } from '../../../core/methods/interpolators/kong/parameter-convolution.ts';
import { firstOrderStep } from '../../../core/methods/interpolators/taylor.ts';
import { splineOf } from '../../../core/methods/nurbs/from-blocks.ts';
import { speedConvolution } from '../../../core/methods/schedulers/kong.ts';
import { line, nurbs, polyline } from '../../methods/support/curves.js';
import { chordsOf, pathSetting, peakRates } from '../../methods/support/stepping.js';
import { largest } from '../../support/measure.js';
import { relation } from '../support/paper-figures.js';

// The paper only draws its curve, so this is our own, of varying curvature and rate.
// prettier-ignore
const CURVE = nurbs(3, [[0, 0], [20, 40], [50, 50], [70, 0], [100, 10], [120, 40]]);
const UNEVEN_RATE =
  "The switch freezes the increment of the parameter, so a changing |C'| becomes a jump in acceleration, which the " +
  "filter never sees: the peak lies in that one period. Where |C'| is even, the jerk holds (row above).";

function runsOn(block, feed) {
  const [curve, setting] = [splineOf(block), pathSetting({ feed })];
  const { step, lengths } = cruiseFor(curve.length, setting);
  const settled = lengths.first + lengths.second;
  const missOf = (parameter) => Math.abs(curve.end - parameter) * curve.rateAt(curve.end);
  const measure = (parameters) => {
    const chords = chordsOf([curve.start, ...parameters].map((parameter) => curve.pointAt(parameter)));
    return {
      fluctuation: 100 * largest(chords.slice(settled, -settled).map((chord) => chord / step - 1)),
      jerk: peakRates(chords, setting.period).jerk / setting.tangentialJerk,
      miss: missOf(parameters.at(-1)),
    };
  };
  const bySpeed = speedConvolution.schedule(curve, setting).reduce((at, mm) => firstOrderStep(curve, at, mm), 0);
  return {
    speedMiss: missOf(bySpeed),
    parameter: measure(convolveParameter(new Converter(curve), step, lengths)),
    hybrid: measure(runWithOverride(new Converter(curve), step, lengths, () => 1).parameters),
  };
}

function run() {
  const [slow, fast, straight] = [runsOn(CURVE, 20), runsOn(CURVE, 100), runsOn(line([0, 0], [70, 30]), 100)];
  const { hybrid, parameter, speedMiss } = fast;
  const row = (figure, published, value, agrees, cause) =>
    relation(figure, published, value.toPrecision(3), agrees, cause);
  const isLess = (figure, { fluctuation: low }, { fluctuation: high }) =>
    relation(figure, 'low < high', `${low.toPrecision(3)} < ${high.toPrecision(3)}`, low < high);
  return [
    row('speed convolution, first order: end missed by, mm', 'over 0', speedMiss, speedMiss > 1e-6),
    row('hybrid: end missed by, mm', '0', hybrid.miss, hybrid.miss < 1e-9),
    isLess('parameter convolution: fluctuation at 20 and 100 mm/s, %', slow.parameter, parameter),
    isLess('fluctuation of the hybrid and of that at 100 mm/s, %', hybrid, parameter),
    row('hybrid on a line: jerk, share of its limit', 'limited', straight.hybrid.jerk, straight.hybrid.jerk <= 1),
    row('hybrid on the curve: jerk, share of its limit', 'limited', hybrid.jerk, hybrid.jerk <= 1, UNEVEN_RATE),
  ];
}

function overrideAndBlend() {
  const setting = pathSetting({ feed: 100 });
  const curve = splineOf(CURVE);
  const { step, lengths } = cruiseFor(curve.length, setting);
  const { parameters } = runWithOverride(new Converter(curve), step, lengths, (i) => (i > 400 && i < 900 ? 0.5 : 1));
  const feed = chordsOf([800, 801].map((i) => curve.pointAt(parameters[i])))[0] / step;
  const miss = Math.abs(curve.end - parameters.at(-1)) * curve.rateAt(curve.end);

  // prettier-ignore
  const sides = polyline([[0, 0], [30, 0], [30, 30]]).map(splineOf);
  const stopping = sides.reduce((periods, side) => periods + speedConvolution.schedule(side, setting).length, 0);
  const blended = blendCurves(sides, setting).length - 1;
  return [
    relation('override to 50 %: share of the feed', '0.5', feed.toFixed(4), Math.abs(feed - 0.5) < 0.005),
    relation('after that: end missed by, mm', '0', miss.toPrecision(3), miss < 1e-9),
    relation('a corner, blended and stopped at, ms', 'less < more', `${blended} < ${stopping}`, blended < stopping),
  ];
}

export default [
  { title: 'A cubic of our own, at 1000 mm/s², 30,000 mm/s³ and 1 ms', run },
  { title: 'Its feed override on that cubic, and its blending of two lines', run: overrideAndBlend },
];
