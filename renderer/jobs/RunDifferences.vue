<script setup lang="ts">
import { CircleCheck, TriangleAlert } from '@lucide/vue';

defineProps<{ differences: readonly string[] }>();
</script>

<template>
  <ul tabindex="0" aria-label="Changes since that run">
    <li v-for="words in differences" :key="words" class="toned" data-tone="caution"><TriangleAlert />{{ words }}</li>
    <li v-if="differences.length === 0"><CircleCheck />The machine, offsets and tool table are as they were.</li>
  </ul>
</template>

<style scoped>
ul {
  display: grid;
  gap: 0.25rem;
  max-height: 12rem;
  overflow-y: auto;
}

li {
  display: flex;
  gap: var(--gap);
}
</style>
