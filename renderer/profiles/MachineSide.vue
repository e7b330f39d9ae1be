<script setup lang="ts">
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from '../machine/store.ts';
import InputLamp from './InputLamp.vue';
import { inputsOf, switchesOf } from './inputs.ts';

const connection = useConnectionStore();
const machine = useMachineStore();
</script>

<template>
  <section class="panel inputs" aria-label="Inputs">
    <div v-if="machine.status && machine.profile" class="scroller" :class="{ stale: !connection.live }" tabindex="0">
      <h2 class="heading">Inputs</h2>
      <dl>
        <div v-for="(state, name) in inputsOf(machine.status, machine.profile)" :key="name">
          <dt class="caption">{{ name }}</dt>
          <dd><InputLamp :state="state" :data-testid="`input-${name}`" /></dd>
        </div>
      </dl>
      <table>
        <thead class="caption">
          <tr>
            <th scope="col">Switches</th>
            <th scope="col">Home</th>
            <th scope="col">Limit</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="{ name, home, limit } in switchesOf(machine.status, machine.profile)" :key="name">
            <th scope="row" class="heading one-line">{{ name }}</th>
            <td><InputLamp :state="home" :data-testid="`home-${name}`" /></td>
            <td><InputLamp v-if="limit" :state="limit" /></td>
          </tr>
        </tbody>
      </table>
    </div>
  </section>
</template>

<style scoped>
.inputs {
  display: grid;
  grid-template-rows: minmax(0, 1fr);
}

.scroller {
  padding: 0.625rem 0.75rem;
  overflow-y: auto;
}

dl {
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 1fr));
  gap: 0.5rem 0;
  margin-top: 0.25rem;
}

table {
  width: 100%;
  margin-top: 0.5rem;
  border-top: 1px solid var(--edge);
  padding-top: 0.375rem;
  border-spacing: 0;
  table-layout: fixed;
}

th,
td {
  padding: 0.125rem 0;
  text-align: left;
}

thead th {
  font-weight: 400;
}
</style>
