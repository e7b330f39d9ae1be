import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from '../machine/store.ts';
import { useProgramStore } from '../program/store.ts';
import { motionSecondsUnder, plannedSecondsAt, secondsLeft } from './time-left.ts';
import { nextToolChange } from './tool-changes.ts';

const NOT_STARTED = { distance: 0, waited: 0 };

export const useTimingStore = defineStore('timing', () => {
  const connection = useConnectionStore();
  const machine = useMachineStore();
  const program = useProgramStore();

  // While the program is being planned again, the latest timing is still that of the plan before.
  const preview = computed(() => (program.analysis?.stage === 'done' ? connection.latest.timing : undefined));
  /** The plan's timing, or until that is complete the rough one. */
  const best = computed(() =>
    program.analysis?.roughCycleTime === undefined ? preview.value : connection.latest.timing,
  );
  /** The timing from another line, or by another method, is no guide. */
  const ofOtherJob = shallowRef<typeof connection.latest.timing>();
  watch(
    [() => machine.status?.restart?.line, () => machine.status?.method?.method],
    () => (ofOtherJob.value = connection.latest.timing),
  );
  /** Seconds. A jog or a new zero changes little, so the earlier figure serves until there is one for this start. */
  const roughCycleTime = computed(() => {
    const { timing } = connection.latest;
    const earlier = timing === ofOtherJob.value ? undefined : timing?.times.at(-1);
    return program.analysing ? (program.analysis?.roughCycleTime ?? earlier) : undefined;
  });
  const feedPercent = computed(() => machine.status?.feedPercent ?? 100);
  const rapidPercent = computed(() => machine.status?.rapidPercent ?? 100);
  const motionSeconds = computed(() =>
    best.value && feedPercent.value > 0 && rapidPercent.value > 0
      ? motionSecondsUnder(
          best.value,
          { feedPercent: feedPercent.value, rapidPercent: rapidPercent.value },
          machine.topSpeed,
        )
      : undefined,
  );

  /** Seconds from here to the end at the present overrides; unknown at 0 % and until there is a timing. */
  const left = computed(() =>
    best.value && motionSeconds.value
      ? secondsLeft(best.value, motionSeconds.value, machine.job ?? NOT_STARTED)
      : undefined,
  );

  /** With the seconds until it is asked for, on the same terms. */
  const toolChange = computed(() => {
    const change = nextToolChange(program.analysis?.toolChanges ?? [], machine.job);
    if (!change) return undefined;
    const seconds =
      best.value &&
      motionSeconds.value &&
      secondsLeft(best.value, motionSeconds.value, machine.job ?? NOT_STARTED, change);
    return { tool: change.tool, seconds };
  });

  /** How far through the plan the job is, from 0 to 1. */
  const shareDone = computed(() => {
    const total = best.value?.times.at(-1);
    if (!best.value || !machine.job || !total) return undefined;
    return Math.min(1, plannedSecondsAt(best.value, machine.job) / total);
  });

  return { preview, roughCycleTime, left, toolChange, shareDone };
});
