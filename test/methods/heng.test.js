import { describe, expect, it } from 'vitest';
import { distance } from '../../core/geometry/vector.ts';
import { kinematicsOf } from '../../core/machine/kinematics/index.ts';
import { methodOf } from '../../core/methods/catalogue.ts';
import { splineOfSegments } from '../../core/methods/fitters/heng/fitter.ts';
import { correctionOf, feedCorrection } from '../../core/methods/interpolators/heng.ts';
import { splineOf } from '../../core/methods/nurbs/from-blocks.ts';
import { planRun } from '../../core/methods/pipeline.ts';
import { checkpointsOf } from '../../core/methods/schedulers/heng/checkpoints.ts';
import { modulate } from '../../core/methods/schedulers/heng/modulation.ts';
import { phasesOf } from '../../core/methods/schedulers/heng/transitions.ts';
import { advance } from '../../core/planner/s-curve.ts';
import { mill } from '../support/machines.js';
import { changesOf } from '../support/measure.js';
import { arc, line, nurbs } from './support/curves.js';
import { fanSegments } from './support/fan.js';
import { runOf, useOf } from './support/property.js';

const LIMITS = { velocity: 150, acceleration: 500, jerk: 10_000 };
// prettier-ignore
const WAVE = nurbs(3, [[0, 0], [8, 12], [14, -9], [20, 10, 3], [22, 0], [35, 2]], [1, 2, 1, 0.5, 1, 1]);

describe("Heng's segments", () => {
  const segments = fanSegments();

  it('have the knots and control points that the thesis prints', () => {
    const { knots, points } = segments[5];
    expect((knots[4] - knots[0]) / (knots.at(-1) - knots[0])).toBeCloseTo(0.5261, 4);
    expect(distance(points[2], [29.9952, 14.0217, 0])).toBeLessThan(3e-4);
  });

  it('share their direction and curvature at every join, the closing one too', () => {
    const curves = segments.map((segment) => splineOfSegments([segment]));
    const directionAt = (curve, u) => curve.derivativesAt(u, 1)[1].map((value) => value / curve.rateAt(u));
    curves.forEach((curve, k) => {
      const next = curves[(k + 1) % curves.length];
      expect(distance(directionAt(curve, curve.end), directionAt(next, next.start))).toBeLessThan(1e-9);
      expect(curve.curvatureAt(curve.end)).toBeCloseTo(next.curvatureAt(next.start), 9);
    });
  });
});

describe('the feed correction polynomial', () => {
  const track = splineOf(WAVE);

  it('puts each setpoint at its length', () => {
    const steps = new Float64Array(200).fill(track.length / 200);
    const { points, fallbacks } = feedCorrection.interpolate(track, steps);
    const misses = points.map((point, i) => distance(point, track.pointAt(track.parameterAt(i * steps[0]))));
    expect(Math.max(...misses)).toBeLessThan(2e-6);
    expect(fallbacks).toBe(0);
  });

  it('is split further for a smaller error', () => {
    const [coarse, fine] = [1e-6, 1e-12].map((error) => correctionOf(track, track.breaks, error).polynomials.length);
    expect(fine).toBeGreaterThan(coarse);
  });

  it('counts the steps that lie where the rate is 0', () => {
    // prettier-ignore
    const stalled = splineOf(nurbs(2, [[0, 0], [0, 0], [1, 0]]));
    expect(feedCorrection.interpolate(stalled, Float64Array.of(1e-8, 0.5, 0.5 - 1e-8)).fallbacks).toBe(1);
  });
});

describe("Heng's feed modulation", () => {
  it('joins its phases smoothly, at the mean of two feeds on each join', () => {
    const passages = modulate([0, 30, 50, 52, 80, 81, 110], [100, 20, 150, 60, 5, 90], LIMITS);
    let state = { position: 0, velocity: 0, acceleration: 0 };
    for (const passage of passages) {
      for (const phase of phasesOf(passage, LIMITS)) {
        for (const key of Object.keys(state)) expect(phase[key]).toBeCloseTo(state[key], 8);
        state = advance(phase, phase.jerk, phase.duration);
      }
      expect(state.position).toBeCloseTo(passage.to, 8);
      expect(state.velocity).toBeCloseTo(passage.after && (passage.feed + passage.after) / 2, 8);
    }
    expect(passages[0].feed).toBe(100);
    expect(passages[2].feed).toBeLessThan(150);
  });

  it('looks ahead through many short segments to a stop', () => {
    const ends = [0, ...Array.from({ length: 101 }, (_, i) => 20 + i / 2)];
    const feeds = modulate(ends, new Array(101).fill(50), LIMITS).map(({ feed }) => feed);
    expect(feeds[0]).toBe(50);
    expect(Math.max(...changesOf(feeds))).toBeLessThanOrEqual(0);
    expect(feeds.filter((feed) => feed < 50).length).toBeGreaterThan(20);
  });

  it('refuses a segment in which no feed holds', () => {
    expect(() => modulate([0, 1, 2, 3], [9, 9, 9], LIMITS, (_, segment) => segment !== 1)).toThrow('no feed');
  });
});

describe("Heng's optimisation", () => {
  const planned = (blocks, profile, choice) =>
    planRun(runOf(blocks, 100), methodOf({ method: 'heng', ...choice }), profile);

  it('is faster by the heuristic than by the worst case, and uses a joint to its limit', () => {
    const [[best], [safe]] = ['heuristic', 'worst-case'].map((scheduler) => planned([WAVE], mill(), { scheduler }));
    expect(best.steps.length).toBeLessThan(0.95 * safe.steps.length);
    expect(useOf(best).joints).toBeCloseTo(1, 1);
  });

  it('holds the jerk through a jump in curvature and a kink that is too small to stop at', () => {
    const blocks = [line([4.982, -10], [5, 0]), arc([0, 0], 5, 0, 2)];
    const tracks = planned(blocks, mill(), { fitter: 'exact' });
    expect(tracks).toHaveLength(1);
    expect(useOf(tracks[0]).joints).toBeLessThanOrEqual(1.001);
  });

  it.each(['heuristic', 'worst-case'])("holds a drive's effort by the %s", (scheduler) => {
    const drive = { inertia: 0.002, damping: 0.08, friction: 0.3, limit: 5 };
    const [{ points }] = planned([arc([0, 0], 20, 0, 3)], mill({}, { drive }), { scheduler });
    const speeds = changesOf(points.map(([x]) => x)).map((step) => step / 0.001);
    const efforts = changesOf(speeds).map((gain, i) => Math.abs(2 * gain + drive.damping * speeds[i]) + drive.friction);
    expect(Math.max(...efforts)).toBeLessThan(5.01);
    expect(Math.max(...efforts)).toBeGreaterThan(4);
  });

  it("takes a delta's derivatives in its joints", () => {
    const kinematics = kinematicsOf({ kinematics: { type: 'delta', armLength: 250, radius: 120 } });
    const track = splineOf(arc([30, 10], 40, 0, 0.5));
    const { length, derivatives } = checkpointsOf(track, { kinematics })[30];
    const step = 0.2;
    let values = [-1.5, -0.5, 0.5, 1.5].map(
      (i) => kinematics.toJoints([...track.pointAt(track.parameterAt(length + i * step)), 0])[0],
    );
    for (const [slope] of derivatives) {
      values = changesOf(values).map((change) => change / step);
      expect(values.reduce((sum, value) => sum + value) / values.length / slope).toBeCloseTo(1, 2);
    }
  });
});
