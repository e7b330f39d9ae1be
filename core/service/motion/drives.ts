// The drive that a profile's connection names.
import type { Clock } from '../../control/clock.ts';
import type { Drive } from '../../control/drive.ts';
import type { BlockDrive } from '../../control/motion.ts';
import { Bridge } from '../../drives/ethercat/bridge-process.ts';
import { EthercatDrive } from '../../drives/ethercat/drive.ts';
import { GrblDrive } from '../../drives/grbl/drive.ts';
import { KlipperDrive } from '../../drives/klipper/drive.ts';
import type { OpenLine } from '../../drives/serial/line.ts';
import { Port } from '../../drives/serial/port.ts';
import { Simulator } from '../../drives/simulator/simulator.ts';
import type { Profile } from '../../machine/profile.ts';
import { bridgePath, startPortProcess } from '../locations.ts';

/** GRBL cannot tell that its sender has died, and would cut on with the spindle turning. This stops both. */
const GRBL_RESET = 0x18;

export interface Attachment {
  readonly drive: Drive | BlockDrive;
  /** Lets the drive have its port. Until then it is connecting, and its time stands still. */
  connect(): void;
  /** Switches everything off. Resolves once the port is free. */
  close(): Promise<void>;
}

export function driveOnLine(profile: Profile, clock: Clock, openLine: OpenLine): Drive | BlockDrive {
  switch (profile.connection?.type) {
    case 'grbl':
      return new GrblDrive(profile, clock, openLine);
    case 'klipper':
      return new KlipperDrive(profile, clock, openLine);
    case 'ethercat':
      return new EthercatDrive(profile, clock, openLine, bridgePath());
    case undefined:
      throw new Error(`${profile.name} has no connection`);
  }
}

export function attachDrive(profile: Profile, realClock: Clock): Attachment {
  const { connection } = profile;
  if (!connection) return { drive: new Simulator(profile, realClock), connect() {}, close: () => Promise.resolve() };
  const allowed: PromiseWithResolvers<void> = Promise.withResolvers();
  let allowedAt: number | undefined;
  const clock: Clock = { now: () => (allowedAt === undefined ? 0 : realClock.now() - allowedAt) };
  const lastWords = connection.type === 'grbl' ? [GRBL_RESET] : [];
  const port =
    connection.type === 'ethercat'
      ? new Bridge(bridgePath(), clock, allowed.promise)
      : new Port(connection, clock, { start: startPortProcess, free: allowed.promise, lastWords });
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
