import { describe, expect, it } from 'vitest';
import { speedLimit } from '../../core/methods/bend-limits.ts';
import { joinSplines, splineOf } from '../../core/methods/nurbs/from-blocks.ts';
import { criticalsOf } from '../../core/methods/schedulers/du/critical-points.ts';
import { CASES, profileOf, rampSteps, wholeRamp } from '../../core/methods/schedulers/du/profiles.ts';
import {
  compensatedSteps,
  exactSteps,
  roundedSteps,
  spreadOver,
  sumOf,
} from '../../core/methods/schedulers/du/round-off.ts';
import { blocksOf, du } from '../../core/methods/schedulers/du/scheduler.ts';
import { settingFor } from '../../core/methods/setting.ts';
import { seededRandom } from '../support/hostile-paths.js';
import { mill } from '../support/machines.js';
import { changesOf, largest } from '../support/measure.js';
import { arc, line, nurbs } from './support/curves.js';
import { useOf } from './support/property.js';

const PERIOD = 0.001;
const LIMITS = { velocity: 100, acceleration: 1000, jerk: 30_000 };
const oneRamp = (from, to) => ({ length: wholeRamp(from, to, LIMITS, PERIOD).length, from, to });

// A ramp holds its acceleration once it changes the speed by over 33.3 mm/s.
const BLOCKS = {
  'long: no rise, no fall': { length: 30, from: 100, to: 100 },
  'long: no rise, brief fall': { length: 30.03, from: 100, to: 70 },
  'long: no rise, full fall': { length: 30.03, from: 100, to: 10 },
  'long: brief rise, no fall': { length: 30.03, from: 70, to: 100 },
  'long: brief rise, brief fall': { length: 30.03, from: 70, to: 80 },
  'long: brief rise, full fall': { length: 30.03, from: 80, to: 10 },
  'long: full rise, no fall': { length: 30.03, from: 10, to: 100 },
  'long: full rise, brief fall': { length: 30.03, from: 10, to: 80 },
  'long: full rise, full fall': { length: 30.03, from: 0, to: 0 },
  'short: brief rise, no fall': oneRamp(20, 40),
  'short: full rise, no fall': oneRamp(20, 80),
  'short: no rise, brief fall': oneRamp(40, 20),
  'short: no rise, full fall': oneRamp(80, 20),
  'medium: brief rise, brief fall': { length: 3, from: 20, to: 25 },
  'medium: brief rise, full fall': { length: 8, from: 60, to: 5 },
  'medium: full rise, brief fall': { length: 8, from: 5, to: 60 },
  'medium: full rise, full fall': { length: 8, from: 5, to: 10 },
};

/** A brief ramp's acceleration only touches its peak; a full one's stays there. */
function shapeIn(accelerations) {
  const top = Math.max(...accelerations);
  if (top < 1) return 'no';
  return accelerations.filter((value) => value > 0.99 * top).length > 4 ? 'full' : 'brief';
}

describe("Du's profiles", () => {
  it('are seventeen', () => expect(new Set(CASES).size).toBe(17));

  it.each(CASES)('%s', (name) => {
    const block = BLOCKS[name];
    const profile = profileOf(block, LIMITS, PERIOD);
    expect(profile.case).toBe(name);

    const steps = exactSteps(block, LIMITS, PERIOD) ?? roundedSteps(block, LIMITS, PERIOD, Math.round);
    expect(sumOf(steps)).toBeCloseTo(block.length, 9);
    const speeds = [block.from, block.from, ...steps.map((step) => step / PERIOD), block.to, block.to];
    const accelerations = changesOf(speeds).map((change) => change / PERIOD);
    expect(name).toContain(`${shapeIn(accelerations)} rise, ${shapeIn(accelerations.map((value) => -value))} fall`);
    expect(largest(speeds) > 99.999).toBe(name.startsWith('long'));
    expect(largest(speeds)).toBeLessThan(100.001);
    expect(largest(accelerations)).toBeLessThan(1000.01);
    expect(largest(changesOf(accelerations)) / PERIOD).toBeLessThan(30_001);
  });

  it('give a ramp shorter than a period the jerk of equation 24', () => {
    const ramp = wholeRamp(50, 50.003, LIMITS, PERIOD);
    expect(ramp).toMatchObject({ jerkPeriods: 1, steadyPeriods: 0 });
    expect(((rampSteps(ramp, PERIOD)[0] - 50 * PERIOD) * 6) / PERIOD ** 3).toBeCloseTo(0.003 / PERIOD ** 2, 3);
  });
});

describe("Du's round-off", () => {
  it('is shared out as equations 29 to 33 have it', () => {
    expect(spreadOver({ jerkPeriods: 3, steadyPeriods: 0 })).toEqual([0, 1, 2, 2, 1, 0]);
    expect(spreadOver({ jerkPeriods: 3, steadyPeriods: 2 })).toEqual([0, 1, 2, 3, 3, 2, 1, 0]);
  });

  it('leaves the cruise and the ends alone', () => {
    const profile = profileOf(BLOCKS['long: full rise, no fall'], LIMITS, PERIOD);
    const ramp = rampSteps(profile.rise, PERIOD);
    const steps = compensatedSteps(profile, 200, profile.rise.length + 20.04, PERIOD);
    expect(steps[0]).toBe(ramp[0]);
    expect(sumOf(steps.slice(0, ramp.length)) - sumOf(ramp)).toBeCloseTo(0.04, 9);
    expect(new Set(steps.slice(ramp.length))).toEqual(new Set([0.1]));
  });

  it('is not forced on a ramp too small for it', () => {
    expect(exactSteps({ length: 30.05, from: 99.9, to: 100 }, LIMITS, PERIOD)).toBeUndefined();
  });
});

describe("Du's scheduler", () => {
  const settingOn = (track) => settingFor(track, 100, 0.005, mill());
  // prettier-ignore
  const parabola = (height) => splineOf(nurbs(2, [[-20, 0], [0, height], [20, 0]]));

  it('passes a sharp apex at its limit, on a period, and ignores a gentle one', () => {
    const track = parabola(200);
    const setting = settingOn(track);
    const [first, second] = blocksOf(track, setting);
    expect(first.length).toBeCloseTo(second.length, 4);
    expect(first.to).toBeCloseTo(speedLimit(0.5, setting), 6);
    const steps = du.schedule(track, setting);
    let covered = 0;
    const apex = steps.findIndex((step) => Math.abs((covered += step) - first.length) < 1e-9);
    expect(steps[apex] / PERIOD).toBeCloseTo(first.to, 1);
    expect(criticalsOf(parabola(10), setting)).toEqual([]);
  });

  it('holds the jerk across the stop between two tracks', () => {
    const steps = Array.from({ length: 40 }, (_, i) => {
      const track = splineOf(line([0, 0], [0.05 * 1.17 ** i, 0]));
      return [...du.schedule(track, settingOn(track))];
    }).flat();
    expect(largest(changesOf(changesOf(steps))) / PERIOD ** 3).toBeLessThan(30_001);
  });

  it('keeps its speed down all along an arc', () => {
    const track = joinSplines([line([2, -20], [2, 0]), arc([0, 0], 2, 0, 5)].map(splineOf));
    const setting = settingOn(track);
    expect(useOf({ track, setting, steps: du.schedule(track, setting) }).normalAcceleration).toBeCloseTo(1, 1);
  });

  it('holds its limits exactly through many critical points close together', () => {
    const random = seededRandom(5);
    const track = splineOf(
      nurbs(
        3,
        Array.from({ length: 120 }, (_, i) => [i / 2, 0.2 * random() ** 3]),
      ),
    );
    const setting = settingOn(track);
    expect(blocksOf(track, setting).length).toBeGreaterThan(40);
    const steps = du.schedule(track, setting);
    expect(sumOf([...steps])).toBeCloseTo(track.length, 9);
    const use = useOf({ track, setting, steps });
    for (const claim of du.claims) expect(use[claim], claim).toBeLessThan(1.0001);
  });
});
