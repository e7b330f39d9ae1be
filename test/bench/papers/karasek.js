import { rungeKutta } from '../../../core/methods/interpolators/karasek.ts';
import { splineOf } from '../../../core/methods/nurbs/from-blocks.ts';
import { limitFunction } from '../../../core/methods/schedulers/karasek/scheduler.ts';
import { settingFor } from '../../../core/methods/setting.ts';
import { nurbs } from '../../methods/support/curves.js';
import { axisUseOf } from '../../methods/support/axis-use.js';
import { useOf } from '../../methods/support/property.js';
import { mill } from '../../support/machines.js';
import { relation } from '../support/paper-figures.js';

// The paper's bird is only a picture. This is another, as a cubic of about the same running time.
// prettier-ignore
const BIRD = [
  [0, -30], [8, -44], [20, -52], [10, -26], [9, -8], [26, -14], [34, -4], [46, -6], [50, 8], [62, 12], [64, 34],
  [40, 26], [22, 22], [8, 10], [8, 26], [14, 32], [0, 46], [-14, 32], [-8, 26], [-8, 10], [-22, 22], [-40, 26], [-64, 34],
  [-62, 12], [-50, 8], [-46, -6], [-34, -4], [-26, -14], [-9, -8], [-10, -26], [-20, -52], [-8, -44], [0, -30],
];
const LIMITS = { maxVelocity: 100, maxAcceleration: 1000, maxJerk: 20_000 };
const PROFILE = mill(
  {
    kinematics: { type: 'delta', radius: 65, armLength: 195 },
    period: 0.00025,
    path: { tangentialAcceleration: 1000, normalAcceleration: 1000, tangentialJerk: 20_000, normalJerk: 20_000 },
  },
  { ...LIMITS, min: 0, max: 400 },
);
/** An evaluation of the curve takes under a microsecond, so this many in a period would still be real time. */
const REAL_TIME_EVALUATIONS = 250;

function run() {
  const track = splineOf(nurbs(3, BIRD));
  let evaluations = 0;
  const derivativesAt = track.derivativesAt.bind(track);
  track.derivativesAt = (parameter, order) => (evaluations++, derivativesAt(parameter, order));
  const setting = { ...settingFor(track, 100, 0.001, PROFILE), feed: 100 };
  const start = process.cpuUsage();
  const steps = limitFunction.schedule(track, setting);
  const timesRealTime = (1e6 * steps.length * setting.period) / process.cpuUsage(start).user;
  const work = evaluations / steps.length;

  const { points } = rungeKutta.interpolate(track, steps, setting);
  const tool = axisUseOf(points, setting.period, [LIMITS, LIMITS, LIMITS]);
  const { chordTolerance } = useOf({ steps, track, setting });
  const held = (figure, use) => relation(figure, 'held', use.toFixed(3), use < 1.01);
  return [
    ...['velocity', 'acceleration', 'jerk'].map((rate, i) => held(`use of the tool's ${rate} in X, Y and Z`, tool[i])),
    held('use of the chord tolerance', chordTolerance),
    relation(
      'planning beats real time, on another computer',
      '83 times',
      `${timesRealTime.toFixed(0)} times, at ${work.toFixed(0)} curve evaluations a period`,
      work < REAL_TIME_EVALUATIONS,
    ),
  ];
}

export default [{ title: 'A bird like its own, on its delta at 100 mm/s and 250 µs', run }];
