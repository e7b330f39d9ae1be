import { defineStore } from 'pinia';
import { computed, ref } from 'vue';
import type { MachineCommand } from '../../core/control/commands.ts';
import { ROTARY } from '../../core/geometry/pose.ts';
import { AXES } from '../../core/geometry/vector.ts';
import { inPathUnits, jointsOf } from '../../core/machine/rotary.ts';
import { useConnectionStore } from '../connection/store.ts';

export const useMachineStore = defineStore('machine', () => {
  const connection = useConnectionStore();
  const status = computed(() => connection.latest.status);
  const profile = computed(() => connection.latest.profile);
  const state = computed(() => status.value?.state);
  const job = computed(() => status.value?.job);
  const manual = computed(() => status.value?.manual);
  /** From Cycle start to the end of the open program, jogs and routines in between included. MDI or a macro is no job. */
  const inJob = computed(() => job.value !== undefined || (state.value === 'starting' && manual.value === undefined));
  const axes = computed(() => (profile.value ? jointsOf(profile.value) : AXES));
  const hasRotary = computed(() => axes.value.includes(ROTARY));
  /** mm/s along the path of the fastest joint. */
  const topSpeed = computed(() =>
    profile.value ? Math.max(...inPathUnits(profile.value).joints.map((joint) => joint.maxVelocity)) : 0,
  );

  /** Counts the presses of Feed hold and Stop on this screen. */
  const brakings = ref(0);

  /** Why the command would be refused now. */
  function refusal(type: MachineCommand['type']): string | undefined {
    return connection.refusalOf(type) ?? status.value?.refusals[type];
  }

  /** Sent whatever the last status said, since the machine may have started moving after it. */
  function brake(type: 'feedHold' | 'stop'): void {
    void connection.send({ type });
    brakings.value++;
  }

  return { status, profile, state, job, manual, inJob, axes, hasRotary, topSpeed, brakings, refusal, brake };
});
