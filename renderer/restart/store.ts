import { defineStore } from 'pinia';
import { computed } from 'vue';
import { isSameStart, startOf } from '../../core/service/protocol/start-state.ts';
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from '../machine/store.ts';
import { useProgramStore } from '../program/store.ts';

export const useRestartStore = defineStore('restart', () => {
  const connection = useConnectionStore();
  const machine = useMachineStore();
  const program = useProgramStore();

  /** Where the next job is set to start. */
  const line = computed(() => (machine.inJob ? undefined : machine.status?.restart?.line));
  /** Only while it is the way from where the tool stands now, under the present offsets and tools. */
  const approach = computed(() => {
    const { status, profile } = machine;
    const planned = program.analysis?.approach;
    if (!planned || !status || !profile || line.value === undefined) return undefined;
    return isSameStart(planned.start, startOf(status, profile)) ? planned : undefined;
  });

  const confirmRefusal = computed(
    () =>
      machine.refusal('confirmApproach') ??
      program.notReady ??
      (approach.value ? undefined : 'Wait until the approach from here has been worked out.'),
  );

  function startFrom(from: number | null): void {
    void connection.send({ type: 'setStartLine', line: from });
  }

  function confirm(): void {
    if (line.value !== undefined) void connection.send({ type: 'confirmApproach', line: line.value });
  }

  return { line, approach, confirmRefusal, startFrom, confirm };
});
