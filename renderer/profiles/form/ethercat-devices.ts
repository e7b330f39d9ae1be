// The devices of an EtherCAT bus in a profile that is being edited. The wiring refers to each by its name.
import { hexadecimal, readWholeNumber } from '../../../core/machine/connection/hexadecimal.ts';
import type { WrittenProfile } from '../../../core/machine/profile-schema.ts';
import type { ScannedDevice } from '../../../core/service/protocol/bus.ts';
import { valueAt, withValueAt } from './paths.ts';

export const DEVICES = 'connection.devices';
/** Leaves room for a number, within the 40 characters that a profile allows. */
const LONGEST_STEM = 36;

export interface WrittenDevice {
  readonly name: string;
  readonly vendor?: number | string;
  readonly product?: number | string;
  readonly startup?: readonly object[];
}

export function devicesOf(written: WrittenProfile | undefined): readonly WrittenDevice[] {
  return (valueAt(written, DEVICES) ?? []) as WrittenDevice[];
}

export function freeDeviceName(wanted: string, devices: readonly (WrittenDevice | undefined)[]): string {
  const stem = wanted.trim() || 'Device';
  let name = stem;
  for (let number = 2; devices.some((device) => device?.name === name); number++) {
    name = `${stem.slice(0, LONGEST_STEM)} ${number}`;
  }
  return name;
}

/** The wiring follows. No two ever share a name, after which their wiring could not be told apart. */
export function withDeviceName(written: WrittenProfile, index: number, wanted: string): WrittenProfile {
  const devices = devicesOf(written);
  const [old, name] = [devices[index].name.trim(), freeDeviceName(wanted, devices.toSpliced(index, 1))];
  const follow = (part: unknown): unknown => {
    if (Array.isArray(part)) return part.map(follow);
    if (typeof part !== 'object' || part === null) return part;
    const isReference = (key: string, value: unknown): boolean => key === 'device' && String(value).trim() === old;
    return Object.fromEntries(
      Object.entries(part).map(([key, value]) => [key, isReference(key, value) ? name : follow(value)]),
    );
  };
  return withValueAt(withValueAt(written, 'connection', follow(written.connection)), `${DEVICES}[${index}].name`, name);
}

/**
 * The list for the bus as it was scanned. A device that is listed already keeps its entry, and so its wiring and its
 * start-up SDOs. Devices of one identity can be told apart only by their order, which is taken to be as it was.
 */
export function devicesAfterScan(listed: readonly WrittenDevice[], found: readonly ScannedDevice[]): WrittenDevice[] {
  const isSame = (device: WrittenDevice, { vendor, product }: ScannedDevice): boolean =>
    readWholeNumber(device.vendor) === vendor && readWholeNumber(device.product) === product;
  // On a bus as long as the list, a drive that was replaced by another kind must not hand its axis to the next.
  const isAsLong = listed.length === found.length;
  const kept = found.map((scanned, place) => (isAsLong && isSame(listed[place], scanned) ? listed[place] : undefined));
  const devices: WrittenDevice[] = [];
  for (const [place, scanned] of found.entries()) {
    const isFree = (device: WrittenDevice): boolean => !kept.includes(device) && !devices.includes(device);
    const stem = `${scanned.name.slice(0, LONGEST_STEM - 3).trim() || 'Device'} ${place + 1}`;
    devices.push(
      kept[place] ??
        listed.find((device) => isFree(device) && isSame(device, scanned)) ?? {
          name: freeDeviceName(stem, [...listed, ...devices]),
          vendor: hexadecimal(scanned.vendor, 8),
          product: hexadecimal(scanned.product, 8),
        },
    );
  }
  return devices;
}
