import { describe, expect, it } from 'vitest';
import { distance } from '../../core/geometry/vector.ts';
import { rungeKuttaStep } from '../../core/methods/interpolators/karasek.ts';
import { secondOrderStep } from '../../core/methods/interpolators/taylor.ts';
import { joinSplines, splineOf } from '../../core/methods/nurbs/from-blocks.ts';
import { tangentialLimits } from '../../core/methods/s-curves.ts';
import { slopesAt, useOfSteps, verifiedSteps } from '../../core/methods/schedulers/karasek/axes.ts';
import { checksAlong } from '../../core/methods/schedulers/karasek/checks.ts';
import { limitFunction, toolAxesOf } from '../../core/methods/schedulers/karasek/scheduler.ts';
import { sCurvesUnder, timingOf } from '../../core/methods/schedulers/karasek/segments.ts';
import { settingFor } from '../../core/methods/setting.ts';
import { mill } from '../support/machines.js';
import { axisUseOf } from './support/axis-use.js';
import { arc, line, nurbs } from './support/curves.js';
import { useOf } from './support/property.js';

// prettier-ignore
const WAVE = splineOf(nurbs(3, [[0, 0], [8, 12], [12, -8], [18, 10], [26, 0]], [1, 2, 1, 0.7, 1]));
const settingOn = (track, profile = mill()) => settingFor(track, 100, 0.001, profile);

function toolUseOf(track, steps, { period }) {
  let covered = 0;
  const points = [0, ...steps].map((step) => track.pointAt(track.parameterAt((covered += step))));
  return Math.max(...axisUseOf(points, period, mill().joints));
}

describe('the Runge-Kutta predictor and corrector', () => {
  it('makes a chord far nearer to the step than second-order Taylor does', () => {
    const missOf = (rule) =>
      Math.max(
        ...[0.1, 0.3, 0.5, 0.7].map((u) => Math.abs(distance(WAVE.pointAt(u), WAVE.pointAt(rule(WAVE, u, 0.1))) - 0.1)),
      );
    expect(missOf(rungeKuttaStep)).toBeLessThan(missOf(secondOrderStep) / 1000);
  });
});

describe("the axes' slopes", () => {
  it('are the derivatives by length, through bent kinematics too', () => {
    const positionsAt = ([x, y]) => [x, y, Math.sqrt(2500 - x * x - y * y)];
    const [h, length] = [0.005, 9];
    const at = (i) => positionsAt(WAVE.pointAt(WAVE.parameterAt(length + i * h)));
    const [first, second, third] = slopesAt(WAVE, WAVE.parameterAt(length), { positionsAt });
    for (const axis of [0, 1, 2]) {
      const [a, b, c, d, e] = [-2, -1, 0, 1, 2].map((i) => at(i)[axis]);
      expect(first[axis]).toBeCloseTo((d - b) / (2 * h), 4);
      expect(second[axis]).toBeCloseTo((d - 2 * c + b) / h ** 2, 4);
      expect(third[axis]).toBeCloseTo((e - 2 * d + 2 * b - a) / (2 * h ** 3), 3);
    }
  });
});

describe('the feed limit function', () => {
  it('has its critical point on the apex of a parabola', () => {
    const track = splineOf(
      nurbs(2, [
        [-4, 16],
        [0.5, -20],
        [5, 25],
      ]),
    );
    const setting = settingOn(track);
    const critical = checksAlong(track, setting, toolAxesOf(setting)).filter(({ isCritical }) => isCritical);
    expect(critical).toHaveLength(1);
    expect(track.pointAt(track.parameterAt(critical[0].length))[0]).toBeCloseTo(0, 5);
  });

  it.each([
    ['a wave', WAVE],
    ['a line into a circle', joinSplines([line([3, -20], [3, 0]), arc([0, 0], 3, 0, 5)].map(splineOf))],
  ])("eases the ramps that would break the tool's limits on %s, sooner than slow it all", (_, track) => {
    const setting = settingOn(track);
    const axes = toolAxesOf(setting);
    const timing = timingOf(sCurvesUnder(checksAlong(track, setting, axes), tangentialLimits(setting)).segments);
    const slowed = verifiedSteps(track, timing, setting.period, axes);
    expect(slowed.length * setting.period).toBeGreaterThan(1.05 * timing.seconds);

    const steps = limitFunction.schedule(track, setting);
    expect(steps.length).toBeLessThan(slowed.length);
    expect(toolUseOf(track, steps, setting)).toBeLessThan(1.01);
    expect(Math.max(...useOfSteps(track, steps, setting.period, axes))).toBeGreaterThan(0.9);
  });

  it('does not limit the joints', () => {
    const path = { tangentialAcceleration: 1000, tangentialJerk: 30_000 };
    const track = splineOf(line([0, 0], [20, 20]));
    const setting = settingOn(track, mill({ kinematics: { type: 'hbot' }, path }));
    expect(useOf({ steps: limitFunction.schedule(track, setting), track, setting }).joints).toBeCloseTo(Math.SQRT2, 2);
  });
});
