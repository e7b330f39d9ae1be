<script setup lang="ts">
import { CircleX, TriangleAlert } from '@lucide/vue';
import type { Remark } from './remarks.ts';

defineProps<{ remarks: readonly Pick<Remark, 'kind' | 'text'>[] }>();
</script>

<template>
  <p
    v-for="({ kind, text }, index) in remarks"
    :key="index"
    class="caption toned remark"
    :data-tone="kind === 'problem' ? 'danger' : 'caution'"
  >
    <component :is="kind === 'problem' ? CircleX : TriangleAlert" />{{ text }}
  </p>
</template>

<style scoped>
.remark {
  display: flex;
  gap: 0.25rem;
  margin-top: 0.125rem;
  overflow-wrap: anywhere;
}

.lucide {
  width: 1rem;
  height: 1rem;
}
</style>
