<script setup lang="ts">
import { ArrowLeft, Gauge, Info, Scan } from '@lucide/vue';
import { computed } from 'vue';
import ActionButton from '../common/ActionButton.vue';
import ChoiceField from '../common/ChoiceField.vue';
import NumberField from '../common/NumberField.vue';
import { useProgramStore } from '../program/store.ts';
import { CHOICES, FIELDS, HINTS, PACE_FIELDS } from './fields.ts';
import { useProbingStore } from './store.ts';
import ToolSetterFacts from './ToolSetterFacts.vue';

const probing = useProbingStore();
const program = useProgramStore();

const fields = computed(() => (probing.showsPace ? PACE_FIELDS : probing.form.fields));
const choices = computed(() => (probing.showsPace ? [] : probing.form.choices));
const hasHints = computed(() => fields.value.every((name) => name in HINTS));

const extentRefusal = computed(() => {
  const { open, analysis, analysing } = program;
  if (!open) return 'Open a program first.';
  if (!analysis?.extent) return analysing ? 'The program is still being read.' : 'The program has no cuts to measure.';
  const others = analysis.extent.workSystems.filter((system) => system !== probing.context?.workSystem);
  return others.length > 0
    ? `The program cuts in ${others.join(' and ')}, which is not the active work offset.`
    : undefined;
});

/** Outwards to a tenth of a millimetre. */
function takeExtent(): void {
  const extent = program.analysis?.extent;
  if (!extent) return;
  const [fromX, fromY] = extent.low.map((place) => Math.floor(10 * place + 1e-3) / 10);
  const [toX, toY] = extent.high.map((place) => Math.ceil(10 * place - 1e-3) / 10);
  probing.enter({ fromX, fromY, toX, toY });
}
</script>

<template>
  <section class="panel form" aria-label="Figures">
    <ToolSetterFacts v-if="probing.choices.routine === 'toolLength'" />
    <template v-else>
      <div class="entries">
        <div v-for="row in choices" :key="row[0]" class="choices">
          <ChoiceField
            v-for="name in row"
            :key="name"
            :label="CHOICES[name].label"
            :names="CHOICES[name].names as Record<string, string>"
            :model-value="probing.choices[name] as string"
            @update:model-value="probing.choose(name, $event)"
          />
        </div>
        <div class="fields" :class="{ hinted: hasHints }">
          <template v-for="name in fields" :key="name">
            <NumberField
              :label="FIELDS[name].label"
              :quantity="FIELDS[name].quantity"
              :problem="probing.problemOf(name)"
              :model-value="probing.figures[name]"
              @update:model-value="probing.enter({ [name]: $event })"
            />
            <p v-if="hasHints" class="caption hint">{{ HINTS[name] }}</p></template
          >
        </div>
        <ActionButton
          v-if="probing.choices.routine === 'heightMap' && !probing.showsPace"
          :refusal="extentRefusal"
          @press="takeExtent"
        >
          <Scan />Take the area from the job
        </ActionButton>
        <p v-if="probing.form.advice && !probing.showsPace" class="caption advice"><Info />{{ probing.form.advice }}</p>
      </div>
      <ActionButton v-if="probing.showsPace" @press="probing.showsPace = false">
        <ArrowLeft />Back to {{ CHOICES.routine.names[probing.choices.routine] }}
      </ActionButton>
      <ActionButton v-else @press="probing.showsPace = true">
        <Gauge />Feeds
        <span v-if="!PACE_FIELDS.some(probing.problemOf)" class="caption">
          {{ probing.formatFigure('searchFeed') }}, then {{ probing.formatFigure('touchFeed') }}
        </span>
      </ActionButton>
    </template>
  </section>
</template>

<style scoped>
.form {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr);
  gap: var(--gap);
  padding: var(--gap);
}

.entries {
  display: grid;
  align-content: start;
  gap: var(--gap);
  /* Room for the focus ring. Several fields' errors at once make this scroll. */
  margin: -0.25rem;
  padding: 0.25rem;
  overflow-y: auto;
}

.choices {
  display: grid;
  grid-auto-columns: minmax(0, 1fr);
  grid-auto-flow: column;
  gap: var(--gap);
}

.choices :deep(.button) {
  padding: 0;
}

.fields {
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 1fr));
  gap: var(--gap);
}

.hinted {
  grid-template-columns: 9.5rem minmax(0, 1fr);
  column-gap: 0.75rem;
}

/* Level with the field, under its label. */
.hint {
  display: flex;
  align-items: center;
  height: var(--target);
  margin-top: 1rem;
  text-wrap: balance;
}

.advice {
  display: flex;
  align-items: center;
  gap: var(--gap);
  padding: var(--gap);
  border-radius: var(--radius);
  background: var(--well);
}
</style>
