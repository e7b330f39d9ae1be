import { defineStore } from 'pinia';
import { computed, reactive, shallowReactive, shallowRef } from 'vue';
import { USUAL_FACTORS, type Factors } from '../../core/methods/compare/variants.ts';
import { changeSince, type Basis } from './work/basis.ts';
import { useWorkStore } from './work/store.ts';
import type { Timing } from './work/tasks.ts';

const MAX_FACTOR = 100;

const CHANGE_TITLES: Readonly<Record<keyof Factors, string>> = {
  tolerance: 'Looser tolerance',
  feed: 'Higher feed',
  acceleration: 'Higher acceleration',
  jerk: 'Higher jerk',
};
const CHANGES = Object.keys(CHANGE_TITLES) as (keyof Factors)[];

export interface Question {
  readonly title: string;
  readonly factors: Factors;
  /** Where it asks about one alone. */
  readonly change?: keyof Factors;
}

export function problemWith(factor: number | undefined): string | undefined {
  return factor !== undefined && factor >= 1 && factor <= MAX_FACTOR ? undefined : `From 1 to ${MAX_FACTOR}.`;
}

export const useWhatIfStore = defineStore('lab-what-if', () => {
  const work = useWorkStore();
  const factors = reactive<{ -readonly [Change in keyof Factors]: number }>({ ...USUAL_FACTORS });
  const basis = shallowRef<Basis>();
  /** By their factors, so that an edited factor has no answer until it is computed. */
  const timings = shallowReactive(new Map<string, Timing>());

  const questions = computed<Question[]>(() => [
    { title: 'As it is', factors: {} },
    ...CHANGES.map((change) => ({ title: CHANGE_TITLES[change], factors: { [change]: factors[change] }, change })),
    { title: 'All four together', factors: { ...factors } },
  ]);

  const rows = computed(() => {
    const asItIs = timings.get(JSON.stringify({}));
    return questions.value.map((question) => {
      const timing = timings.get(JSON.stringify(question.factors));
      const seconds = timing && 'seconds' in timing ? timing.seconds : undefined;
      const isComparable = seconds !== undefined && asItIs && asItIs !== timing && 'seconds' in asItIs;
      const saved = isComparable
        ? { seconds: asItIs.seconds - seconds, share: 1 - seconds / asItIs.seconds || 0 }
        : undefined;
      return { ...question, seconds, saved, reason: timing && 'reason' in timing ? timing.reason : undefined };
    });
  });

  const change = computed(() => basis.value && changeSince(basis.value, work.basis));
  const refusal = computed(
    () =>
      work.refusal ?? (CHANGES.some((name) => problemWith(factors[name])) ? 'Correct the factors first.' : undefined),
  );

  function compute(): void {
    if (!work.basis) return;
    if (change.value) timings.clear();
    basis.value = work.basis;
    work.begin(
      basis.value,
      questions.value.filter((question) => !timings.has(JSON.stringify(question.factors))),
      ({ title }) => title,
      (question, timing) => timings.set(JSON.stringify(question.factors), timing),
    );
  }

  return { factors, basis, rows, change, refusal, compute };
});
