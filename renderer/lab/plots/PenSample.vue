<script setup lang="ts">
import { useTemplateRef, watchPostEffect } from 'vue';
import { themeColour, useThemeStore } from '../../app/theme-store.ts';
import type { Pen } from './pens.ts';

const props = defineProps<{ pen: Pen }>();
const themes = useThemeStore();
const canvas = useTemplateRef('canvas');

watchPostEffect(() => {
  const context = canvas.value?.getContext('2d');
  if (!context || !themes.theme) return;
  context.reset();
  context.strokeStyle = themeColour(props.pen.colour);
  context.lineWidth = 2;
  context.setLineDash(props.pen.dashes);
  context.moveTo(0, 1);
  context.lineTo(context.canvas.width, 1);
  context.stroke();
});
</script>

<template>
  <canvas ref="canvas" width="22" height="2" aria-hidden="true" />
</template>

<style scoped>
canvas {
  flex: none;
  width: 1.375rem;
  height: 0.1875rem;
  vertical-align: middle;
}
</style>
