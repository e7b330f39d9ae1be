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

  /** While the program is being planned again, this is still the plan before. */
  const preview = computed(() => (program.analysis?.stage === 'refused' ? undefined : connection.latest.timing));
  const current = computed(() => (program.analysis?.stage === 'done' ? preview.value : undefined));
  const feedPercent = computed(() => machine.status?.feedPercent ?? 100);
  const motionSeconds = computed(() =>
    current.value && feedPercent.value > 0
      ? motionSecondsUnder(current.value, feedPercent.value, machine.topSpeed)
      : undefined,
  );

  /** Seconds from here to the end at the present override; unknown at 0 % and until the plan is complete. */
  const left = computed(() =>
    current.value && motionSeconds.value
      ? secondsLeft(current.value, motionSeconds.value, machine.job ?? NOT_STARTED)
      : undefined,
  );

  /** How far through the plan the job is, from 0 to 1. */
  const shareDone = computed(() => {
    const total = current.value?.times.at(-1);
    if (!current.value || !machine.job || !total) return undefined;
    return Math.min(1, plannedSecondsAt(current.value, machine.job) / total);
  });

  return { preview, left, shareDone };
});
