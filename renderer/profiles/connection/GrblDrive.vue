<script setup lang="ts">
import DriveFacts from './DriveFacts.vue';
import { NO_JERK_LIMIT } from './kinds.ts';
import SerialLink from './SerialLink.vue';

defineProps<{ isInUse: boolean }>();

const FACTS = {
  Motion: `${NO_JERK_LIMIT} It homes, accelerates and makes rapids by its own settings.`,
  'Not available': 'Tapping, backlash take-up, M62 to M65, and rapid overrides between 0 and 25 %.',
  'If the link fails': 'The board cannot tell. It finishes the moves that it holds, and the spindle stays on.',
  'Emergency stop': 'It must be wired to cut the power. Nothing on this screen stands in for it.',
};
</script>

<template>
  <SerialLink v-if="isInUse" />
  <p v-else>
    A board with Grbl 1.1, grblHAL or FluidNC. It gains Fairpath's cycles, compensation, macros, checks, restart and
    probing. Speeds, travel and homing can be taken from its settings.
  </p>
  <DriveFacts :facts="FACTS" />
</template>
