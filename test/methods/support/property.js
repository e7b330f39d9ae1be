// What every method must do on any blocks.
import { expect } from 'vitest';
import { flatten } from '../../../core/geometry/flatten.ts';
import { distance } from '../../../core/geometry/vector.ts';
import { objectionTo, planRun } from '../../../core/methods/pipeline.ts';
import { FIT_SHARE } from '../../../core/methods/setting.ts';
import { mill } from '../../support/machines.js';
import { gapToSegment } from '../../support/measure.js';

/** The papers check their limits at samples, and an interpolator adds its own error. */
const SLACK = 1.05;

export function runOf(blocks, feed = 50, tolerance = 0.01) {
  return { blocks, feed, tolerance, from: blocks[0].from, to: blocks.at(-1).to };
}

const differences = (values) => values.slice(1).map((value, i) => value - values[i]);
const peak = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** The peak use of each limit that can be claimed, from the steps and the track that they lie along. */
export function useOf({ steps, track, setting }) {
  const { period, kinematics, joints, chordTolerance } = setting;
  const speeds = [0, 0, ...steps, 0, 0].map((step) => step / period);
  const parameters = [track.start];
  let covered = 0;
  for (const step of steps) parameters.push(track.parameterAt((covered += step)));
  const points = parameters.map((parameter) => track.pointAt(parameter));
  const middles = [...steps].map((step, i) => track.parameterAt(track.lengthAt(parameters[i]) + step / 2));
  const curvatures = middles.map((parameter) => Math.min(track.curvatureAt(parameter), 1 / chordTolerance));
  const resting = [points[0], points[0], ...points, points.at(-1), points.at(-1)];
  const jointUses = joints.flatMap(({ maxVelocity, maxAcceleration, maxJerk }, joint) => {
    let rates = resting.map((point) => kinematics.toJoints([...point, 0])[joint]);
    return [maxVelocity, maxAcceleration, maxJerk].map(
      (limit, order) => peak((rates = differences(rates))) / period ** (order + 1) / limit,
    );
  });
  return {
    feed: peak(speeds) / setting.topFeed,
    tangentialAcceleration: peak(differences(speeds)) / period / setting.tangentialAcceleration,
    tangentialJerk: peak(differences(differences(speeds))) / period ** 2 / setting.tangentialJerk,
    normalAcceleration: peak(curvatures.map((k, i) => k * speeds[i + 2] ** 2)) / setting.normalAcceleration,
    normalJerk: peak(curvatures.map((k, i) => k ** 2 * speeds[i + 2] ** 3)) / setting.normalJerk,
    chordTolerance:
      peak(middles.map((u, i) => gapToSegment(track.pointAt(u), points[i], points[i + 1]))) / chordTolerance,
    joints: peak(jointUses),
  };
}

function gapToBlocks(point, pieces) {
  return pieces.reduce((least, [from, to]) => Math.min(least, gapToSegment(point, from, to)), Infinity);
}

/** Returns false, having checked nothing, where the method says that it does not apply. */
export function expectSound(method, blocks, profile = mill(), feed = 50) {
  if (blocks.some((block) => objectionTo(block, method))) return false;
  const run = runOf(blocks, feed, profile.pathTolerance);
  const tracks = planRun(run, method, profile);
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
    expect(steps.reduce((sum, step) => sum + step) / planned.track.length).toBeCloseTo(1, 2);

    // From rest, a period's step is at most what full acceleration gives; a pulse is a whole length unit.
    const pulse = 'pulses' in method ? 2 * setting.chordTolerance : 0;
    const fromRest = SLACK * setting.tangentialAcceleration * setting.period ** 2 + pulse;
    expect(distance(points[0], points[1]), 'the first step').toBeLessThanOrEqual(fromRest);
    expect(distance(points.at(-2), points.at(-1)), 'the last step').toBeLessThanOrEqual(fromRest);

    const some = points.filter((_, i) => i % Math.ceil(points.length / 25) === 0);
    const gap = peak(some.map((point) => gapToBlocks(point, pieces)));
    expect(gap, 'the distance from the blocks').toBeLessThan(SLACK * FIT_SHARE * run.tolerance + pulse);

    const use = useOf(planned);
    for (const claim of method.scheduler.claims) expect(use[claim], claim).toBeLessThanOrEqual(SLACK);
  });
  return true;
}
