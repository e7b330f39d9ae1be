import { defineStore } from 'pinia';
import { computed } from 'vue';
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from '../machine/store.ts';
import { useProgramStore } from '../program/store.ts';
import { motionSecondsUnder, plannedSecondsAt, secondsLeft } from './time-left.ts';

const NOT_STARTED = { distance: 0, waited: 0 };

export const useTimingStore = defineStore('timing', () => {
  const connection = useConnectionStore();
  const machine = useMachineStore();
  const program = useProgramStore();

  // While the program is being planned again, the latest timing is still that of the plan before.
  const preview = computed(() => (program.analysis?.stage === 'done' ? connection.latest.timing : undefined));
  /** Seconds. A new start changes little, so this serves as an estimate until the new plan is complete. */
  const earlierCycleTime = computed(() => (program.analysing ? connection.latest.timing?.times.at(-1) : undefined));
  const feedPercent = computed(() => machine.status?.feedPercent ?? 100);
  const rapidPercent = computed(() => machine.status?.rapidPercent ?? 100);
  const motionSeconds = computed(() =>
    preview.value && feedPercent.value > 0 && rapidPercent.value > 0
      ? motionSecondsUnder(
          preview.value,
          { feedPercent: feedPercent.value, rapidPercent: rapidPercent.value },
          machine.topSpeed,
        )
      : undefined,
  );

  /** Seconds from here to the end at the present overrides; unknown at 0 % and until the plan is complete. */
  const left = computed(() =>
    preview.value && motionSeconds.value
      ? secondsLeft(preview.value, motionSeconds.value, machine.job ?? NOT_STARTED)
      : undefined,
  );

  /** How far through the plan the job is, from 0 to 1. */
  const shareDone = computed(() => {
    const total = preview.value?.times.at(-1);
    if (!preview.value || !machine.job || !total) return undefined;
    return Math.min(1, plannedSecondsAt(preview.value, machine.job) / total);
  });

  return { preview, earlierCycleTime, left, shareDone };
});
