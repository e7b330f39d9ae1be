// For the papers that take their curve as given: the blocks as they are, joined where they are tangent.
import { joinSplines, splineOf } from '../nurbs/from-blocks.ts';
import { SMOOTH_RADIANS } from '../nurbs/tracks.ts';
import type { Fitter } from '../stages.ts';

export const exact: Fitter = { maxCorner: SMOOTH_RADIANS, fit: (blocks) => joinSplines(blocks.map(splineOf)) };
