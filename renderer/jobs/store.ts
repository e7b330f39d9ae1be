import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { writeHistory } from '../../core/jobs/history-csv.ts';
import type { ProgramRecord } from '../../core/service/protocol/messages.ts';
import { RUNS_PER_PAGE, type RunRecord } from '../../core/service/protocol/queries.ts';
import { isInJob } from '../../core/service/protocol/states.ts';
import { downloadText } from '../common/download.ts';
import { useConnectionStore } from '../connection/store.ts';
import { SPREADSHEET_LOCALE } from './locale.ts';

export const useJobsStore = defineStore('jobs', () => {
  const connection = useConnectionStore();
  const { latest } = connection;
  const programs = computed(() => latest.programs);
  /** The machine's latest run, if it was of the program that is open. */
  const lastRunOfOpenProgram = computed(() => {
    const run = latest.runs.at(0);
    return run?.programId === latest.program?.id && run?.machineName === latest.profile?.name ? run : undefined;
  });

  const hasOpenedAnother = ref(false);
  watch(
    () => latest.program?.id,
    (id, before) => (hasOpenedAnother.value ||= before !== undefined && id !== undefined),
  );
  /** The run that a crash has cut off, until the operator sets up a restart, dismisses it or turns to another program. */
  const interrupted = computed(() => {
    const run = latest.runs.find(({ id }) => id === latest.interruptedRunId);
    const { status, program } = latest;
    const isElsewhere = hasOpenedAnother.value && program?.id !== run?.programId;
    return isElsewhere || status?.restart || (status && isInJob(status)) ? undefined : run;
  });
  /** Cycle start would cut it all again from the top. */
  const startRefusal = computed(
    () =>
      interrupted.value &&
      'The last job was interrupted. On the Run page, preview its restart, or choose not to resume.',
  );

  const chosenId = ref<number>();
  /** The program whose runs are listed, with those of its other versions. */
  const chosen = computed(() => programs.value.find(({ id }) => id === chosenId.value));
  const chosenName = computed(() => chosen.value?.name);
  const pageCount = ref(1);
  const runs = shallowRef<readonly RunRecord[]>([]);
  const hasOlderRuns = computed(() => runs.value.length === pageCount.value * RUNS_PER_PAGE);

  /** Undefined if the service did not answer. */
  async function fetchRuns(programName: string | undefined, pages: number): Promise<RunRecord[] | undefined> {
    const found: RunRecord[] = [];
    for (let page = 0; page < pages && found.length === page * RUNS_PER_PAGE; page++) {
      const answer = await connection.ask({ type: 'listRuns', programName, before: found.at(-1)?.id });
      if (!answer) return undefined;
      found.push(...answer);
    }
    return found;
  }

  watch(chosenName, () => (pageCount.value = 1));
  watch(
    [() => latest.runs, chosenName, pageCount, () => connection.live],
    async ([newest, name, pages, live], _, onCleanup) => {
      if (name === undefined && pages === 1) return void (runs.value = newest);
      let isOutdated = false;
      onCleanup(() => (isOutdated = true));
      const found = live ? await fetchRuns(name, pages) : undefined;
      if (!isOutdated) runs.value = found ?? newest.filter((run) => name === undefined || run.programName === name);
    },
    { immediate: true },
  );

  async function exportRuns(): Promise<void> {
    const name = chosenName.value;
    const all = await fetchRuns(name, Infinity);
    if (all) downloadText(`${name ?? 'fairpath'}-runs.csv`, writeHistory(all, SPREADSHEET_LOCALE), 'text/csv');
  }

  /** The next program may get the same id, and must not be chosen for that. */
  async function remove({ id }: ProgramRecord): Promise<void> {
    if (await connection.send({ type: 'removeProgram', programId: id })) chosenId.value = undefined;
  }

  return {
    programs,
    lastRunOfOpenProgram,
    interrupted,
    startRefusal,
    chosen,
    runs,
    runCount: computed(() => latest.runCount),
    hasOlderRuns,
    choose: (program: ProgramRecord | undefined) => void (chosenId.value = program?.id),
    showOlderRuns: () => void pageCount.value++,
    exportRuns,
    remove,
  };
});
