import { defineStore } from 'pinia';
import { computed, ref, shallowRef } from 'vue';
import { METHOD_NAMES, type MethodName } from '../../core/methods/choice.ts';
import type { Comparison } from '../../core/methods/compare/compare.ts';
import { byTimeOnMachine } from './figures.ts';
import { titleOf } from './method-words.ts';
import { changeSince, type Basis } from './work/basis.ts';
import { useWorkStore } from './work/store.ts';

export type LabTab = 'Methods' | 'Table' | 'Plots' | 'What if' | 'Pulses';

/** The comparison of methods. */
export const useLabStore = defineStore('lab', () => {
  const work = useWorkStore();
  const tab = ref<LabTab>('Methods');
  const chosen = shallowRef<readonly MethodName[]>(METHOD_NAMES);
  const basis = shallowRef<Basis>();
  const asked = shallowRef<readonly MethodName[]>([]);
  const answers = shallowRef<readonly Comparison[]>([]);
  const selected = ref<MethodName>();

  const rows = computed(() => answers.value.toSorted(byTimeOnMachine));
  const unanswered = computed(() => asked.value.filter((name) => !answers.value.some(({ method }) => method === name)));
  const selectedRow = computed(() => rows.value.find(({ method }) => method === selected.value) ?? rows.value.at(0));

  /** The job's own method must not refuse a program that others can plan. */
  const basisNow = computed<Basis | undefined>(
    () => work.basis && { ...work.basis, start: { ...work.basis.start, method: { method: 'optimal' } } },
  );
  const change = computed(() => basis.value && changeSince(basis.value, basisNow.value));
  const refusal = computed(() => work.refusal ?? (chosen.value.length > 0 ? undefined : 'Choose a method first.'));

  function toggle(method: MethodName): void {
    chosen.value = METHOD_NAMES.filter((name) => chosen.value.includes(name) !== (name === method));
  }

  function compare(): void {
    if (!basisNow.value) return;
    [basis.value, asked.value, answers.value] = [basisNow.value, chosen.value, []];
    if (tab.value === 'Methods') tab.value = 'Table';
    work.begin(
      basis.value,
      chosen.value.map((method) => ({ method })),
      ({ method }) => titleOf(method),
      (_, row) => (answers.value = [...answers.value, row]),
    );
  }

  return { tab, chosen, basis, rows, unanswered, selected, selectedRow, change, refusal, toggle, compare };
});
