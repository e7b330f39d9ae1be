import { computed, shallowRef, watch, type Ref } from 'vue';
import { differencesFrom, resumeLineOf, resumeOf } from '../../core/jobs/resume.ts';
import type { RunRecord, RunStart } from '../../core/service/protocol/queries.ts';
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from '../machine/store.ts';
import { useProgramStore } from '../program/store.ts';
import { describePlace } from '../restart/approach-words.ts';
import { useUnitsStore } from '../units/store.ts';

interface Resume {
  readonly recorded: Readonly<Ref<RunStart | undefined>>;
  readonly line: number;
  /** In words, with the pass in a loop. */
  readonly place: Readonly<Ref<string>>;
  readonly differences: Readonly<Ref<string[]>>;
  resume(): void;
}

/** What is known of a run that ended early, and the way to go on with it. */
export function useResume(run: RunRecord): Resume {
  const connection = useConnectionStore();
  const machine = useMachineStore();
  const program = useProgramStore();
  const units = useUnitsStore();

  const recorded = shallowRef<RunStart>();
  // Whether the profile has been edited is part of the answer.
  watch(
    [() => connection.live, () => machine.profile],
    async ([isLive]) => {
      if (isLive) recorded.value = await connection.ask({ type: 'readRunStart', runId: run.id });
    },
    { immediate: true },
  );

  const line = resumeLineOf(run) ?? 1;
  const place = computed(() => {
    const { pass } = recorded.value?.checkpoint ?? recorded.value?.start.restart ?? {};
    return describePlace({ line, pass });
  });

  const differences = computed(() => {
    const { profile, status } = machine;
    const formatLength = (mm: number): string => `${units.formatLength(mm)} ${units.lengthUnit}`;
    return recorded.value && profile && status
      ? differencesFrom(run, recorded.value, { profile, state: status, formatLength })
      : [];
  });

  function resume(): void {
    if (!recorded.value || !machine.profile) return;
    const restart = resumeOf(run, recorded.value, machine.profile);
    void program.resume({ id: run.programId, name: run.programName }, restart, recorded.value.start);
  }

  return { recorded, line, place, differences, resume };
}
