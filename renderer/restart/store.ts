import { defineStore } from 'pinia';
import { computed } from 'vue';
import { isSamePlace } from '../../core/gcode/restart/past.ts';
import { resumeLineOf, resumeOf } from '../../core/jobs/resume.ts';
import { isSameStart, startOf } from '../../core/service/protocol/start-state.ts';
import { useMessageStore } from '../app/message-store.ts';
import { useConnectionStore } from '../connection/store.ts';
import { useJobsStore } from '../jobs/store.ts';
import { useMachineStore } from '../machine/store.ts';
import { useProgramStore } from '../program/store.ts';

const NOT_RECORDED = 'That run could not be stored, so it cannot be resumed. Use Start from line.';

export const useRestartStore = defineStore('restart', () => {
  const connection = useConnectionStore();
  const jobs = useJobsStore();
  const machine = useMachineStore();
  const messages = useMessageStore();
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

  /** Where the open program's last job ended early. */
  const stoppedAt = computed(() => {
    const { interruptedLine, interruptedPass } = machine.status ?? {};
    return interruptedLine ? { line: interruptedLine, pass: interruptedPass } : undefined;
  });

  /** By the run's record, as from the Jobs page: a line alone would join a loop's first pass, and repeat its G10s. */
  async function startWhereItStopped(): Promise<void> {
    const run = jobs.lastRunOfOpenProgram;
    if (!run || resumeLineOf(run) === undefined) return messages.show('refusal', NOT_RECORDED);
    const recorded = await connection.ask({ type: 'readRunStart', runId: run.id });
    if (!recorded || !machine.profile || !stoppedAt.value) return;
    const restart = resumeOf(run, recorded, machine.profile);
    // On a full disk, the latest record is an earlier run's.
    if (isSamePlace(restart, stoppedAt.value)) await connection.send({ type: 'setStartLine', ...restart });
    else messages.show('refusal', NOT_RECORDED);
  }

  function confirm(): void {
    if (line.value !== undefined) void connection.send({ type: 'confirmApproach', line: line.value });
  }

  return { line, approach, confirmRefusal, stoppedAt, startFrom, startWhereItStopped, confirm };
});
