import { computed, ref, shallowRef, watch, type Ref } from 'vue';
import type { Finding } from '../../core/gcode/program.ts';
import type { StartState } from '../../core/gcode/start.ts';
import { isSameStart, startOf } from '../../core/service/protocol/start-state.ts';
import { useMachineStore } from '../machine/store.ts';
import type { CheckRequest } from './check-worker.ts';
import type { Original } from './draft-storage.ts';
import { useEditorStore } from './store.ts';

/** Lets a word be typed to its end. */
const PAUSE_MS = 400;

/** The edited text's findings, from where a job would start. Each change abandons the check before it. */
export function useCheck({ text, dialect }: Original): {
  findings: Readonly<Ref<readonly Finding[]>>;
  isCurrent: Readonly<Ref<boolean>>;
} {
  const editor = useEditorStore();
  const machine = useMachineStore();
  const findings = shallowRef<readonly Finding[]>([]);
  const isCurrent = ref(false);
  const original = new Blob([text as Uint8Array<ArrayBuffer>]);

  const start = computed<StartState | undefined>((before) => {
    const { status, profile } = machine;
    const now = status && profile && { ...startOf(status, profile), dialect, restart: undefined };
    return now && before && isSameStart(now, before) ? before : now;
  });

  watch(
    [() => editor.changes, start, () => machine.profile],
    ([changes, start, profile], _, onCleanup) => {
      isCurrent.value = false;
      if (!start || !profile) return;
      let worker: Worker | undefined;
      const finish = (found: readonly Finding[]): void => {
        worker?.terminate();
        findings.value = found;
        isCurrent.value = true;
      };
      const timer = window.setTimeout(() => {
        worker = new Worker(new URL('./check-worker.ts', import.meta.url), { type: 'module' });
        worker.onmessage = ({ data }: MessageEvent<Finding[]>) => finish(data);
        worker.onerror = ({ message = 'its code did not load' }) =>
          finish([
            {
              severity: 'warning',
              line: 1,
              message: `the text could not be checked (${message}); it will be once saved`,
            },
          ]);
        worker.postMessage({ original, changes, start, profile } satisfies CheckRequest);
      }, PAUSE_MS);
      onCleanup(() => {
        window.clearTimeout(timer);
        worker?.terminate();
      });
    },
    { immediate: true },
  );
  return { findings, isCurrent };
}
