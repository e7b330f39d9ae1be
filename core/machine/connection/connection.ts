import * as z from 'zod/mini';
import { grblSchema } from './grbl.ts';
import { klipperSchema } from './klipper.ts';

export const connectionSchema = z.discriminatedUnion('type', [klipperSchema, grblSchema]);

export type Connection = z.infer<typeof connectionSchema>;

/** Whether the board takes blocks and plans their motion, in place of Fairpath's trajectories. */
export function plansForItself(connection: Connection | undefined): boolean {
  return connection?.type === 'grbl';
}
