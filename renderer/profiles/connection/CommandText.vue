<script setup lang="ts">
// A message with its commands set apart, so that one click selects exactly what is to be typed.
import { computed } from 'vue';

const props = defineProps<{ text: string }>();
/** Every second part is a command. */
const parts = computed(() => props.text.split(/"((?:sudo|npm|ip) [^"]+)"/));
</script>

<template>
  <span>
    <component :is="index % 2 === 1 ? 'code' : 'span'" v-for="(part, index) in parts" :key="index">{{
      part
    }}</component>
  </span>
</template>

<style scoped>
code {
  padding: 0 0.25rem;
  border-radius: 0.1875rem;
  background: var(--control);
  color: var(--text);
  font: 0.8125rem var(--mono);
  user-select: all;
}
</style>
