<script setup lang="ts">
defineProps<{ facts: Readonly<Record<string, string>> }>();
</script>

<template>
  <dl class="facts">
    <template v-for="(words, subject) in facts" :key="subject">
      <dt class="heading">{{ subject }}</dt>
      <dd>{{ words }}</dd>
    </template>
  </dl>
</template>

<style scoped>
.facts {
  display: grid;
  grid-template-columns: 9rem minmax(0, 1fr);
  gap: 0.5rem 1rem;
}
</style>
