import { methodOf } from '../../../core/methods/catalogue.ts';
import { butterfly, stepUse } from '../support/butterfly.js';
import { relation, time } from '../support/paper-figures.js';

const LIMITS = { tangentialAcceleration: 1000, normalAcceleration: 1000, tangentialJerk: 30_000, normalJerk: 30_000 };

function onButterfly() {
  const track = butterfly();
  const setting = { period: 0.001, chordTolerance: 0.005, feed: 100, ...LIMITS };
  const steps = methodOf({ method: 'du' }).scheduler.schedule(track, setting);
  const seconds = steps.length * setting.period;
  const use = stepUse(track, steps, setting);
  const held = (figure, share, cause) => relation(figure, '≤ 1', share.toFixed(3), share <= 1.001, cause);
  return [
    time('time in its table, s', 5.547, seconds),
    time('time in its text, s', 5.467, seconds),
    held('tangential acceleration, of its limit', use.tangentialAcceleration),
    held('tangential jerk, of its limit', use.tangentialJerk),
    held('chord error, of its limit', use.chordTolerance),
    held(
      'normal acceleration, of its limit',
      use.normalAcceleration,
      'The method limits a bend only at its sharpest point. There the limit holds; 1.6 mm from one, the speed has risen faster than the radius.',
    ),
  ];
}

export default [{ title: 'the butterfly (382.86 mm) at 100 mm/s', isOutside: true, run: onButterfly }];
