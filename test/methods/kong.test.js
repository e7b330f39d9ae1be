import { describe, expect, it } from 'vitest';
import { distance } from '../../core/geometry/vector.ts';
import { convolve, cruiseFor } from '../../core/methods/convolution.ts';
import { blendCurves } from '../../core/methods/interpolators/kong/blending.ts';
import { Converter } from '../../core/methods/interpolators/kong/converter.ts';
import { runWithOverride, stoppingIncrements, stoppingRange } from '../../core/methods/interpolators/kong/hybrid.ts';
import { hybrid, parameterConvolution } from '../../core/methods/interpolators/kong/interpolator.ts';
import { splineOf } from '../../core/methods/nurbs/from-blocks.ts';
import { speedConvolution } from '../../core/methods/schedulers/kong.ts';
import { changesOf, largest } from '../support/measure.js';
import { line, nurbs, polyline } from './support/curves.js';
import { chordsOf, pathSetting, peakRates } from './support/stepping.js';

const setting = pathSetting();
const sum = (values) => values.reduce((total, value) => total + value, 0);
// prettier-ignore
const controls = [[0, 0], [10, 8], [22, 8], [30, 0]];
const cubic = splineOf(nurbs(3, controls));

function expectSmooth(steps, share = 1) {
  const times = share + 1e-6;
  const { acceleration, jerk } = peakRates(steps, setting.period);
  expect(acceleration).toBeLessThanOrEqual(times * setting.tangentialAcceleration);
  expect(jerk).toBeLessThanOrEqual(times * setting.tangentialJerk);
}

describe("Kong's filter", () => {
  it('has the weights of a trapezoid', () => {
    const weights = convolve([15], { first: 3, second: 5 });
    expect(largest([1, 2, 3, 3, 3, 2, 1, 0, 0].map((weight, i) => weight - weights[i]))).toBeLessThan(1e-12);
    expect(weights.length).toBe(9);
  });

  it.each([0.9, 1, 1.05])('stops on %f of its own range exactly, without a jump in speed', (share) => {
    const lengths = { first: 10, second: 14 };
    const left = share * stoppingRange(0.01, lengths);
    const increments = stoppingIncrements(0.01, left, lengths);
    expect(sum(increments)).toBeCloseTo(left, 14);
    expect(Math.abs(increments[1] / 0.01 - 1)).toBeLessThan(0.03);
  });
});

describe("Kong's switch", () => {
  it('would triple the jerk if it came a period after the switch point', () => {
    const lengths = { first: 30, second: 50 };
    const stop = stoppingIncrements(1, stoppingRange(1, lengths) - 1, lengths);
    expect(largest(changesOf(changesOf([1, 1, ...stop]))) * 30 * 50).toBeCloseTo(3, 1);
  });
});

describe.each(Object.entries({ hybrid, parameterConvolution }))('%s', (_, interpolator) => {
  const follow = (track) => interpolator.interpolate(track, speedConvolution.schedule(track, setting), setting);

  it('holds the limits on lines of any length, one after another', () => {
    for (let length = 0.001; length < 20; length *= 1.37) {
      const { points, fallbacks } = follow(splineOf(line([0, 0], [length, 0])));
      expect(fallbacks, `${length} mm`).toBe(0);
      expectSmooth([...chordsOf(points), ...chordsOf(points)]);
    }
  });

  it('comes to rest on the end of a curve by its own rule', () => {
    const { points, fallbacks } = follow(cubic);
    expect(fallbacks).toBe(0);
    expect(distance(points.at(-4), [30, 0, 0])).toBeLessThan(2 * setting.tangentialJerk * setting.period ** 3);
  });

  it('goes by speed, and counts that, where the parameter would run away with the feed', () => {
    const { points, steps, fallbacks } = follow(splineOf(nurbs(3, controls, [1, 1, 1, 200])));
    expect(fallbacks).toBeGreaterThan(50);
    expect(largest(chordsOf(points).map((chord, i) => chord - steps[i]))).toBeLessThan(1e-3);
  });
});

describe("Kong's feed override", () => {
  const track = splineOf(line([0, 0], [30, 0]));
  const { step, lengths } = cruiseFor(track.length, setting);
  const run = (overrideAt) => runWithOverride(new Converter(track), step, lengths, overrideAt).parameters;

  it('slows, holds and resumes smoothly, and still ends on the end', () => {
    const parameters = run((i) => [1, 0.4, 0, 0.8][Math.min(3, Math.floor(i / 150))]);
    const steps = changesOf([0, ...parameters]);
    [50, 20, 0, 40].forEach((speed, i) => expect(steps[150 * i + 140] / setting.period).toBeCloseTo(speed, 6));
    expectSmooth(steps, 1 + 2 / (lengths.first - 1));
    expect(parameters.at(-1)).toBeCloseTo(30, 10);
  });

  it('adds little to the jerk, wherever in a period that makes the stop fall due', () => {
    for (let held = 0; held < 1; held += 0.13) {
      const steps = changesOf([0, ...run((i) => (i === 0 ? held : 1))]);
      expectSmooth(steps, 1 + 2 / (lengths.first - 1));
    }
  });

  it.each([-1, NaN, Infinity])('refuses %f', (override) => {
    expect(() => run((i) => (i < 5 ? 1 : override))).toThrow(`The override in period 5 is ${override}`);
  });
});

describe("Kong's blending", () => {
  const blend = (corners) => blendCurves(polyline(corners).map(splineOf), setting);

  it('rounds a corner without stopping, with each axis within the limits', () => {
    // prettier-ignore
    const points = blend([[0, 0], [10, 0], [10, 10]]);
    for (const axis of [0, 1]) expectSmooth(changesOf(points.map((point) => point[axis])));
    expect(Math.min(...chordsOf(points).slice(100, -100)) / setting.period).toBeGreaterThan(30);
    expect(Math.min(...points.map((point) => distance(point, [10, 0, 0])))).toBeGreaterThan(0.1);
    expect(distance(points.at(-1), [10, 10, 0])).toBeLessThan(1e-9);
  });

  it('keeps the feed from one line straight into the next', () => {
    // prettier-ignore
    const chords = chordsOf(blend([[0, 0], [10, 0], [20, 0]]));
    expect(largest(chords.slice(100, -100).map((chord) => chord / 0.05 - 1))).toBeLessThan(0.03);
  });

  it('adds a curve that is done before the one before has stopped', () => {
    // prettier-ignore
    const points = blend([[0, 0], [10, 0], [10, 0.01], [10, 0.02]]);
    expectSmooth(changesOf(points.map(([x]) => x)));
    expectSmooth(changesOf(points.map(([, y]) => y)), 2);
    expect(distance(points.at(-1), [10, 0.02, 0])).toBeLessThan(1e-9);
  });
});
