import { rungeKutta } from '../../../core/methods/interpolators/karasek.ts';
import { splineOf } from '../../../core/methods/nurbs/from-blocks.ts';
import { sampleSteps, tangentialLimits } from '../../../core/methods/s-curves.ts';
import { useOfSteps } from '../../../core/methods/schedulers/karasek/axes.ts';
import { checksAlong } from '../../../core/methods/schedulers/karasek/checks.ts';
import { sCurvesUnder, timingOf } from '../../../core/methods/schedulers/karasek/segments.ts';
import { jointAxesOf, PAPER_EFFORT, swarm, swarmOf } from '../../../core/methods/schedulers/erwinski/scheduler.ts';
import { settingFor } from '../../../core/methods/setting.ts';
import { axisUseOf } from '../../methods/support/axis-use.js';
import { flower } from '../../methods/support/flower.js';
import { mill } from '../../support/machines.js';
import { relation } from '../support/paper-figures.js';

const FEED = 1250;
/** The paper gives no pulley. Its feed is the most that keeps the motors within 314 rad/s, as on a diagonal. */
const MM_PER_RADIAN = (FEED * Math.SQRT2) / 314;
const PROFILE = mill(
  { kinematics: { type: 'hbot' }, period: 0.00025 },
  { maxVelocity: 314 * MM_PER_RADIAN, maxAcceleration: 1700 * MM_PER_RADIAN, maxJerk: 51_500 * MM_PER_RADIAN },
);
const START = {
  feed: FEED,
  tangentialAcceleration: 12_000,
  tangentialJerk: 120_000,
  normalAcceleration: Infinity,
  normalJerk: Infinity,
};

/** The paper's flower is only a picture. This one has its length and its limits, and takes about as long. */
function planOf(scheduler, changes) {
  const track = splineOf(flower(8, 7001.5));
  const setting = { ...settingFor(track, Infinity, 0.001, PROFILE), ...START, ...changes };
  const axes = jointAxesOf(setting);
  const start = timingOf(sCurvesUnder(checksAlong(track, setting, axes), tangentialLimits(setting)).segments);
  return { track, setting, axes, start, steps: scheduler.schedule(track, setting) };
}

/** The paper gains 2 %. Half of that counts. */
function gainRow({ setting, start, steps }, cause) {
  const seconds = steps.length * setting.period;
  const measured = `${start.seconds.toFixed(3)} to ${seconds.toFixed(3)}`;
  return relation(
    'from the S-curves to the swarm, s',
    '7.821 to 7.667',
    measured,
    seconds < 0.99 * start.seconds,
    cause,
  );
}

function asPublished() {
  const plan = planOf(swarmOf(PAPER_EFFORT));
  const { track, setting, axes, start, steps } = plan;
  const { period, kinematics, joints } = setting;
  const startUse = Math.max(
    ...useOfSteps(track, sampleSteps(track.length, start.seconds, period, start.reader()), period, axes),
  );
  const { points } = rungeKutta.interpolate(track, steps, setting);
  const use = Math.max(
    ...axisUseOf(
      points.map((point) => kinematics.toJoints([...point, 0])),
      period,
      joints,
    ),
  );
  const peak = Math.max(...steps) / period;
  return [
    relation("the S-curves' use of the joints", 'over 1', startUse.toFixed(3), startUse > 1),
    relation("the swarm's use of the joints", 'within 1', use.toFixed(3), use < 1.01),
    relation("the swarm's peak feed, mm/s", 'over 1250', peak.toFixed(0), peak > FEED),
    gainRow(
      plan,
      "On this flower the S-curves break the joints' acceleration by 60 %, and mending that takes all that the swarm gains. From S-curves that ramp within it, the next experiment, the gain shows.",
    ),
  ];
}

function fromGentlerStart() {
  return [gainRow(planOf(swarm, { tangentialAcceleration: PROFILE.joints[0].maxAcceleration / Math.SQRT2 }))];
}

export default [
  { title: "A flower like its own, on its H-bot, with the paper's effort", isSlow: true, run: asPublished },
  { title: 'The same from S-curves that ramp within the joints, with the usual effort', run: fromGentlerStart },
];
