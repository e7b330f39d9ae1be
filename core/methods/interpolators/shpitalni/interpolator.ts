// Shpitalni, Koren and Lo, 1994, give an interpolator for each form of curve. That for the parametric form, their
// equation 23, is the first-order Taylor step.
import type { Interpolator } from '../../stages.ts';
import { firstOrder } from '../taylor.ts';
import { implicit, objectionToImplicit } from './implicit.ts';

export const implicitOrParametric: Interpolator = {
  interpolate: (track, steps, setting) =>
    (objectionToImplicit(track) ? firstOrder : implicit).interpolate(track, steps, setting),
};
