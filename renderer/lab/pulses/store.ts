import { defineStore } from 'pinia';
import { computed, ref, watch } from 'vue';
import { PULSE_NAMES } from '../../../core/methods/choice.ts';
import { staircaseOf, type Staircase } from '../../../core/methods/pulses/staircase.ts';
import { PULSE_TITLES } from '../method-words.ts';
import { PENS } from '../plots/pens.ts';
import type { Series } from '../plots/series.ts';
import { createViewport } from '../plots/viewport.ts';
import { errorsOf, QUARTER_DEGREES } from './quarter.ts';

/** The paper's own circle. It takes so little time that it needs no worker. */
const MAX_RADIUS = 10_000;
const USUAL_RADIUS = 16;

export interface Generator extends Series {
  readonly name: string;
  readonly staircase: Staircase;
}

export const usePulseStore = defineStore('lab-pulses', () => {
  const typedRadius = ref<number | undefined>(USUAL_RADIUS);
  /** The last good one. */
  const radius = ref(USUAL_RADIUS);
  const problem = computed(() => {
    const typed = typedRadius.value ?? NaN;
    return Number.isInteger(typed) && typed >= 1 && typed <= MAX_RADIUS
      ? undefined
      : `A whole number from 1 to ${MAX_RADIUS}.`;
  });
  watch(typedRadius, (typed) => typed && !problem.value && (radius.value = typed));

  const generators = computed(() =>
    PULSE_NAMES.map((name, i): Generator => {
      const staircase = staircaseOf(name, radius.value);
      return { name, label: PULSE_TITLES[name], pen: PENS[i], staircase, ...errorsOf(staircase, radius.value) };
    }),
  );
  const viewport = createViewport(() => QUARTER_DEGREES);
  return { typedRadius, radius, problem, generators, viewport };
});
