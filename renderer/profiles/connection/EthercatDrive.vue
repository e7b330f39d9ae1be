<script setup lang="ts">
import LinkReport from './LinkReport.vue';

defineProps<{ isInUse: boolean }>();
</script>

<template>
  <LinkReport v-if="isInUse" />
  <p v-else>Servo drives that speak CiA 402, on a network port of their own.</p>
</template>
