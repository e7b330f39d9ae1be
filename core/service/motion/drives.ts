// The drive that a profile's connection names.
import type { Clock } from '../../control/clock.ts';
import type { Drive } from '../../control/drive.ts';
import type { BlockDrive } from '../../control/motion.ts';
import { GrblDrive } from '../../drives/grbl/drive.ts';
import { KlipperDrive } from '../../drives/klipper/drive.ts';
import type { OpenLine } from '../../drives/serial/line.ts';
import { Port } from '../../drives/serial/port.ts';
import { Simulator } from '../../drives/simulator/simulator.ts';
import type { SerialConnection } from '../../machine/connection/connection.ts';
import type { Profile } from '../../machine/profile.ts';
import { startPortProcess } from '../locations.ts';

/** GRBL cannot tell that its sender has died, and would cut on with the spindle turning. This stops both. */
const GRBL_RESET = 0x18;

type SerialDrive = new (profile: Profile, clock: Clock, openLine: OpenLine) => Drive | BlockDrive;

const SERIAL_DRIVES: Record<SerialConnection['type'], SerialDrive> = {
  grbl: GrblDrive,
  klipper: KlipperDrive,
};

export interface Attachment {
  readonly drive: Drive | BlockDrive;
  /** Lets the drive have its port. Until then it is connecting, and its time stands still. */
  connect(): void;
  /** Switches everything off. Resolves once the port is free. */
  close(): Promise<void>;
}

export function driveOnLine(profile: Profile, clock: Clock, openLine: OpenLine): Drive | BlockDrive {
  if (!profile.connection || profile.connection.type === 'ethercat')
    throw new Error(`${profile.name} has no serial connection`);
  return new SERIAL_DRIVES[profile.connection.type](profile, clock, openLine);
}

export function attachDrive(profile: Profile, realClock: Clock): Attachment {
  const { connection } = profile;
  if (!connection) return { drive: new Simulator(profile, realClock), connect() {}, close: () => Promise.resolve() };
  if (connection.type === 'ethercat') throw new Error('This version cannot drive an EtherCAT bus.');
  const allowed: PromiseWithResolvers<void> = Promise.withResolvers();
  let allowedAt: number | undefined;
  const clock: Clock = { now: () => (allowedAt === undefined ? 0 : realClock.now() - allowedAt) };
  const lastWords = connection.type === 'grbl' ? [GRBL_RESET] : [];
  const port = new Port(connection, clock, { start: startPortProcess, free: allowed.promise, lastWords });
  const drive = driveOnLine(profile, clock, port.open);
  return {
    drive,
    connect() {
      allowedAt ??= realClock.now();
      allowed.resolve();
    },
    close() {
      drive.close?.();
      return port.close();
    },
  };
}
