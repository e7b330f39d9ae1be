import * as z from 'zod/mini';
import { portFields } from './port.ts';

/** Of the board's planner, as Grbl is delivered. They serve only the time estimate. */
export const GRBL_PLANNER_DEFAULTS = { junctionDeviation: 0.01, arcTolerance: 0.002, plannerBlocks: 15 } as const;

export const grblSchema = z.strictObject({
  type: z.literal('grbl'),
  ...portFields(115_200),
  /** $11 and $12, in mm. */
  junctionDeviation: z.optional(z.number().check(z.gte(0), z.lte(10))),
  arcTolerance: z.optional(z.number().check(z.positive(), z.lte(10))),
  plannerBlocks: z.optional(z.int().check(z.gte(2), z.lte(10_000))),
});
