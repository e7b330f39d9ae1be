import type { MachineStatus } from '../../../core/control/status.ts';
import { quickMill } from '../../service/quick-mill.ts';
import { commandService } from '../../../core/service/launcher-link.ts';
import { Screen as Client } from '../../service/screen.ts';

/** The quick mill with a spindle and a tool setter. It parks at X0 Y0 Z4, and crosses at Z8. */
export function benchMill(changes: object = {}): string {
  return JSON.stringify({
    ...JSON.parse(quickMill('bench-mill')),
    spindle: { minRpm: 1000, maxRpm: 24_000, spinUpTime: 0.2 },
    safeZ: 8,
    toolChangePosition: { x: -8, y: 8, z: 8 },
    toolSetter: { x: 8, y: -8, z: 0, maxToolLength: 3, atEveryChange: true },
    automaticToolLength: true,
    ...changes,
  });
}

/** A second client, which sees the machine itself, not the screen's figures, and keeps every status. */
export async function observe(url: string): Promise<{ observer: Client; trail: MachineStatus[] }> {
  const observer = await Client.connect(url);
  const trail: MachineStatus[] = [];
  observer.socket.addEventListener('message', () => observer.status === trail.at(-1) || trail.push(observer.status));
  return { observer, trail };
}

/** Opens a program as the command line does, from whatever page the screen shows. */
export function launchWith(url: string, name: string, text: string): Promise<void> {
  return commandService(url, { type: 'openFile', name, base64: Buffer.from(text).toString('base64') });
}
