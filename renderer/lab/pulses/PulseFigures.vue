<script setup lang="ts">
import NumberField from '../../common/NumberField.vue';
import { usePulseStore } from './store.ts';

const pulses = usePulseStore();
</script>

<template>
  <section class="panel figures" aria-label="Pulse figures">
    <NumberField v-model="pulses.typedRadius" label="Radius of the circle" unit="pulses" :problem="pulses.problem" />
    <table data-picture>
      <thead>
        <tr class="caption">
          <th scope="col">Radius {{ pulses.radius }}</th>
          <th scope="col">Iterations</th>
          <th scope="col">Largest error</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="{ name, label, iterations, largestError } in pulses.generators" :key="name">
          <th scope="row">{{ label }}</th>
          <td>{{ iterations }}</td>
          <td>{{ largestError.toFixed(2) }}</td>
        </tr>
      </tbody>
    </table>
  </section>
</template>

<style scoped>
.figures {
  display: grid;
  align-content: start;
  gap: var(--gap);
  padding: 0.625rem 0.75rem;
}

table {
  border-spacing: 0;
}

th,
td {
  padding: 0.1875rem 0;
  border-bottom: 1px solid var(--edge);
  font-weight: 400;
  text-align: right;
}

th:first-child {
  text-align: left;
}
</style>
