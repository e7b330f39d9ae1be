<script setup lang="ts">
import DriveFacts from './DriveFacts.vue';
import SerialLink from './SerialLink.vue';

defineProps<{ isInUse: boolean }>();

const FACTS = {
  Motion: "The board runs Fairpath's own jerk-limited motion, step for step. Klipper's host must not be running.",
  'Feed hold, Stop': 'Steps that have been sent cannot be recalled, so braking begins up to 0.25 s after the press.',
  'If the link fails': 'The board stops the motors and the spindle by itself within half a second.',
  'Emergency stop': 'It must be wired to cut the power. Nothing on this screen stands in for it.',
};
</script>

<template>
  <SerialLink v-if="isInUse" />
  <p v-else>
    A stepper board with stock Klipper firmware, as sold for 3D printers. You enter its pins, or import them from a
    printer.cfg on the Profiles tab.
  </p>
  <DriveFacts :facts="FACTS" />
</template>
