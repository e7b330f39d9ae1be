import { describe, expect, it } from 'vitest';
import { rampLength, scanBothWays, secondsOf, segmentPhases, stepsOf } from '../../core/methods/s-curves.ts';
import { advance, moveTo } from '../../core/planner/s-curve.ts';
import { seededRandom } from '../support/hostile-paths.js';

const LIMITS = { velocity: 100, acceleration: 1000, jerk: 30_000 };
const REST = { position: 0, velocity: 0, acceleration: 0 };

describe('S-curves along a path', () => {
  it.each([0.001, 1, 5, 100])('take the least time over %f mm from rest to rest', (length) => {
    expect(secondsOf(segmentPhases(0, length, 0, 0, LIMITS))).toBeCloseTo(moveTo(REST, length, LIMITS).duration, 9);
  });

  it('are trapezoids without a jerk limit', () => {
    const phases = segmentPhases(0, 100, 0, 0, { ...LIMITS, jerk: Infinity });
    expect(phases.map((phase) => phase.acceleration)).toEqual([1000, 0, -1000]);
    expect(stepsOf(phases, 100, 0.001)).toHaveLength(1100);
  });

  it('join without a gap once their speeds are scanned', () => {
    const random = seededRandom(1);
    const lengths = Array.from({ length: 200 }, () => 20 * random() ** 4);
    const caps = [0, ...lengths.slice(1).map(() => 100 * random()), 0];
    const speeds = scanBothWays(caps, lengths, LIMITS);
    lengths.forEach((length, i) => {
      expect(speeds[i]).toBeLessThanOrEqual(caps[i]);
      expect(rampLength(speeds[i], speeds[i + 1], LIMITS)).toBeLessThanOrEqual(length);
      const last = segmentPhases(0, length, speeds[i], speeds[i + 1], LIMITS).at(-1);
      const end = advance(last, last.jerk, last.duration);
      expect([end.position, end.velocity]).toEqual([expect.closeTo(length, 9), expect.closeTo(speeds[i + 1], 9)]);
    });
  });
});
