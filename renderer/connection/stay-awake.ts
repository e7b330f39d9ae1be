import { computed, ref, watch } from 'vue';
import { useMessageStore } from '../app/message-store.ts';
import { useWindowEvent } from '../common/listen.ts';
import { IS_IN_SHELL } from './shell.ts';
import { useConnectionStore } from './store.ts';

/** Keeps the display on during a job, and says so once if neither this page nor the service can stop the computer sleeping. */
export function useStayAwake(): void {
  if (IS_IN_SHELL) return;
  const connection = useConnectionStore();
  const { latest } = connection;
  const messages = useMessageStore();
  const isVisible = ref(!document.hidden);
  const isRefused = ref(false);
  useWindowEvent('visibilitychange', () => (isVisible.value = !document.hidden));

  // The browser takes the lock back from a hidden page, so it is asked for again.
  const isWanted = computed(
    () => connection.live && isVisible.value && Boolean(latest.status?.job ?? latest.status?.manual),
  );
  watch(isWanted, (wanted, _, onCleanup) => {
    if (!wanted) return;
    const lock = requestLock();
    onCleanup(() => void lock.then((held) => held?.release()));
  });

  async function requestLock(): Promise<WakeLockSentinel | undefined> {
    isRefused.value = false;
    try {
      return await navigator.wakeLock.request('screen');
    } catch {
      isRefused.value = true;
      return undefined;
    }
  }

  // It waits its turn: the answer to a press matters more.
  const stop = watch(
    () => (isRefused.value && !messages.message ? latest.awakeFailure : undefined),
    (failure) => {
      if (failure === undefined) return;
      stop();
      messages.show(
        'note',
        `Fairpath cannot keep this computer awake (${failure}). Switch off its automatic sleep before a long job.`,
      );
    },
  );
}
