<script setup lang="ts">
defineProps<{ label: string; unit?: string }>();
</script>

<template>
  <div class="read-out" role="group" :aria-label="label">
    <div class="caption one-line">{{ label }}</div>
    <div class="figure">
      <slot /><span v-if="unit" class="caption">{{ unit }}</span>
    </div>
  </div>
</template>

<style scoped>
.read-out {
  min-width: 0;
}

.figure {
  display: flex;
  align-items: baseline;
  gap: 0.25rem;
  font-size: var(--figure-size, 1.125rem);
  font-weight: 600;
  white-space: nowrap;
}

.caption {
  font-weight: 400;
}
</style>
