import { findInterval } from '../../../core/geometry/polyline.ts';
import { distance } from '../../../core/geometry/vector.ts';
import { methodOf } from '../../../core/methods/catalogue.ts';
import { splineOfSegments } from '../../../core/methods/fitters/heng/fitter.ts';
import { correctionOf, follow } from '../../../core/methods/interpolators/heng.ts';
import { splineOf } from '../../../core/methods/nurbs/from-blocks.ts';
import { reachableSpeed } from '../../../core/methods/s-curves.ts';
import { modulate } from '../../../core/methods/schedulers/heng/modulation.ts';
import { stepsThrough } from '../../../core/methods/schedulers/heng/scheduler.ts';
import { chordToleranceOf, settingFor } from '../../../core/methods/setting.ts';
import { fanSegments } from '../../methods/support/fan.js';
import { programOf } from '../../support/machines.js';
import { sharedMachine, sharedProgram } from '../support/figures.js';
import { count, error, relation, time } from '../support/paper-figures.js';

/** The only tangential limits that the thesis gives, in its example of look-ahead. */
const LIMITS = { velocity: 150, acceleration: 500, jerk: 10_000 };
const PERIOD = 0.001;

/** Equation 3.44, at each period. */
const centralDifferences = (points) =>
  points.slice(2).map((after, i) => after.map((value, axis) => (value - points[i][axis]) / (2 * PERIOD)));
const peakOf = (vectors) => Math.max(...vectors.flat().map(Math.abs));

function fluctuation() {
  const feed = 50;
  const segments = fanSegments();
  const track = splineOfSegments(segments);
  const joins = [0, ...segments.map(({ knots }) => knots.at(-1))];
  const ends = joins.map((join) => track.lengthAt(join));
  const steps = stepsThrough(
    modulate(
      ends,
      segments.map(() => feed),
      LIMITS,
    ),
    LIMITS,
    PERIOD,
  );
  const correction = correctionOf(track, joins, 1e-10);
  // Equation 2.5.
  let covered = 0;
  const natural = [0, ...steps].map((step) => {
    const k = findInterval(ends, (covered += step));
    return track.pointAt(joins[k] + ((joins[k + 1] - joins[k]) * (covered - ends[k])) / (ends[k + 1] - ends[k]));
  });
  const measure = (points) => {
    const velocities = centralDifferences(points);
    const isSteady = (i) => [steps[i], steps[i + 1]].every((step) => Math.abs(step / PERIOD - feed) < 1e-6);
    const feeds = velocities.filter((_, i) => isSteady(i)).map((velocity) => Math.hypot(...velocity));
    const accelerations = centralDifferences(velocities);
    return {
      above: 100 * (Math.max(...feeds) / feed - 1),
      below: 100 * (1 - Math.min(...feeds) / feed),
      acceleration: peakOf(accelerations),
      jerk: peakOf(centralDifferences(accelerations)),
    };
  };
  const [before, after] = [natural, follow(track, steps, correction).points].map(measure);
  return [
    error('without correction: above the feed, %', 37.96, before.above),
    error('without correction: below the feed, %', 32.42, before.below),
    error('corrected: largest fluctuation, %', 0.11, Math.max(after.above, after.below)),
    error('without correction: peak acceleration, mm/s²', 15_620, before.acceleration),
    error('corrected: peak acceleration, mm/s²', 1202, after.acceleration),
    error('without correction: peak jerk, mm/s³', 7.867e6, before.jerk),
    error('corrected: peak jerk, mm/s³', 57_420, after.jerk),
  ];
}

function controlPoints() {
  // prettier-ignore
  const ninth = [[32.48, 37.5026], [33.9038, 40.2461], [33.9155, 46.0398], [23.2687, 57.4627], [8.2387, 58.5978], [0.4939, 57.3339]];
  const segments = fanSegments();
  const miss = Math.max(...ninth.map((point, i) => distance([...point, 0], segments[8].points[i])));
  return [
    count('segments', 17, segments.length),
    count('control points of the last', 9, segments[16].points.length),
    relation('ninth segment: µm from its printed points', '4 decimals', (1000 * miss).toFixed(2), miss < 2e-4),
  ];
}

/** Section 4.4.1: the last ramp has one segment, and each one before it has two. */
function lookAhead() {
  const reach = (from, length) => reachableSpeed(from, length, { ...LIMITS, velocity: 2 * LIMITS.velocity });
  let ramps = 1;
  for (let feed = reach(0, 0.1); feed < LIMITS.velocity; ramps++) feed = reach(feed, 0.2);
  return [count('segments of 0.1 mm to stop from 150 mm/s', 22_501, 2 * ramps - 1)];
}

function optimisation() {
  const servo = sharedMachine('servo');
  const [{ curve, feed }] = programOf(sharedProgram('fan'), servo).moves;
  const track = splineOf(curve);
  const secondsOf = (scheduler, path) => {
    const setting = settingFor(track, feed, chordToleranceOf(servo, servo.pathTolerance), { ...servo, path });
    return methodOf({ method: 'heng', scheduler }).scheduler.schedule(track, setting).length * servo.period;
  };
  const path = { tangentialAcceleration: LIMITS.acceleration, tangentialJerk: LIMITS.jerk };
  return [
    time('worst case, s', 6.975, secondsOf('worst-case')),
    time('heuristic, s', 6.017, secondsOf('heuristic')),
    time(
      'worst case at the 500 mm/s² of chapter 4, s',
      6.975,
      secondsOf('worst-case', path),
      'The thesis gives no tangential limits for this run, and the worst case turns on them: at 10,000 mm/s³ it takes 8.1 s with 250 mm/s², 7.1 s with the 458 that the profile gives, and 9.1 s with 1000.',
    ),
    time('heuristic at the 500 mm/s² of chapter 4, s', 6.017, secondsOf('heuristic', path)),
  ];
}

export default [
  { title: 'the fan of appendix A, fitted with its own betas', run: controlPoints },
  { title: 'that fan at 50 mm/s and 1 ms, with polynomials to its 1e-10', run: fluctuation },
  { title: 'look-ahead at 500 mm/s² and 10,000 mm/s³', run: lookAhead },
  { title: '`fan` on `servo`', isOutside: true, run: optimisation },
];
