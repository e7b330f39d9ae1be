import { practiceFor } from '../../core/control/probing/practice.ts';
import { kinematicsOf } from '../../core/machine/kinematics/index.ts';
import { Rig } from '../support/rig.js';

/** The slow touch goes 2 µm in a period, which is how late the latch can be. */
export const pace = { searchFeed: 15, touchFeed: 2, travelFeed: 50, backOff: 0.3 };
export const stylus = { stylusDiameter: 2, wall: 0 };

export function rigAt(profile, [x, y, z], options) {
  return new Rig({ profile, position: kinematicsOf(profile).toJoints([x, y, z, 0]), ...options });
}

/** At the place on the simulator's table where the request can be tried. */
export function rigFor(profile, request, options) {
  return rigAt(profile, practiceFor(profile, request, 0).start, options);
}

/** Carries out a routine that must succeed, and end clear of the work. */
export function probe(rig, request) {
  const status = rig.carryOut('probe', { request });
  if (status.probeReport === undefined) throw new Error(status.notice);
  if (status.inputs.probe) throw new Error('the probe is left touching');
  return status;
}

export const figuresOf = ({ probeReport }) =>
  Object.fromEntries(probeReport.figures.map(({ name, value }) => [name, value]));

export const worstGap = (found, wanted) => Math.max(...wanted.map((place, axis) => Math.abs(found[axis] - place)));
