// The network ports, and an EtherCAT bus apart from the machine in use.
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../control/errors.ts';
import { Bridge, NOT_LINUX } from '../../drives/ethercat/bridge-process.ts';
import { Channel } from '../../drives/ethercat/channel.ts';
import { describeSetupFault } from '../../drives/ethercat/fault-words.ts';
import { listInterfaces } from '../../drives/ethercat/list-interfaces.ts';
import { PROTOCOL_VERSION } from '../../drives/ethercat/protocol.ts';
import { bridgePath } from '../locations.ts';
import type { ScannedDevice } from '../protocol/bus.ts';
import type { Response } from '../protocol/queries.ts';
import { systemClock } from '../system-clock.ts';
import type { Workplace } from './workplace.ts';

const POLL_MS = 10;
/** Reading a device's EEPROM takes up to a second, and there may be 32. */
const SCAN_SECONDS = 60;
/** Line breaks, and the marks that turn the text round them back to front. */
const UNPRINTABLE = /[\p{C}\s]+/gu;

export class BusDesk {
  readonly #place: Workplace;
  #isScanning = false;

  constructor(place: Workplace) {
    this.#place = place;
  }

  async list(): Promise<Response> {
    if (process.platform !== 'linux') return `${NOT_LINUX}.`;
    try {
      return { answer: await listInterfaces() };
    } catch (error) {
      return `The network ports could not be listed (${messageOf(error)}). Type the port's name instead.`;
    }
  }

  async scan(port: string): Promise<Response> {
    if (this.#isScanning) return 'A bus is being scanned. Wait for the result.';
    const { profile, status } = this.#place.machine();
    const { connection } = profile;
    // A scan restarts every device.
    if (connection?.type === 'ethercat' && connection.interface === port && status?.link?.state !== 'lost') {
      return `${profile.name} is in use on ${port}. Its drives show on the Connection tab. To scan, change to another machine first.`;
    }
    this.#isScanning = true;
    try {
      const found = await findDevices(port);
      if (typeof found === 'string') return `${found}.`;
      this.#place.operatorLog.add('info', `Scanned ${port}: ${found.map(({ name }) => name || 'no name').join(', ')}.`);
      return { answer: found };
    } finally {
      this.#isScanning = false;
    }
  }
}

async function findDevices(port: string): Promise<ScannedDevice[] | string> {
  const path = bridgePath();
  const bridge = new Bridge(path, systemClock);
  const channel = new Channel(bridge.open, systemClock, { scan: { version: PROTOCOL_VERSION, interface: port } });
  const deadline = systemClock.now() + SCAN_SECONDS;
  try {
    for (; systemClock.now() < deadline; await sleep(POLL_MS)) {
      for (const { notice } of channel.poll()) {
        if ('fault' in notice) return describeSetupFault(notice.fault, port, path);
        if (!('found' in notice)) continue;
        return notice.found.map((device) => ({ ...device, name: device.name.replace(UNPRINTABLE, ' ').trim() }));
      }
      if (channel.failure !== undefined) return channel.failure;
    }
    return `The scan did not finish in ${SCAN_SECONDS} seconds. Switch the devices off and on`;
  } finally {
    await bridge.close();
  }
}
