<script setup lang="ts">
// The Machine page's one layout: a list to choose from, what is chosen, and under each its buttons.
defineProps<{ label: string; listLabel: string; isNarrow?: boolean }>();
</script>

<template>
  <section class="panel split" :class="{ narrow: isNarrow }" :aria-label="label">
    <div class="column left">
      <div class="list" role="group" :aria-label="listLabel"><slot name="list" /></div>
      <div v-if="$slots.listActions" class="actions"><slot name="listActions" /></div>
    </div>
    <div class="column">
      <slot />
      <div v-if="$slots.actions" class="actions"><slot name="actions" /></div>
    </div>
  </section>
</template>

<style scoped>
.split {
  display: grid;
  grid-template: minmax(0, 1fr) / 16.5rem minmax(0, 1fr);
}

.narrow {
  grid-template-columns: 11rem minmax(0, 1fr);
}

.column {
  display: grid;
  grid-template: minmax(0, 1fr) auto / minmax(0, 1fr);
}

.left {
  border-right: 1px solid var(--edge);
}

.list {
  display: grid;
  grid-auto-rows: max-content;
  grid-template-columns: minmax(0, 1fr);
  gap: 0.25rem;
  padding: var(--gap);
  overflow-y: auto;
}

.actions {
  display: flex;
  align-items: center;
  gap: var(--gap);
  padding: var(--gap);
  border-top: 1px solid var(--edge);
}

.left .actions > :deep(.button) {
  flex: auto;
  padding: 0 0.5rem;
}
</style>
