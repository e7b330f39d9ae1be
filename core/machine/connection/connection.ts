import * as z from 'zod/mini';
import { grblSchema } from './grbl.ts';
import { klipperSchema } from './klipper.ts';

export const connectionSchema = z.discriminatedUnion('type', [klipperSchema, grblSchema]);

export type Connection = z.infer<typeof connectionSchema>;
