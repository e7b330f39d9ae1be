import { readdir, realpath } from 'node:fs/promises';
import { join } from 'node:path';
import type { PortChoice } from '../../service/protocol/ports.ts';

/** Linux's names for ports by their device. Unlike ttyUSB0, they do not depend on the order of plugging in. */
const BY_ID_FOLDER = '/dev/serial/by-id';

interface FoundPort {
  readonly path: string;
  readonly manufacturer?: string;
  readonly vendorId?: string;
}

async function findPorts(): Promise<FoundPort[]> {
  // Listing opens no port, so it is safe on any thread.
  const { SerialPort } = await import('serialport');
  return SerialPort.list();
}

/** By the device that each leads to. The folder is there only while a port is. */
async function stableNames(folder: string): Promise<Map<string, string>> {
  const names = new Map<string, string>();
  for (const name of await readdir(folder).catch(() => [])) {
    const device = await realpath(join(folder, name)).catch(() => undefined);
    if (device !== undefined && !names.has(device)) names.set(device, join(folder, name));
  }
  return names;
}

/** Those on USB first. Where the system cannot list them, as without udev, the stable names are all that is known. */
export async function listPorts(find = findPorts, byIdFolder = BY_ID_FOLDER): Promise<PortChoice[]> {
  const names = await stableNames(byIdFolder);
  const found = await find().catch((error: unknown): FoundPort[] => {
    if (names.size === 0) throw error;
    return [];
  });
  const unlisted = [...names.keys()].filter((path) => !found.some((port) => port.path === path));
  return [...found, ...unlisted.map((path): FoundPort => ({ path }))]
    .map(({ path, manufacturer, vendorId }) => ({
      port: names.get(path) ?? path,
      device: path,
      maker: manufacturer,
      isUsb: vendorId !== undefined || names.has(path),
    }))
    .sort((a, b) => Number(b.isUsb) - Number(a.isUsb) || a.device.localeCompare(b.device, 'en', { numeric: true }));
}
