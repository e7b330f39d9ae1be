<script setup lang="ts">
import { Ruler } from '@lucide/vue';
import { computed } from 'vue';
import ActionButton from '../common/ActionButton.vue';
import ConfirmButton from '../common/ConfirmButton.vue';
import { useMachineStore } from '../machine/store.ts';
import { useUnitsStore } from '../units/store.ts';
import { useToolsStore } from './store.ts';

const NO_SETTER = 'Measuring needs a tool setter. Give its position in the profile, on the Machine page.';

const machine = useMachineStore();
const tools = useToolsStore();
const units = useUnitsStore();

const setter = computed(() => machine.profile?.toolSetter);
/** In a tool change, the one that the job has asked for is measured. */
const number = computed(() => (machine.status?.manual?.toolChange ?? machine.job?.toolChange)?.tool ?? tools.inSpindle);
const tool = computed(() => tools.table.find((tool) => tool.number === number.value));
const report = computed(() =>
  machine.status?.probeReport?.routine === 'toolLength' ? machine.status.probeReport : undefined,
);
const withUnit = (mm: number): string => `${units.formatLength(mm)} ${units.lengthUnit}`;

const refusal = computed(() => {
  if (!setter.value) return NO_SETTER;
  return number.value === 0 ? 'Set which tool is in the spindle first.' : machine.refusal('probe');
});
const effect = computed(() => {
  const place = `machine X ${units.formatLength(setter.value?.x ?? 0)} Y ${units.formatLength(setter.value?.y ?? 0)}`;
  return `The tool rises, crosses to the setter at ${place}, and comes down until it touches. The result replaces the length of T${number.value}.`;
});
</script>

<template>
  <section class="panel spindle" aria-label="In the spindle">
    <div class="top">
      <div class="words">
        <h2 class="caption">{{ number === tools.inSpindle ? 'In the spindle' : 'The job asks for' }}</h2>
        <p class="number heading">{{ number === 0 ? 'No tool' : `T${number}` }}</p>
      </div>
      <ActionButton
        v-if="tools.inSpindle !== 0"
        :refusal="machine.refusal('setToolInSpindle')"
        @press="tools.putInSpindle(0)"
        >Set empty</ActionButton
      >
    </div>
    <div v-if="tool">
      <p class="one-line" :title="tool.comment">{{ tool.comment }}</p>
      <p>Length {{ withUnit(tool.offset[2]) }}</p>
    </div>
    <p v-else class="caption">
      {{
        number === 0
          ? 'After putting one in by hand, press Set in its row.'
          : 'It is not in the table, so it has no length.'
      }}
    </p>
    <ConfirmButton
      label="Measure length"
      :effect="effect"
      action="Move and measure"
      side="left"
      :refusal="refusal"
      @confirm="tools.measure"
      ><Ruler />Measure length</ConfirmButton
    >
    <p v-if="report" class="caption" data-testid="measured">
      {{ report.summary }}.
      <template v-for="{ name, value } in report.figures" :key="name">{{ name }} {{ withUnit(value) }}. </template>
    </p>
    <p v-else class="caption">
      {{
        setter
          ? 'Touches the tool on the tool setter, and stores its length. Measure the first tool before setting Z zero with it.'
          : NO_SETTER
      }}
    </p>
  </section>
</template>

<style scoped>
.spindle {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: var(--gap);
  padding: 0.75rem;
}

.top {
  display: flex;
  align-items: center;
}

.words {
  flex: 1;
}

.number {
  font-size: 1.75rem;
}
</style>
