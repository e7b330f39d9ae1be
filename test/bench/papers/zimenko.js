import { cross, distance, norm, subtract } from '../../../core/geometry/vector.ts';
import { equalSegmentRule } from '../../../core/methods/interpolators/zimenko.ts';
import { splineOf } from '../../../core/methods/nurbs/from-blocks.ts';
import { arc, nurbs } from '../../methods/support/curves.js';
import { gapToSegment } from '../../support/measure.js';
import { error, relation, time } from '../support/paper-figures.js';

/** 25 mm/s for 10 ms. */
const STEP = 0.25;
/** The sine's series is then right to 2 nm. */
const DEGREE = 11;

const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));
const choose = (n, k) => factorial(n) / factorial(k) / factorial(n - k);

/** One Bézier curve with the parameter of a series, given by the X and Y of each power. */
function curveOfSeries(powers) {
  const degree = powers.length - 1;
  const control = (i, axis) =>
    powers.slice(0, i + 1).reduce((sum, power, k) => sum + (choose(i, k) / choose(degree, k)) * power[axis], 0);
  const controls = powers.map((_, i) => [control(i, 0), control(i, 1)]);
  return splineOf(nurbs(degree, controls));
}

/** Eq. 6: x = −90u³ + 5u² + 85u and y = 10 sin u. */
const PRINTED = Array.from({ length: DEGREE + 1 }, (_, k) => [
  [0, 85, 5, -90][k] ?? 0,
  (10 * [0, 1, 0, -1][k % 4]) / factorial(k),
]);
// prettier-ignore
/** x = −140u³ + 90u² + 90u and y = −90u² + 90u, which the authors' published program keeps, switched off, beside eq. 6. */
const UNPRINTED = [[0, 0], [90, 90], [90, -90], [-140, 0]];

/**
 * The whole segments that a rule makes. The authors' program measures a segment's middle from the line of the segment
 * before, `micronsAsTheirs`, which is about three times the contour error.
 */
function segmentsOf(curve, rule) {
  const segments = [];
  let before;
  for (let from = curve.start, to = rule(from, STEP); to < curve.end; from = to, to = rule(to, STEP)) {
    const [start, middle, end] = [from, (from + to) / 2, to].map((parameter) => curve.pointAt(parameter));
    segments.push({
      length: distance(start, end),
      microns: 1000 * gapToSegment(middle, start, end),
      micronsAsTheirs: before ? (1000 * norm(...cross(subtract(middle, start), before))) / norm(...before) : 0,
    });
    before = subtract(end, start);
  }
  return segments;
}

const percentOff = ({ length }) => 100 * Math.abs(length / STEP - 1);
const micronsOf = ({ microns }) => microns;
const micronsAsTheirsOf = ({ micronsAsTheirs }) => micronsAsTheirs;
const largest = (segments, measure) => Math.max(...segments.map(measure));

function onTestCurve() {
  const curve = curveOfSeries(PRINTED);
  const equal = segmentsOf(curve, equalSegmentRule(curve));
  const even = segmentsOf(curve, (parameter) => parameter + 1 / equal.length);
  const hundred = segmentsOf(curve, (parameter) => parameter + 1 / 100);
  const over = (measure, bound) => `${equal.filter((segment) => measure(segment) > bound).length} of ${equal.length}`;
  const [ours, conventional] = [equal, even].map((segments) => largest(segments, percentOff));
  return [
    time('segments', 270, equal.length),
    error(
      'largest error of length, %',
      3,
      ours,
      `Eq. 5 takes the rate at a step's start, and at the hairpin the rate changes by up to 60 % within a step. ${over(percentOff, 3)} segments are beyond 3 %, all of them there. The figure fits another curve (below).`,
    ),
    error(
      'largest contour error, µm',
      8,
      largest(equal, micronsOf),
      `The hairpin's radius is 0.23 mm, so any chord of 0.25 mm across it cuts about 30 µm inside. Only ${over(micronsOf, 8)} segments are beyond 8 µm. The figure fits another curve (below).`,
    ),
    error('100 even steps: contour error by their measure, µm', 11.4, largest(hundred, micronsAsTheirsOf)),
    relation(
      'lengths vary less than with even parameters, %',
      '3 < 98',
      `${ours.toFixed(0)} < ${conventional.toFixed(0)}`,
      ours < conventional,
    ),
  ];
}

function onUnprintedCurve() {
  const curve = curveOfSeries(UNPRINTED);
  const segments = segmentsOf(curve, equalSegmentRule(curve));
  const lengths = segments.map(({ length }) => length);
  return [
    error('longest less shortest segment, %', 3, (100 * (Math.max(...lengths) - Math.min(...lengths))) / STEP),
    error('largest contour error by their measure, µm', 8, largest(segments, micronsAsTheirsOf)),
    time(
      'segments',
      270,
      segments.length,
      "The count is that of the printed curve, so the paper's figures seem to come from runs on both.",
    ),
  ];
}

function onArc() {
  const curve = splineOf(arc([0, 0], 50, 0, Math.PI / 2));
  const segments = segmentsOf(curve, equalSegmentRule(curve));
  const microns = largest(segments, micronsOf);
  const spread = largest(segments, percentOff);
  return [
    time('segments', 313, segments.length),
    relation('contour error, µm', 'within 0.5', microns.toFixed(3), microns <= 0.5),
    relation('largest error of length, %', 'none', spread.toFixed(4), spread < 0.001),
  ];
}

export default [
  { title: 'Its test curve at 25 mm/s and 10 ms', run: onTestCurve },
  { title: "The same on another curve in its authors' program", run: onUnprintedCurve },
  { title: 'A quarter circle of 50 mm', run: onArc },
];
