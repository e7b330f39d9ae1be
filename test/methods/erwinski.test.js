import { describe, expect, it } from 'vitest';
import { splineOf } from '../../core/methods/nurbs/from-blocks.ts';
import { sampleSteps, tangentialLimits } from '../../core/methods/s-curves.ts';
import { verifiedSteps } from '../../core/methods/schedulers/karasek/axes.ts';
import { checksAlong } from '../../core/methods/schedulers/karasek/checks.ts';
import { sCurvesUnder, timingOf } from '../../core/methods/schedulers/karasek/segments.ts';
import { sCurve } from '../../core/methods/schedulers/plain.ts';
import { jointAxesOf, swarm, swarmOf } from '../../core/methods/schedulers/erwinski/scheduler.ts';
import { fitFeed, Start, timingOfFeed } from '../../core/methods/schedulers/erwinski/feed-spline.ts';
import { minimise, randomOf } from '../../core/methods/schedulers/erwinski/particles.ts';
import { settingFor } from '../../core/methods/setting.ts';
import { mill } from '../support/machines.js';
import { line } from './support/curves.js';
import { flower } from './support/flower.js';
import { useOf } from './support/property.js';

const HBOT = mill({ kinematics: { type: 'hbot' } });
const DELTA = mill({ kinematics: { type: 'delta', radius: 65, armLength: 195 } }, { min: 0, max: 400 });
const PETALS = splineOf(flower(3, 40));

function startOn(track, profile) {
  const setting = settingFor(track, 100, 0.002, profile);
  const axes = jointAxesOf(setting);
  return {
    setting,
    axes,
    segments: sCurvesUnder(checksAlong(track, setting, axes), tangentialLimits(setting)).segments,
  };
}

describe('the swarm', () => {
  it('finds an optimum that lies on a constraint', () => {
    const problem = {
      start: Float64Array.of(1, 2.5),
      lowest: Float64Array.of(0.1, 0.1),
      highest: 10,
      penalty: 0.1,
      focus: () => 1,
      evaluate([x, y], constraints) {
        constraints[0] = (x * x + y * y) / 25 - 1;
        return -(3 * x + 4 * y) / 25;
      },
    };
    const [x, y] = minimise(problem, { rounds: 25, iterations: 30 }, randomOf(1));
    expect(x).toBeCloseTo(3, 1);
    expect(y).toBeCloseTo(4, 1);
  });
});

describe('the feed spline', () => {
  it('follows the S-curves, and its jerk does not jump as theirs does', () => {
    const track = splineOf(line([0, 0], [30, 0]));
    const { setting, segments } = startOn(track, HBOT);
    const start = new Start(segments);
    const timing = timingOfFeed(fitFeed(segments, start, setting), start);
    expect(Math.abs(timing.seconds / start.seconds - 1)).toBeLessThan(0.01);
    const largestSnap = ({ seconds, reader }) => {
      let rates = [...sampleSteps(track.length, seconds, 0.00025, reader())];
      for (let order = 0; order < 3; order++) rates = rates.slice(1).map((rate, i) => rate - rates[i]);
      return Math.max(...rates.map(Math.abs));
    };
    expect(largestSnap(timing)).toBeLessThan(largestSnap(timingOf(segments)) / 10);
  });
});

describe('the scheduler', () => {
  it.each([
    ['an H-bot', HBOT],
    ['a delta', DELTA],
  ])('holds the joints of %s, and beats the S-curves slowed to them', (_, profile) => {
    const { setting, axes, segments } = startOn(PETALS, profile);
    const steps = swarm.schedule(PETALS, setting);
    expect(useOf({ steps, track: PETALS, setting }).joints).toBeLessThan(1.01);
    expect(steps.length).toBeLessThan(0.97 * verifiedSteps(PETALS, timingOf(segments), setting.period, axes).length);
  });

  it('gives the same steps every time', () => {
    const plan = () => swarmOf({ rounds: 8, iterations: 3 }).schedule(PETALS, startOn(PETALS, HBOT).setting);
    expect(plan()).toEqual(plan());
  });

  it('flies no swarm along a straight line, where the S-curve is the optimum', () => {
    const track = splineOf(line([0, 0], [3, 1]));
    const setting = settingFor(track, 100, 0.002, HBOT);
    const grounded = swarmOf({
      get rounds() {
        throw new Error('a swarm flew');
      },
    });
    expect(grounded.schedule(track, setting)).toHaveLength(sCurve.schedule(track, setting).length);
  });
});
