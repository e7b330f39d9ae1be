import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../control/errors.ts';
import { readProfile } from '../machine/read-profile.ts';
import { readAddress } from './address.ts';
import { greetService, type Greeting } from './launcher-link.ts';
import { PROTOCOL_VERSION } from './protocol/messages.ts';
import { startService, type Service, type ServiceOptions } from './service.ts';
import { systemClock } from './system-clock.ts';

/** The lock's holder may be starting, or stopping a machine on its way out. */
const PATIENCE_SECONDS = 40;
const RETRY_MS = 100;

export interface ReachedService {
  readonly url: string;
  /** Only where this process runs it. */
  readonly own?: Service;
}

export async function startOrFindService(options: ServiceOptions): Promise<ReachedService> {
  const deadline = systemClock.now() + PATIENCE_SECONDS;
  let silence = 'It has not finished starting.';
  while (systemClock.now() < deadline) {
    const own = await startService(options);
    if (own) return { url: own.url, own };
    const url = readAddress(options.dataFolder);
    if (url !== undefined) {
      const greeting = await greetService(url).catch((error: unknown) => void (silence = messageOf(error)));
      if (greeting) {
        checkSuitable(greeting, options);
        return { url };
      }
    }
    await sleep(RETRY_MS);
  }
  throw new Error(
    `Another Fairpath is using ${options.dataFolder}, and cannot be reached. End it, or choose another folder with --data. (${silence})`,
  );
}

function checkSuitable({ version, profile }: Greeting, { profileJson }: ServiceOptions): void {
  if (version !== PROTOCOL_VERSION) throw new Error('Another version of Fairpath is already running. End it first.');
  // Going on would let someone cut with limits other than those they asked for.
  if (profileJson !== undefined && JSON.stringify(readProfile(profileJson)) !== JSON.stringify(profile)) {
    throw new Error(
      `Fairpath is already running with another profile (${profile.name}). End it to change the machine.`,
    );
  }
}
