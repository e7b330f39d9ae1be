import { defineStore } from 'pinia';
import { computed, ref, watch } from 'vue';
import { useTimingStore } from '../timing/store.ts';
import { colouringOf, type ColourMode } from './colouring.ts';

export const useColourStore = defineStore('path colour', () => {
  const timing = useTimingStore();
  const mode = ref<ColourMode>('plain');
  /** The one class that the operator has picked out. */
  const isolated = ref<number>();
  const colouring = computed(() =>
    mode.value !== 'plain' && timing.preview ? colouringOf(timing.preview, mode.value) : undefined,
  );
  watch(colouring, () => (isolated.value = undefined));
  return { mode, isolated, colouring };
});
