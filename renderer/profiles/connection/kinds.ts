// The kinds of connection by name. Their panels are in drives.ts, and their fields in form/connection-section.ts.
import { portOf, type Connection } from '../../../core/machine/connection/connection.ts';

export type ConnectionKind = Connection['type'] | 'simulator';

export const CONNECTION_NAMES: Record<ConnectionKind, string> = {
  simulator: 'Simulator',
  klipper: 'Klipper board',
  grbl: 'GRBL board',
  ethercat: 'EtherCAT bus',
};

export const NO_JERK_LIMIT = 'The board plans the motion itself, so jerk limiting is lost.';

interface Connected {
  readonly connection?: Pick<Connection, 'type'> & Parameters<typeof portOf>[0];
}

export function connectionKindOf({ connection }: Connected): ConnectionKind {
  return connection?.type ?? 'simulator';
}

export function describeConnection({ connection }: Connected): string {
  return connection
    ? `${CONNECTION_NAMES[connection.type]} on ${portOf(connection)}`
    : 'Simulator: no real machine moves';
}

const suffixOf = (name: string): string => ` (${name.replace(/ (board|bus)$/, '')})`;

/** For a copy of a profile on another drive. A real machine's name must not say that it is simulated. */
export function nameOnDrive(name: string, kind: ConnectionKind): string {
  const suffixes = Object.values(CONNECTION_NAMES).map(suffixOf);
  const stem = suffixes.reduce((rest, suffix) => rest.replace(suffix, ''), name.replace(/^simulated-/, ''));
  return stem + suffixOf(CONNECTION_NAMES[kind]);
}
