import * as z from 'zod/mini';
import { portFields } from './port.ts';

export const klipperSchema = z.strictObject({ type: z.literal('klipper'), ...portFields(250_000) });

export type KlipperConnection = z.infer<typeof klipperSchema>;
