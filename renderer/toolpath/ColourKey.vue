<script setup lang="ts">
// Each class by name and share. Pressing one shows it alone, for whoever cannot tell the colours apart.
import { computed } from 'vue';
import ActionButton from '../common/ActionButton.vue';
import { useMachineStore } from '../machine/store.ts';
import { LIMIT_NAMES } from '../timing/moment-words.ts';
import { useUnitsStore } from '../units/store.ts';
import { useColourStore } from './colour-store.ts';
import { CLASS_COUNT, LIMIT_CLASSES, type Colouring } from './colouring.ts';

const props = defineProps<{ colouring: Colouring }>();
const colours = useColourStore();
const machine = useMachineStore();
const units = useUnitsStore();

const entries = computed(() => {
  const { mode, classes, topSpeed } = props.colouring;
  const edge = (index: number): string => units.formatFeed((index * topSpeed) / CLASS_COUNT);
  const all = classes.map(({ share, joints }, index) => {
    const names = joints.map((joint) => machine.profile?.joints[joint].name).join(' ');
    const percent = share > 0 && share < 0.005 ? '<1' : (100 * share).toFixed(0);
    return {
      index,
      share,
      name: mode === 'speed' ? `${edge(index)}–${edge(index + 1)}` : LIMIT_NAMES[LIMIT_CLASSES[index]],
      detail: `${names}${names && ': '}${percent} %`,
    };
  });
  return all.filter(({ share }) => mode === 'speed' || share > 0);
});
</script>

<template>
  <div class="key" role="group" :aria-label="`Share of the time by ${colouring.mode}`">
    <ActionButton
      v-for="{ index, name, detail } in entries"
      :key="index"
      :style="{ '--swatch': `var(--${colouring.mode}-${index})` }"
      :aria-pressed="colours.isolated === index"
      @press="colours.isolated = colours.isolated === index ? undefined : index"
    >
      <b class="one-line">{{ name }}</b>
      <span class="one-line">{{ detail }}</span>
    </ActionButton>
  </div>
</template>

<style scoped>
.key {
  display: grid;
  grid-auto-columns: minmax(0, 1fr);
  grid-auto-flow: column;
  gap: 0.25rem;
}

.key .button {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  align-content: center;
  gap: 0;
  padding: 0 0.25rem 0 0.5rem;
  border-left: 0.5rem solid var(--swatch);
  font-size: 0.8125rem;
  text-align: left;
}
</style>
