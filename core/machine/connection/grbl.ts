import * as z from 'zod/mini';
import { portFields } from './port.ts';

export const grblSchema = z.strictObject({ type: z.literal('grbl'), ...portFields(115_200) });

export type GrblConnection = z.infer<typeof grblSchema>;
