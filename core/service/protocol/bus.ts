// The computer's network ports, and the scan of an EtherCAT bus on one.
import { z } from 'zod';
import { ethercatSchema } from '../../machine/connection/ethercat.ts';

export const busQuerySchemas = [
  z.strictObject({ type: z.literal('listInterfaces') }),
  /** Asks each device who it is. It enables nothing, switches nothing on, and changes no setting. */
  z.strictObject({ type: z.literal('scanBus'), interface: ethercatSchema.shape.interface }),
] as const;

export interface InterfaceChoice {
  readonly name: string;
  readonly link: 'up' | 'noCable' | 'down';
  /** It has an address from a network, so the computer's own traffic would share it with the bus. */
  readonly carriesNetwork: boolean;
  /** No socket of its own: a bridge, a VLAN, or one end of a virtual pair. */
  readonly isVirtual: boolean;
}

/** `name` is whatever the device calls itself. */
export interface ScannedDevice {
  readonly name: string;
  readonly vendor: number;
  readonly product: number;
  readonly revision: number;
}
