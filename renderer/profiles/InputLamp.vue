<script setup lang="ts">
import type { InputState } from './inputs.ts';

defineProps<{ state: InputState }>();
</script>

<template>
  <span
    class="lamp"
    :class="{ lit: state.tone && state.tone !== 'neutral', absent: !state.tone }"
    :data-tone="state.tone"
    >{{ state.words }}</span
  >
</template>

<style scoped>
.lamp {
  display: flex;
  align-items: center;
  gap: 0.375rem;
  white-space: nowrap;
}

.lamp::before {
  flex: none;
  width: 0.625rem;
  height: 0.625rem;
  border: 1px solid var(--faint);
  border-radius: 50%;
  content: '';
}

.lit {
  color: var(--tone);
  font-weight: 600;
}

.lit::before {
  border-color: var(--fill);
  background: var(--fill);
}

.absent {
  color: var(--muted);
}

.absent::before {
  border-style: dashed;
}
</style>
