<script setup lang="ts">
import RunList from './RunList.vue';
import StoredPrograms from './StoredPrograms.vue';
</script>

<template>
  <div class="jobs">
    <StoredPrograms />
    <RunList />
  </div>
</template>

<style scoped>
.jobs {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(19.5rem, 1fr) minmax(0, 2fr);
  gap: var(--gap);
}
</style>
