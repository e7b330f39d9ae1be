<script setup lang="ts">
import BusReport from './BusReport.vue';
import DriveFacts from './DriveFacts.vue';

defineProps<{ isInUse: boolean }>();

const WHAT_IT_IS = {
  Motion: "The drives follow Fairpath's own jerk-limited motion, with a new position every 0.25 to 4 ms.",
  'It needs': 'Linux, best with a real-time kernel, and a wired network port that serves nothing else.',
};
const WHAT_STOPS_IT = {
  'If Fairpath fails': 'Its bridge, a small program that runs the bus, brakes the axes and switches the outputs off.',
  'If the bus fails': 'Each device that hears nothing more switches itself off. A drive then stops as it is set to.',
  'Emergency stop': "It must be wired to the drives' safe torque off. Nothing on this screen stands in for it.",
};
</script>

<template>
  <BusReport v-if="isInUse" />
  <p v-else>
    Servo drives that speak CiA 402, and terminals for inputs and outputs. You scan the bus, and then say which drive
    moves each axis and where each switch is wired.
  </p>
  <DriveFacts :facts="isInUse ? WHAT_STOPS_IT : { ...WHAT_IT_IS, ...WHAT_STOPS_IT }" />
</template>
