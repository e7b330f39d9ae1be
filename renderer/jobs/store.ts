import { defineStore } from 'pinia';
import { computed } from 'vue';
import { useConnectionStore } from '../connection/store.ts';

export const useJobsStore = defineStore('jobs', () => {
  const { latest } = useConnectionStore();
  const runs = computed(() => latest.runs);
  const programs = computed(() => latest.programs);
  /** The machine's latest run, if it was of the program that is open. */
  const lastRunOfOpenProgram = computed(() => {
    const run = runs.value.at(0);
    return run?.programId === latest.program?.id ? run : undefined;
  });
  return { runs, programs, lastRunOfOpenProgram };
});
