// Node lists only the network ports that have an address, and the one for a bus has none. Linux's own list has all.
import { readdir, readFile } from 'node:fs/promises';
import { networkInterfaces } from 'node:os';
import { join } from 'node:path';
import type { InterfaceChoice } from '../../service/protocol/bus.ts';

const NET_FOLDER = '/sys/class/net';
const ETHERNET_TYPE = '1';
const UP_FLAG = 1;
/** A port gives itself one of these, with or without a network. */
const LINK_LOCAL = /^(fe80:|169\.254\.)/i;

type Addresses = Readonly<Record<string, readonly { readonly address: string }[] | undefined>>;

async function describe(folder: string, name: string, addresses: Addresses): Promise<InterfaceChoice[]> {
  // A port may be unplugged meanwhile, and one that is down refuses to tell its carrier.
  const entries = await readdir(join(folder, name)).catch((): string[] => []);
  const [type, flags, carrier] = await Promise.all(
    ['type', 'flags', 'carrier'].map((file) => readFile(join(folder, name, file), 'utf8').catch(() => '')),
  );
  if (type.trim() !== ETHERNET_TYPE || entries.includes('wireless') || entries.includes('phy80211')) return [];
  const link = (Number(flags) & UP_FLAG) === 0 ? 'down' : carrier.trim() === '1' ? 'up' : 'noCable';
  // The address of a port in a bridge or a bond is that of its master.
  const carriesNetwork =
    entries.includes('master') || (addresses[name] ?? []).some(({ address }) => !LINK_LOCAL.test(address));
  return [{ name, link, carriesNetwork, isVirtual: !entries.includes('device') }];
}

/** The wired Ethernet ports, the likeliest first. */
export async function listInterfaces(
  folder = NET_FOLDER,
  addresses: Addresses = networkInterfaces(),
): Promise<InterfaceChoice[]> {
  const found = await Promise.all((await readdir(folder)).map((name) => describe(folder, name, addresses)));
  const rankOf = ({ isVirtual, carriesNetwork }: InterfaceChoice): number =>
    2 * Number(isVirtual) + Number(carriesNetwork);
  return found.flat().sort((a, b) => rankOf(a) - rankOf(b) || a.name.localeCompare(b.name, 'en', { numeric: true }));
}
