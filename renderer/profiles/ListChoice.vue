<script setup lang="ts">
import ActionButton from '../common/ActionButton.vue';

defineProps<{ name: string; detail: string; isChosen: boolean; isInUse?: boolean }>();
</script>

<template>
  <ActionButton class="choice" :aria-pressed="isChosen">
    <span class="one-line name heading">{{ name }}</span>
    <span class="one-line detail">{{ detail }}</span>
    <span v-if="isInUse" class="mark">In use</span>
  </ActionButton>
</template>

<style scoped>
.choice {
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto;
  gap: 0 0.5rem;
  padding: 0.3125rem 0.625rem;
  text-align: left;
}

.name {
  grid-column: span 2;
}

.detail,
.mark {
  font-size: 0.8125rem;
  font-weight: 400;
}

.mark {
  padding: 0 0.375rem;
  border-radius: 1rem;
  outline: 1px solid;
  font-weight: 600;
}
</style>
