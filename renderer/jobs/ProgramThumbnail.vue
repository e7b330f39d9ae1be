<script setup lang="ts">
import { FileText } from '@lucide/vue';
import { ref, useTemplateRef, watch } from 'vue';
import { THUMBNAIL_SIZE } from '../../core/jobs/thumbnail.ts';
import type { ProgramRecord } from '../../core/service/protocol/messages.ts';
import { useConnectionStore } from '../connection/store.ts';

const props = defineProps<{ program: ProgramRecord }>();
const connection = useConnectionStore();
const canvas = useTemplateRef('canvas');
const isDrawn = ref(false);

function draw(pixels: string): void {
  const image = new ImageData(THUMBNAIL_SIZE, THUMBNAIL_SIZE);
  for (let pixel = 0; pixel < pixels.length; pixel++) image.data[4 * pixel + 3] = pixels.charCodeAt(pixel);
  canvas.value?.getContext('2d')?.putImageData(image, 0, 0);
  isDrawn.value = true;
}

// Each new list may follow the drawing of the picture that was missing.
watch(
  [() => props.program, () => connection.live],
  async ([{ id }, live]) => {
    if (isDrawn.value || !live) return;
    const base64 = await connection.ask({ type: 'readThumbnail', programId: id });
    if (base64) draw(atob(base64));
  },
  { immediate: true },
);
</script>

<template>
  <span class="thumbnail" :title="isDrawn ? undefined : 'The picture is made when the program is next opened.'">
    <canvas v-show="isDrawn" ref="canvas" :width="THUMBNAIL_SIZE" :height="THUMBNAIL_SIZE" aria-hidden="true" />
    <FileText v-if="!isDrawn" />
  </span>
</template>

<style scoped>
.thumbnail {
  display: grid;
  flex: none;
  place-items: center;
  aspect-ratio: 1;
  border-radius: var(--radius);
  background: var(--well);
  color: var(--faint);
}

canvas {
  width: 100%;
  filter: invert(1);
}

:root[data-theme='light'] canvas {
  filter: none;
}
</style>
