// The usual butterfly, which Du, Guo and Nie all draw and none prints.
import { interpret } from '../../../core/gcode/interpret.ts';
import { splineOfNurbs } from '../../../core/methods/nurbs/from-blocks.ts';
import { START } from '../../support/machines.js';
import { changesOf, largest } from '../../support/measure.js';
import { sharedProgram } from './figures.js';

export function butterfly() {
  return splineOfNurbs([...interpret(sharedProgram('butterfly'), START).moves].at(-1).curve);
}

/** A schedule's peak use of the limits along and across the path. A step's bend is taken at its middle. */
export function stepUse(track, steps, { period, ...limits }) {
  const accelerations = changesOf([0, 0, ...steps, 0, 0]).map((change) => change / period ** 2);
  let covered = 0;
  const sagittas = steps.map(
    (step) => (track.curvatureAt(track.parameterAt((covered += step) - step / 2)) * step ** 2) / 8,
  );
  return {
    tangentialAcceleration: largest(accelerations) / limits.tangentialAcceleration,
    tangentialJerk: largest(changesOf(accelerations)) / period / limits.tangentialJerk,
    chordTolerance: largest(sagittas) / limits.chordTolerance,
    normalAcceleration: (8 * largest(sagittas)) / period ** 2 / limits.normalAcceleration,
  };
}
