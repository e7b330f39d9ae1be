// What every method must do on any blocks.
import { expect } from 'vitest';
import { flatten } from '../../../core/geometry/flatten.ts';
import { distance } from '../../../core/geometry/vector.ts';
import { objectionTo, planRun } from '../../../core/methods/pipeline.ts';
import { FIT_SHARE } from '../../../core/methods/setting.ts';
import { mill } from '../../support/machines.js';
import { changesOf, gapToSegment, largest } from '../../support/measure.js';
import { chordsOf, parametersOf } from './stepping.js';

/** The papers check their limits at samples, and an interpolator adds its own error. */
const SLACK = 1.05;
const ROUNDING_MM = 1e-6;
/** In length units: how far pulses may lie from their block. */
const PULSES_OFF = 2;

export function runOf(blocks, feed = 50, tolerance = 0.01) {
  return { blocks, feed, tolerance, from: blocks[0].from, to: blocks.at(-1).to };
}

function useAlongOf(steps, { period, topFeed, tangentialAcceleration, tangentialJerk }) {
  const speeds = [0, 0, ...steps, 0, 0].map((step) => step / period);
  return {
    feed: largest(speeds) / topFeed,
    tangentialAcceleration: largest(changesOf(speeds)) / period / tangentialAcceleration,
    tangentialJerk: largest(changesOf(changesOf(speeds))) / period ** 2 / tangentialJerk,
  };
}

function jointUseOf(points, { period, kinematics, joints }) {
  const resting = [points[0], points[0], ...points, points.at(-1), points.at(-1)];
  const uses = joints.flatMap(({ maxVelocity, maxAcceleration, maxJerk }, joint) => {
    let rates = resting.map((point) => kinematics.toJoints([...point, 0])[joint]);
    return [maxVelocity, maxAcceleration, maxJerk].map(
      (limit, order) => largest((rates = changesOf(rates))) / period ** (order + 1) / limit,
    );
  });
  return largest(uses);
}

/** The peak use of each limit that can be claimed, from the steps and the track that they lie along. */
export function useOf({ steps, track, setting }) {
  const { period, chordTolerance } = setting;
  const parameters = parametersOf(track, steps);
  const points = parameters.map((parameter) => track.pointAt(parameter));
  const middles = [...steps].map((step, i) => track.parameterAt(track.lengthAt(parameters[i]) + step / 2));
  const curvatures = middles.map((parameter) => Math.min(track.curvatureAt(parameter), 1 / chordTolerance));
  return {
    ...useAlongOf(steps, setting),
    normalAcceleration: largest(curvatures.map((k, i) => k * (steps[i] / period) ** 2)) / setting.normalAcceleration,
    normalJerk: largest(curvatures.map((k, i) => k ** 2 * (steps[i] / period) ** 3)) / setting.normalJerk,
    chordTolerance:
      largest(middles.map((u, i) => gapToSegment(track.pointAt(u), points[i], points[i + 1]))) / chordTolerance,
    joints: jointUseOf(points, setting),
  };
}

/** The claims along the path and on the joints that the setpoints break, which carry the interpolator's error too. */
export function claimsBrokenBy({ points, setting }, { claims }) {
  const use = { ...useAlongOf(chordsOf(points), setting), joints: jointUseOf(points, setting) };
  return claims.filter((claim) => claim in use && !(use[claim] <= SLACK));
}

/** The pipeline moves any motion onto its ends, so they are checked as each stage hands them over. */
function withEndsChecked(method) {
  const expectEnds = (points, { from, to }, allowed, stage) => {
    expect(distance(points[0], from), `the ${stage}'s start`).toBeLessThan(allowed);
    expect(distance(points.at(-1), to), `the ${stage}'s end`).toBeLessThan(allowed);
  };
  const endsOf = (curve) => [curve.pointAt(curve.start), curve.pointAt(curve.end)];
  const follow = (block, steps, setting) => {
    const motion = method.pulses.follow(block, steps, setting);
    expectEnds(motion.points, block, PULSES_OFF * setting.chordTolerance, 'pulse generator');
    return motion;
  };
  const fit = (blocks, tolerance) => {
    const curve = method.fitter.fit(blocks, tolerance);
    expectEnds(endsOf(curve), { from: blocks[0].from, to: blocks.at(-1).to }, ROUNDING_MM, 'fitter');
    return curve;
  };
  const interpolate = (track, steps, setting) => {
    const motion = method.interpolator.interpolate(track, steps, setting);
    const [from, to] = endsOf(track);
    expectEnds(motion.points, { from, to }, ROUNDING_MM, 'interpolator');
    return motion;
  };
  if ('pulses' in method) return { ...method, pulses: { follow } };
  return { ...method, fitter: { ...method.fitter, fit }, interpolator: { ...method.interpolator, interpolate } };
}

function gapToBlocks(point, pieces) {
  return pieces.reduce((least, [from, to]) => Math.min(least, gapToSegment(point, from, to)), Infinity);
}

/** Returns false, having checked nothing, where the method says that it does not apply. */
export function expectSound(method, blocks, profile = mill(), feed = 50) {
  if (blocks.some((block) => objectionTo(block, method))) return false;
  const run = runOf(blocks, feed, profile.pathTolerance);
  const tracks = planRun(run, withEndsChecked(method), profile);
  expect(tracks[0].points[0]).toEqual(run.from);
  expect(tracks.at(-1).points.at(-1)).toEqual(run.to);
  const pieces = blocks.flatMap((block) =>
    flatten(block, 2e-4).map((to, i, vertices) => [vertices[i - 1] ?? block.from, to]),
  );

  tracks.forEach((planned, index) => {
    const { points, steps, setting } = planned;
    if (index > 0) expect(points[0]).toEqual(tracks[index - 1].points.at(-1));
    expect(points.length).toBe(steps.length + 1);
    expect([...points.flat(), ...steps].every(Number.isFinite), 'all are numbers').toBe(true);
    expect(steps.every((step) => step >= 0)).toBe(true);
    expect(steps.reduce((sum, step) => sum + step) / planned.track.length).toBeCloseTo(1, 6);

    // From rest, a period's step is at most what full acceleration gives; a pulse is a whole length unit.
    const pulse = 'pulses' in method ? PULSES_OFF * setting.chordTolerance : 0;
    const fromRest = SLACK * setting.tangentialAcceleration * setting.period ** 2 + pulse;
    expect(distance(points[0], points[1]), 'the first step').toBeLessThanOrEqual(fromRest);
    expect(distance(points.at(-2), points.at(-1)), 'the last step').toBeLessThanOrEqual(fromRest);

    // In a bend as tight as a step, a Taylor rule is off by over half of it; more than a whole one is a jump.
    const strays = chordsOf(points).map((chord, i) => chord - steps[i]);
    expect(largest(strays), "a chord's difference from its step").toBeLessThanOrEqual(largest(steps) + pulse);

    const some = points.filter((_, i) => i % Math.ceil(points.length / 25) === 0);
    const gap = largest(some.map((point) => gapToBlocks(point, pieces)));
    expect(gap, 'the distance from the blocks').toBeLessThan(SLACK * FIT_SHARE * run.tolerance + pulse);

    const use = useOf(planned);
    for (const claim of method.scheduler.claims) expect(use[claim], claim).toBeLessThanOrEqual(SLACK);
  });
  return true;
}
