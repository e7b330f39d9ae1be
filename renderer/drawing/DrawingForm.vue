<script setup lang="ts">
import { computed, shallowRef } from 'vue';
import { NUMBER_NAMES, NUMBER_SETTINGS } from '../../core/drawing/settings.ts';
import type { OpenDrawing } from '../../core/service/protocol/messages.ts';
import ActionButton from '../common/ActionButton.vue';
import { formatCount, formatPosition } from '../common/format.ts';
import { useProgramStore } from '../program/store.ts';
import { useUnitsStore } from '../units/store.ts';
import CutSettings from './CutSettings.vue';
import DrawingNotes from './DrawingNotes.vue';
import DrawingPicture from './DrawingPicture.vue';
import type { Easel } from './picture.ts';
import { useDrawingStore } from './store.ts';
import { useConversion } from './use-conversion.ts';

const props = defineProps<{ drawing: OpenDrawing }>();
const store = useDrawingStore();
const program = useProgramStore();
const units = useUnitsStore();
const easel = shallowRef<Easel>();
const { answer, isCurrent } = useConversion(
  computed(
    () => store.settings && easel.value && { drawing: props.drawing, settings: store.settings, easel: easel.value },
  ),
);

const extent = computed(() => {
  if (!answer.value?.bounds) return undefined;
  const [lowX, lowY, highX, highY] = answer.value.bounds;
  const range = (low: number, high: number): string => `${formatPosition(low)} to ${formatPosition(high)}`;
  return {
    size: `${formatPosition(highX - lowX)} × ${formatPosition(highY - lowY)} mm`,
    ranges: `X ${range(lowX, highX)}, Y ${range(lowY, highY)}`,
  };
});

const wrongNumber = computed(() => {
  for (const name of NUMBER_NAMES) {
    const entry = store.entries[name];
    if ('error' in entry) return `${NUMBER_SETTINGS[name].label}: ${entry.error}`;
  }
  return undefined;
});

const refusal = computed(() => {
  if (wrongNumber.value) return wrongNumber.value;
  if (!isCurrent.value) return 'Working out the path…';
  return answer.value?.program ? program.refusal : 'No program can be made: see the fault under the drawing.';
});

const summary = computed(() => {
  const { cutCount = 0, passCount = 0 } = answer.value?.program ?? {};
  const passes = `${passCount} ${passCount === 1 ? 'pass' : 'passes'}`;
  // The list may hold more than it shows.
  const warningCount = answer.value?.notes.length ?? 0;
  const warnings = warningCount > 0 ? `, ${formatCount(warningCount, 'warning')}` : '';
  return `${formatCount(cutCount, 'contour')}, ${passes} each${warnings}. No tabs: a part cut through comes loose.`;
});

function confirm(): void {
  const text = answer.value?.program?.text;
  if (text) store.openAsProgram(props.drawing, text);
}
</script>

<template>
  <section class="panel form" aria-label="Drawing" data-takes-keys>
    <div class="left">
      <div class="top">
        <h2 class="heading one-line" :title="drawing.name">{{ drawing.name }}</h2>
        <b class="size" :class="{ stale: !isCurrent }">{{ extent?.size }}</b>
        <p class="caption one-line">{{ answer?.units && `Units: ${answer.units}` }}</p>
        <p class="caption">{{ extent?.ranges }}</p>
      </div>
      <div class="well">
        <DrawingPicture :class="{ stale: !isCurrent }" :picture="answer?.picture" @easel="easel = $event" />
        <p v-if="units.name === 'inch'" class="caption toned metric" data-tone="caution">
          This form and the program that it makes are in mm.
        </p>
        <p v-if="answer?.program && store.choices.side !== 'on'" class="caption legend">
          The band is what the tool removes.
        </p>
      </div>
      <DrawingNotes v-if="answer" :answer="answer" />
    </div>
    <div class="right">
      <CutSettings />
      <p :class="{ toned: refusal && (wrongNumber || isCurrent) }" data-tone="caution" aria-live="polite">
        {{ refusal ?? summary }}
      </p>
      <div class="actions">
        <ActionButton :refusal="program.refusal" @press="program.close">Cancel</ActionButton>
        <ActionButton :class="{ primary: !refusal }" :refusal="refusal" @press="confirm"
          >Open as a program</ActionButton
        >
      </div>
    </div>
  </section>
</template>

<style scoped>
.form {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr) 24.5rem;
  gap: 0.75rem;
  padding: 0.75rem;
}

.left {
  display: grid;
  /* Fixed rows: a picture that shrank to make room for findings would have to be worked out again. */
  grid-template: 2.5rem minmax(0, 1fr) 10.5rem / minmax(0, 1fr);
  gap: var(--gap);
}

.top {
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto;
  align-items: baseline;
  column-gap: var(--gap);
}

.size {
  font-size: 1.125rem;
  text-align: right;
}

.legend {
  position: absolute;
  top: 0.125rem;
  right: 0.5rem;
}

.metric {
  position: absolute;
  bottom: 0.125rem;
  right: 0.5rem;
}

.well {
  position: relative;
  border-radius: var(--radius);
  background: var(--well);
}

.right {
  display: grid;
  grid-template-rows: 1fr auto auto;
  gap: var(--gap);
}

.actions {
  display: grid;
  grid-template-columns: 1fr 2fr;
  gap: 0.25rem;
}
</style>
