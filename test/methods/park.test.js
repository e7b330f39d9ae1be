import { describe, expect, it } from 'vitest';
import { speedForChord } from '../../core/methods/bend-limits.ts';
import { methodOf } from '../../core/methods/catalogue.ts';
import { splineOf } from '../../core/methods/nurbs/from-blocks.ts';
import { chordCaps, chordErrorOf } from '../../core/methods/schedulers/park/first-stage.ts';
import { filterUnder } from '../../core/methods/schedulers/park/second-stage.ts';
import { seededRandom } from '../support/hostile-paths.js';
import { changesOf, largest } from '../support/measure.js';
import { arc, hardBlocks, nurbs } from './support/curves.js';
import { expectSound } from './support/property.js';
import { largestChordError, pathSetting, peakRates } from './support/stepping.js';

describe("Park's first stage", () => {
  it('lowers the speed on a circle to that whose chord error is one unit', () => {
    const setting = pathSetting({ feed: 100 });
    const caps = chordCaps(splineOf(arc([0, 0], 0.2, 0, 3)), setting);
    expect(caps.length).toBeGreaterThan(8);
    expect(largest(caps.map(({ speed }) => speed / speedForChord(5, setting) - 1))).toBeLessThan(0.01);
    expect(chordCaps(splineOf(arc([0, 0], 1, 0, 3)), setting)).toEqual([]);
  });

  it('holds the unit wherever a step falls on a sharp peak of curvature', () => {
    expect(expectSound(methodOf({ method: 'park' }), hardBlocks(18)['a quadratic'])).toBe(true);
  });

  it('sees the error of a step over an inflection, whose middle is on the curve', () => {
    // prettier-ignore
    const wave = splineOf(nurbs(3, [[0, 0], [1, 0.1], [2, -0.1], [3, 0]]));
    expect(chordErrorOf(wave, 0, wave.length) / largestChordError(wave, [0, 1])).toBeCloseTo(1, 2);
  });
});

describe("Park's second stage", () => {
  it('holds every cap and limit, and lands on the length', () => {
    const random = seededRandom(7);
    for (let trial = 0; trial < 60; trial++) {
      const [feed, period] = [5 + 200 * random(), 0.001 + 0.004 * random()];
      const [acceleration, jerk] = [300 * 30 ** random(), 5000 * 1000 ** random()];
      const setting = pathSetting({ feed, period, tangentialAcceleration: acceleration, tangentialJerk: jerk });
      const length = 1e-3 * 30_000 ** random();
      const caps = Array.from({ length: trial % 6 }, () => length * random())
        .sort((a, b) => a - b)
        .map((from) => ({ from, to: from + (length * random()) / 10, speed: feed * (0.05 + 0.9 * random()) }));
      const steps = filterUnder(caps, length, setting);
      let covered = 0;
      const uses = steps.map((step) => {
        const touched = caps.filter(({ from, to }) => from <= covered + step && covered <= to);
        covered += step;
        return step / period / Math.min(feed, ...touched.map(({ speed }) => speed));
      });
      const peaks = peakRates(steps, period);
      expect(
        Math.max(largest(uses), peaks.acceleration / acceleration, peaks.jerk / jerk),
        `trial ${trial}`,
      ).toBeLessThan(1.001);
      expect(covered).toBeCloseTo(length, 9);
    }
  });

  it('settles on the feed without ringing, and is as quick as an S-curve', () => {
    const steps = filterUnder([], 20, pathSetting());
    expect(largest(changesOf(steps.slice(90, 390)))).toBeLessThan(1e-12);
    expect(steps.length - 1000 * (20 / 50 + 50 / 1000 + 1000 / 30_000)).toBeLessThan(3);
  });

  it('brakes for a cap only as late as it must, and speeds up again after it', () => {
    const steps = filterUnder([{ from: 10, to: 10.1, speed: 10 }], 20, pathSetting());
    expect(steps.filter((step) => Math.abs(step - 0.01) < 1e-9).length).toBeLessThan(30);
    expect(largest(steps.slice(350))).toBeCloseTo(0.05, 9);
  });
});
