import { needsWakefulness } from '../core/service/protocol/states.ts';
import type { ElectronApi, ServiceAccess } from './api.ts';

/**
 * Keeps the computer and its display awake while this service has a job, since Stop is on that display.
 * Returns a test of whether it is doing so.
 */
export function stayAwakeDuringJobs(
  { powerSaveBlocker }: ElectronApi,
  service: ServiceAccess,
  url: string,
): () => boolean {
  let blocker: number | undefined;
  service.follow(url, (status) => {
    if (status && needsWakefulness(status)) blocker ??= powerSaveBlocker.start('prevent-display-sleep');
    else if (blocker !== undefined) {
      powerSaveBlocker.stop(blocker);
      blocker = undefined;
    }
  });
  return () => blocker !== undefined;
}
