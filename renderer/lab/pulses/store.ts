import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { useMessageStore } from '../../app/message-store.ts';
import { PULSE_TITLES } from '../method-words.ts';
import { PENS, type Pen } from '../plots/pens.ts';
import { createViewport } from '../plots/viewport.ts';
import { QUARTER_DEGREES } from './quarter.ts';
import type { Steps } from './steps.ts';

/** The paper's own circle. It is so little work that it need not wait for a job to end. */
const MAX_RADIUS = 10_000;
const USUAL_RADIUS = 16;

export interface Generator extends Steps {
  readonly label: string;
  readonly pen: Pen;
}

export const usePulseStore = defineStore('lab-pulses', () => {
  const messages = useMessageStore();
  const typedRadius = ref<number | undefined>(USUAL_RADIUS);
  /** That of the generators on show. */
  const radius = ref(USUAL_RADIUS);
  const generators = shallowRef<readonly Generator[]>([]);
  const problem = computed(() => {
    const typed = typedRadius.value ?? NaN;
    return Number.isInteger(typed) && typed >= 1 && typed <= MAX_RADIUS
      ? undefined
      : `A whole number from 1 to ${MAX_RADIUS}.`;
  });

  watch(
    typedRadius,
    (typed, _, onCleanup) => {
      if (typed === undefined || problem.value) return;
      const worker = new Worker(new URL('./staircase-worker.ts', import.meta.url), { type: 'module' });
      onCleanup(() => worker.terminate());
      worker.onmessage = ({ data }: MessageEvent<Steps[]>) => {
        worker.terminate();
        radius.value = typed;
        generators.value = data.map((steps, i) => ({ ...steps, label: PULSE_TITLES[steps.name], pen: PENS[i] }));
      };
      worker.onerror = ({ message }) =>
        messages.show('refusal', `The staircases could not be computed: ${message || 'the code did not load'}.`);
      worker.postMessage(typed);
    },
    { immediate: true },
  );

  const viewport = createViewport(() => QUARTER_DEGREES);
  return { typedRadius, radius, problem, generators, viewport };
});
