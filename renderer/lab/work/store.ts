import { defineStore } from 'pinia';
import { computed, reactive, ref, shallowRef, watch } from 'vue';
import type { StartState } from '../../../core/gcode/start.ts';
import { isSameStart, startOf } from '../../../core/service/protocol/start-state.ts';
import { useConnectionStore } from '../../connection/store.ts';
import { useMachineStore } from '../../machine/store.ts';
import { useProgramStore } from '../../program/store.ts';
import type { Basis } from './basis.ts';
import { Batch, workerCountFor, type BatchOwner } from './batch.ts';
import type { Task } from './tasks.ts';

/**
 * What the lab would compute on, and the one batch that is under way. It goes on behind other pages, but never while the
 * machine runs a job, MDI or a routine, whose planner must not be kept waiting.
 */
export const useWorkStore = defineStore('lab-work', () => {
  const connection = useConnectionStore();
  const machine = useMachineStore();
  const program = useProgramStore();

  const scope = ref<'whole' | 'lines'>('whole');
  const typedLines = reactive<{ first?: number; last?: number }>({});
  watch(
    () => program.open?.id,
    () => (typedLines.first = typedLines.last = undefined),
  );
  const lines = computed(() =>
    scope.value === 'whole'
      ? undefined
      : { first: typedLines.first ?? 1, last: typedLines.last ?? program.lines.length },
  );
  const lineProblems = computed(() => {
    if (!lines.value) return {};
    const { first, last } = lines.value;
    const count = program.lines.length;
    const check = (line: number, least: number): string | undefined =>
      Number.isInteger(line) && line >= least && line <= count ? undefined : `A line from ${least} to ${count}.`;
    const problem = check(first, 1);
    return { first: problem, last: check(last, problem ? 1 : first) };
  });

  const start = computed<StartState | undefined>((before) => {
    const { status, profile } = machine;
    const now = status && profile && { ...startOf(status, profile), restart: undefined };
    return now && before && isSameStart(now, before) ? before : now;
  });
  const basis = computed<Basis | undefined>(() => {
    const [{ open }, { profile }] = [program, machine];
    if (!open || !profile || !start.value) return undefined;
    return { programId: open.id, programName: open.name, profile, start: start.value, lines: lines.value };
  });

  const isMachineBusy = computed(() => machine.inJob || machine.manual !== undefined);
  const batch = shallowRef<Pick<Batch<Task>, 'run' | 'halt'>>();
  const progress = shallowRef({ share: 0, words: '' });
  const failure = ref<string>();

  const refusal = computed(() => {
    if (connection.offline) return connection.offline;
    if (!basis.value) return 'Open a program on the Run page first.';
    if (isMachineBusy.value) return 'The machine is running, and needs the computer. Wait until it has finished.';
    if (batch.value) return 'The lab is computing. Wait for it, or press Cancel.';
    return lineProblems.value.first || lineProblems.value.last ? 'Correct the line numbers first.' : undefined;
  });

  watch(
    [batch, isMachineBusy],
    ([current, isBusy]) => (isBusy ? current?.halt() : current?.run(workerCountFor(navigator.hardwareConcurrency))),
    { flush: 'sync' },
  );

  function begin<Asked extends Task>(
    subject: Basis,
    tasks: readonly Asked[],
    nameOf: (task: Asked) => string,
    onAnswer: BatchOwner<Asked>['onAnswer'],
  ): void {
    if (!program.open) return;
    cancel();
    const text = new Blob([program.open.text as Uint8Array<ArrayBuffer>]);
    batch.value = new Batch({ text, subject }, tasks, {
      startWorker: () => new Worker(new URL('./lab-worker.ts', import.meta.url), { type: 'module' }),
      onAnswer,
      onProgress: (share, underWay) => (progress.value = { share, words: underWay.map(nameOf).join(', ') }),
      onEnd(reason) {
        batch.value = undefined;
        failure.value = reason;
      },
    });
  }

  function cancel(): void {
    batch.value?.halt();
    batch.value = failure.value = undefined;
  }

  const isComputing = computed(() => batch.value !== undefined);
  return {
    scope,
    typedLines,
    lineProblems,
    basis,
    isMachineBusy,
    isComputing,
    progress,
    failure,
    refusal,
    begin,
    cancel,
  };
});
