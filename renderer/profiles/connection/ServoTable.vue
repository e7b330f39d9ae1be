<script setup lang="ts">
import { computed } from 'vue';
import type { ServoStatus } from '../../../core/control/bus-status.ts';
import { wiredServosOf } from '../../../core/machine/connection/ethercat-wiring.ts';
import { useConnectionStore } from '../../connection/store.ts';
import { useMachineStore } from '../../machine/store.ts';
import { quantityOf } from '../form/layout.ts';
import { scaleOf, withUnit } from '../form/scales.ts';
import InputLamp from '../InputLamp.vue';
import { useProfilesStore } from '../store.ts';
import { SERVO_STATES, UNKNOWN } from './bus-words.ts';

const props = defineProps<{ servos: readonly ServoStatus[] }>();
const connection = useConnectionStore();
const machine = useMachineStore();
const profiles = useProfilesStore();

const rows = computed(() => {
  const { profile } = machine;
  const wired = profile?.connection?.type === 'ethercat' ? wiredServosOf(profile, profile.connection) : [];
  return wired.map(({ name, device, joint, maxFollowingError }, index) => {
    const { state, followingError, fault } = props.servos[index];
    const scale = scaleOf(quantityOf(joint, 'position'), profiles.lengthUnit);
    const isKnown = state !== undefined && connection.live;
    return {
      name,
      device,
      state: isKnown ? SERVO_STATES[state] : UNKNOWN,
      error: isKnown ? (followingError / scale.perShown).toFixed(scale.unit === 'in' ? 4 : 3) : '–',
      allowed: withUnit(maxFollowingError, scale),
      // The last code stays in sight when the link is lost: it may be the cause.
      fault,
      noFault: isKnown && state !== 'fault' && state !== 'faultReaction' ? 'None' : '–',
    };
  });
});
</script>

<template>
  <table aria-label="Servo drives">
    <thead class="caption">
      <tr>
        <th scope="col" class="drive">Drive</th>
        <th scope="col" class="state">State</th>
        <th scope="col" class="error" title="The largest of the last half second">Following error</th>
        <th scope="col">Fault code</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="{ name, device, state, error, allowed, fault, noFault } in rows" :key="name">
        <th scope="row" class="one-line" :title="device">
          <span class="heading name">{{ name }}</span> <span class="caption">{{ device }}</span>
        </th>
        <td><InputLamp :state="state" /></td>
        <td class="one-line">
          <span class="heading">{{ error }}</span> <span class="caption">of {{ allowed }}</span>
        </td>
        <td v-if="fault" class="toned heading" data-tone="danger">{{ fault }}</td>
        <td v-else>{{ noFault }}</td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
table {
  width: 100%;
  border-spacing: 0;
  table-layout: fixed;
}

th,
td {
  padding: 0.1875rem 0.5rem 0.1875rem 0;
  border-bottom: 1px solid var(--edge);
  font-weight: 400;
  text-align: left;
}

.name {
  margin-right: 0.25rem;
}

.drive {
  width: 26%;
}

.state {
  width: 7.5rem;
}

.error {
  width: 8rem;
}
</style>
