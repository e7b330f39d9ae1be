// The computer's serial ports, and the test of a board on one.
import { z } from 'zod';
import { isPin } from '../../machine/connection/klipper-pin.ts';
import { portFields } from '../../machine/connection/port.ts';

const { port, baud } = portFields(115_200);

export const portQuerySchemas = [
  z.strictObject({ type: z.literal('listPorts') }),
  /** Identifies the firmware and reads the switches. It moves nothing, switches nothing on, and changes no setting. */
  z.strictObject({
    type: z.literal('testConnection'),
    drive: z.enum(['klipper', 'grbl']),
    port,
    baud,
    /** A Klipper board does not know what is on its pins. */
    inputs: z
      .array(z.strictObject({ name: z.string().max(200), pin: z.string().refine(isPin, 'Not a pin') }))
      .max(40)
      .optional(),
  }),
] as const;

export type TestOrder = z.infer<(typeof portQuerySchemas)[1]>;

export interface PortChoice {
  /** What a profile should name: where there is one, the name that stays the same in any USB socket. */
  readonly port: string;
  readonly device: string;
  readonly maker: string | undefined;
  readonly isUsb: boolean;
}

export interface ConnectionTest {
  readonly firmware: string;
  readonly switches: readonly { readonly name: string; readonly isActive: boolean }[];
  readonly remarks: readonly string[];
  /** A Klipper board's, as a profile names it. */
  readonly processor?: string;
  /** A GRBL board's answers to `$I` and `$$`. */
  readonly listing?: string;
}
