import * as z from 'zod/mini';
import { ethercatSchema } from './ethercat.ts';
import { grblSchema } from './grbl.ts';
import { klipperSchema } from './klipper.ts';

export const connectionSchema = z.discriminatedUnion('type', [klipperSchema, grblSchema, ethercatSchema]);

export type Connection = z.infer<typeof connectionSchema>;

/** The serial port, or the network port. */
export function portOf(connection: { readonly port: string } | { readonly interface: string }): string {
  return 'port' in connection ? connection.port : connection.interface;
}

/** Whether the board takes blocks and plans their motion, in place of Fairpath's trajectories. */
export function plansForItself(connection: Connection | undefined): boolean {
  return connection?.type === 'grbl';
}
