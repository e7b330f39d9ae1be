<script setup lang="ts">
import { House } from '@lucide/vue';
import ConfirmButton from '../common/ConfirmButton.vue';
import { useConnectionStore } from '../connection/store.ts';
import { usePositionStore } from '../position/store.ts';
import { useMachineStore } from './store.ts';

const connection = useConnectionStore();
const machine = useMachineStore();
const position = usePositionStore();
</script>

<template>
  <ConfirmButton
    label="Home here"
    :effect="`Nothing moves. The tool's place is taken for the park position, ${position.parkPosition}. The soft limits and the stored zeros are right only if it stands there.`"
    action="It is parked"
    :refusal="machine.refusal('homeHere')"
    @confirm="connection.send({ type: 'homeHere' })"
  >
    <House />Home here
  </ConfirmButton>
</template>
