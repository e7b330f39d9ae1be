import { defineStore } from 'pinia';
import { computed } from 'vue';
import type { MachineCommand } from '../../core/control/commands.ts';
import { useConnectionStore } from '../connection/store.ts';

export const useMachineStore = defineStore('machine', () => {
  const connection = useConnectionStore();
  const status = computed(() => connection.latest.status);
  const profile = computed(() => connection.latest.profile);
  const state = computed(() => status.value?.state);
  const job = computed(() => status.value?.job);
  const inJob = computed(() => job.value !== undefined || state.value === 'starting');
  /** mm/s of the fastest joint. */
  const topSpeed = computed(() => Math.max(0, ...(profile.value?.joints.map((joint) => joint.maxVelocity) ?? [])));

  /** Why the command would be refused now. */
  function refusal(type: MachineCommand['type']): string | undefined {
    return connection.refusal ?? status.value?.refusals[type];
  }

  /** Sent whatever the last status said, since the machine may have started moving after it. */
  function brake(type: 'feedHold' | 'stop'): void {
    void connection.send({ type });
  }

  return { status, profile, state, job, inJob, topSpeed, refusal, brake };
});
