<script setup lang="ts">
import { ChevronDown } from '@lucide/vue';
import { computed, ref, useTemplateRef } from 'vue';
import ActionButton from '../../common/ActionButton.vue';
import { formatCount } from '../../common/format.ts';
import SidePopover from '../../common/SidePopover.vue';
import { useUnitsStore } from '../../units/store.ts';
import { FINE_UNITS } from '../figures.ts';
import { titleOf } from '../method-words.ts';
import { useLabStore } from '../store.ts';
import { PENS } from './pens.ts';
import { usePlotStore } from './store.ts';
import { feedPlots, jointPlots } from './trace-plots.ts';
import TracePlot from './TracePlot.vue';
import ZoomButtons from './ZoomButtons.vue';

const lab = useLabStore();
const plots = usePlotStore();
const units = useUnitsStore();
const bar = useTemplateRef('bar');
const isChoosing = ref(false);

const joints = computed(() => lab.basis?.profile.joints ?? []);
const joint = computed(() =>
  plots.joint !== undefined && plots.joint < joints.value.length ? plots.joint : undefined,
);
const shown = computed(() => {
  if (!lab.basis) return [];
  const { profile } = lab.basis;
  const length = { unit: units.lengthUnit, perMillimetre: units.fromMillimetres(1) };
  return joint.value === undefined
    ? feedPlots(plots.overlays, profile, length, FINE_UNITS[units.name])
    : jointPlots(plots.overlays, profile, joint.value, length);
});
const axisTitle = computed(() => {
  const title = plots.along === 'time' ? 'Time, s' : `Distance along the path, ${units.lengthUnit}`;
  const periods = Math.max(...plots.overlays.map(({ traces }) => traces.periodsPerRow));
  const thinning = periods > 1 ? ` A point stands for up to ${periods} setpoints.` : '';
  return `${title}. Each method is shown before slowing.${thinning}`;
});
</script>

<template>
  <section class="panel plots" aria-label="Plots">
    <template v-if="plots.lead">
      <div ref="bar" class="bar">
        <ActionButton aria-haspopup="dialog" :aria-expanded="isChoosing" @press="isChoosing = true">
          {{ formatCount(plots.overlays.length, 'method') }}<ChevronDown />
        </ActionButton>
        <div role="group" aria-label="What is plotted">
          <ActionButton :aria-pressed="joint === undefined" @press="plots.joint = undefined"
            >Feed and errors</ActionButton
          >
          <ActionButton v-for="({ name }, i) in joints" :key="i" :aria-pressed="joint === i" @press="plots.joint = i">
            {{ name }}
          </ActionButton>
        </div>
        <div role="group" aria-label="Plotted over">
          <ActionButton :aria-pressed="plots.along === 'distance'" @press="plots.along = 'distance'"
            >Distance</ActionButton
          >
          <ActionButton :aria-pressed="plots.along === 'time'" @press="plots.along = 'time'">Time</ActionButton>
        </div>
        <ZoomButtons :viewport="plots.viewport" />
      </div>
      <div class="stack" data-picture>
        <TracePlot
          v-for="(plot, i) in shown"
          :key="i"
          :plot="plot"
          :viewport="plots.viewport"
          :has-places="i === shown.length - 1"
        />
        <p class="caption">{{ axisTitle }}</p>
      </div>
      <SidePopover v-if="isChoosing" :anchor="bar" side="bottom" label="Plotted methods" @close="isChoosing = false">
        <div class="choices">
          <p class="caption">Up to {{ PENS.length }} at once. The last one chosen gives the limit curve.</p>
          <ActionButton
            v-for="{ method } in plots.available"
            :key="method"
            :aria-pressed="plots.overlays.some((overlay) => overlay.method === method)"
            @press="plots.toggle(method)"
          >
            {{ titleOf(method) }}
          </ActionButton>
        </div>
      </SidePopover>
    </template>
    <p v-else class="none">Once a method has been computed, its motion shows here.</p>
  </section>
</template>

<style scoped>
.plots {
  display: grid;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  gap: var(--gap);
  padding: var(--gap) var(--gap) 0.25rem;
}

.bar,
.bar > div {
  display: flex;
  justify-content: space-between;
  gap: 0.25rem;
}

.stack {
  display: grid;
  grid-template: repeat(2, minmax(0, 1fr)) minmax(0, 1.12fr) auto / minmax(0, 1fr);
}

.stack > p {
  text-align: center;
}

.choices {
  display: grid;
  grid-template-columns: repeat(4, 6.5rem);
  gap: 0.25rem;
}

.choices p {
  grid-column: 1 / -1;
}

.none {
  grid-row: span 2;
  place-self: center;
  color: var(--muted);
}
</style>
