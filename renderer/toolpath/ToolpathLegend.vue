<script setup lang="ts">
import { computed } from 'vue';
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from '../machine/store.ts';
import { useRestartStore } from '../restart/store.ts';
import { useUnitsStore } from '../units/store.ts';
import { useColourStore } from './colour-store.ts';
import { GRID_MILLIMETRES } from './travel-box.ts';

const connection = useConnectionStore();
const machine = useMachineStore();
const colours = useColourStore();
const restart = useRestartStore();
const units = useUnitsStore();
const path = computed(() => connection.latest.path);
</script>

<template>
  <ul class="legend caption">
    <template v-if="path">
      <li v-if="!colours.colouring"><i />Feed</li>
      <li><i class="rapid" />Rapid</li>
      <li v-if="machine.job"><i class="cut" />Done</li>
      <li v-if="machine.status?.wayBack"><i class="way" />Way back</li>
      <li v-else-if="restart.approach"><i class="way" />Approach</li>
      <li v-if="path.knownDistance && !colours.colouring"><i class="guess" />After the probe</li>
    </template>
    <li v-if="colours.colouring?.mode === 'speed'">
      Below: planned speed in {{ units.feedUnit }}, and share of cutting time
    </li>
    <li v-else-if="colours.colouring">Below: what holds the speed down, and its share of the time</li>
    <li v-else-if="path && colours.mode !== 'plain'">Colours follow once it is planned</li>
    <li v-else-if="machine.profile">
      <i class="travel" />Travel, {{ Number(units.formatLength(GRID_MILLIMETRES[units.name])) }}
      {{ units.lengthUnit }} grid
    </li>
    <li v-if="path?.rotaryAxis">Wrapped round A</li>
  </ul>
</template>

<style scoped>
.legend {
  display: flex;
  flex-wrap: wrap;
  gap: 0 1rem;
  padding: 0.375rem 0.75rem;
  border-top-right-radius: var(--radius);
  background: var(--well);
}

li {
  display: flex;
  align-items: center;
  gap: 0.375rem;
}

i {
  width: 1.25rem;
  border-top: 2px solid var(--path);
}

.rapid {
  border-top-style: dashed;
}

.cut {
  border-color: var(--go);
}

.way {
  border-top: 4px solid var(--moving);
}

.guess {
  border-color: var(--caution);
}

.travel {
  border-color: var(--travel);
}
</style>
