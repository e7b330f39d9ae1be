<script setup lang="ts">
import { CircleX, TriangleAlert } from '@lucide/vue';
import CommandText from './CommandText.vue';

defineProps<{ fault?: string; remarks?: readonly string[] }>();
</script>

<template>
  <p v-if="fault" class="toned note" data-tone="danger"><CircleX /><CommandText :text="fault" /></p>
  <p v-for="remark in remarks" :key="remark" class="note" data-tone="caution">
    <TriangleAlert class="toned" /><CommandText :text="remark" />
  </p>
</template>

<style scoped>
.note {
  display: flex;
  gap: 0.375rem;
  overflow-wrap: anywhere;
}
</style>
