// What an operator can ask the probe to find. Lengths are in mm, and feeds in mm/s.
import { z } from 'zod';

export const probeRequestSchema = z.discriminatedUnion('routine', [
  /** Of the tool in the spindle, on the profile's tool setter. */
  z.strictObject({ routine: z.literal('toolLength') }),
]);

export type ProbeRequest = z.infer<typeof probeRequestSchema>;
