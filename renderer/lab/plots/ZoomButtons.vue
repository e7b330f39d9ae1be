<script setup lang="ts">
import { ZoomIn, ZoomOut } from '@lucide/vue';
import { computed } from 'vue';
import ActionButton from '../../common/ActionButton.vue';
import type { Viewport } from './viewport.ts';

const props = defineProps<{ viewport: Viewport }>();
const refusal = computed(() => (props.viewport.isZoomed ? undefined : 'All of it is in view.'));
</script>

<template>
  <div class="zoom" role="group" aria-label="Zoom">
    <ActionButton aria-label="Zoom in" @press="viewport.zoom(2)"><ZoomIn /></ActionButton>
    <ActionButton aria-label="Zoom out" :refusal="refusal" @press="viewport.zoom(0.5)"><ZoomOut /></ActionButton>
    <ActionButton :refusal="refusal" @press="viewport.show({ min: 0, max: viewport.end })">Fit</ActionButton>
  </div>
</template>

<style scoped>
.zoom {
  display: flex;
  gap: 0.25rem;
}

.button {
  padding: 0;
}
</style>
