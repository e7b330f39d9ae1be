<script setup lang="ts">
import { computed } from 'vue';
import { usePageStore } from '../app/page-store.ts';
import ActionButton from '../common/ActionButton.vue';
import ReadOut from '../common/ReadOut.vue';
import { useMachineStore } from '../machine/store.ts';
import { useUnitsStore } from '../units/store.ts';
import { useProbingStore } from './store.ts';

const machine = useMachineStore();
const page = usePageStore();
const probing = useProbingStore();
const units = useUnitsStore();

const setter = computed(() => machine.profile?.toolSetter);
const tool = computed(() => probing.context?.tool);
</script>

<template>
  <div class="facts">
    <h2 class="heading">In the spindle</h2>
    <template v-if="tool?.number">
      <ReadOut label="Tool">T{{ tool.number }}</ReadOut>
      <ReadOut label="Length" :unit="units.lengthUnit">{{ units.formatLength(tool.offset[2]) }}</ReadOut>
    </template>
    <p v-else>No tool is in the spindle.</p>
    <ActionButton @press="page.current = 'Tools'">Choose the tool on the Tools page</ActionButton>
    <h2 class="heading later">Tool setter</h2>
    <template v-if="setter">
      <ReadOut label="Machine X" :unit="units.lengthUnit">{{ units.formatLength(setter.x) }}</ReadOut>
      <ReadOut label="Machine Y" :unit="units.lengthUnit">{{ units.formatLength(setter.y) }}</ReadOut>
      <ReadOut label="Longest tool" :unit="units.lengthUnit">{{ units.formatLength(setter.maxToolLength) }}</ReadOut>
    </template>
    <p v-else>This machine has none. Without one, set Z zero again after each tool change, with Z plate.</p>
    <ActionButton @press="page.current = 'Machine'">Set it up on the Machine page</ActionButton>
  </div>
</template>

<style scoped>
.facts {
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 1fr));
  align-content: start;
  gap: var(--gap);
}

h2,
p,
.button {
  grid-column: 1 / -1;
}

.later {
  margin-top: 1.5rem;
}
</style>
