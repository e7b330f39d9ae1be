<script setup lang="ts">
import { Eye, Pause, TriangleExclamationPoint, X } from '@lucide/vue';
import { computed, useTemplateRef } from 'vue';
import ActionButton from '../common/ActionButton.vue';
import { formatDuration } from '../common/format.ts';
import { describeFallbacks } from '../jobs/outcomes.ts';
import { useMachineStore } from '../machine/store.ts';
import { useProgramStore } from '../program/store.ts';
import { usePlaceStore } from '../run/place-store.ts';
import { useUnitsStore } from '../units/store.ts';
import LoadProgress from './LoadProgress.vue';
import SpeedPlot from './SpeedPlot.vue';
import { describeLimit } from './moment-words.ts';
import { usePlayback } from './playback.ts';
import { useTimingStore } from './store.ts';

const machine = useMachineStore();
const program = useProgramStore();
const timing = useTimingStore();
const place = usePlaceStore();
const units = useUnitsStore();
const { isPlaying, rate, toggle, nextRate } = usePlayback();

const fallbacks = computed(() => Math.max(machine.job?.fallbacks ?? 0, program.analysis?.fallbacks ?? 0));

const readOut = computed(() => {
  if (place.line === undefined || !machine.profile) return undefined;
  if (!place.moment) return `Line ${place.line} makes no move in this job`;
  const { seconds, speed, feed, limit } = place.moment;
  const where = `${formatDuration(seconds)}, line ${place.line}`;
  if (limit.kind === 'wait') return `${where}: waiting`;
  const planned = units.formatFeed(limit.kind === 'feed' ? feed : speed);
  const figures = Number.isNaN(feed)
    ? `rapid, ${planned}`
    : limit.kind === 'feed'
      ? planned
      : `${planned} of ${units.formatFeed(feed)}`;
  return `${where}: ${figures} ${units.feedUnit}, ${describeLimit(limit, machine.profile)}`;
});
const hint = computed(() =>
  machine.inJob
    ? 'Touch the path or a line for its planned speed.'
    : 'Drag along the timeline to look through the job. Nothing moves.',
);

const playRefusal = computed(() => (machine.inJob ? 'A preview cannot play during a job.' : undefined));
const plot = useTemplateRef('plot');

function play(): void {
  toggle();
  // Whoever now presses an arrow key means the timeline, and not a jog.
  plot.value?.$el.focus();
}
</script>

<template>
  <section class="panel speed" aria-label="Planned speed">
    <LoadProgress v-if="program.opening !== undefined || program.analysing" class="whole" />
    <template v-else-if="timing.preview">
      <p class="one-line" :class="readOut ? 'heading' : 'hint'" data-testid="place">{{ readOut ?? hint }}</p>
      <div class="buttons">
        <ActionButton :refusal="playRefusal" @press="play">
          <component :is="isPlaying ? Pause : Eye" />{{ isPlaying ? 'Pause' : 'Preview' }}
        </ActionButton>
        <ActionButton :aria-label="`Preview speed: ${rate}×`" :refusal="playRefusal" @press="nextRate"
          >{{ rate }}×</ActionButton
        >
        <ActionButton :refusal="readOut ? undefined : 'No place is chosen.'" @press="place.choose(undefined)"
          ><X />Clear</ActionButton
        >
      </div>
      <SpeedPlot ref="plot" :timing="timing.preview" :read-out="readOut" />
      <div class="key caption">
        <span><i class="planned" />Planned at 100 %, {{ units.feedUnit }}</span>
        <span><i class="programmed" />Programmed feed</span>
      </div>
    </template>
    <p v-else class="whole none">
      {{ program.open ? 'A program with a fault is not planned.' : 'The speed through the job appears here.' }}
    </p>
    <p v-if="fallbacks > 0" class="caption toned fallbacks" data-tone="caution">
      <TriangleExclamationPoint />{{ describeFallbacks(fallbacks) }}. The limits still hold.
    </p>
  </section>
</template>

<style scoped>
.speed {
  display: grid;
  grid-template: auto minmax(0, 1fr) auto / minmax(0, 1fr) auto;
  padding: 0.5rem 0.5rem 0.375rem 0.75rem;
}

.whole {
  grid-area: 1 / 1 / 4 / 3;
}

[data-testid='place'] {
  margin-bottom: 0.25rem;
  font-size: 0.875rem;
}

.hint,
.none {
  color: var(--muted);
}

.none {
  place-self: center;
}

.buttons {
  display: grid;
  grid-area: 1 / 2 / 4;
  align-content: start;
  gap: 0.25rem;
}

.buttons .button {
  flex-direction: column;
  gap: 0;
  width: 3.75rem;
  margin-left: 0.5rem;
  padding: 0;
  font-size: 0.8125rem;
}

.key,
.key span,
.fallbacks {
  display: flex;
  align-items: center;
  gap: 0.375rem;
}

.key {
  justify-content: center;
  gap: 1rem;
}

.fallbacks {
  grid-column: span 2;
}

i {
  width: 1.25rem;
}

.planned {
  height: 0.625rem;
  border-top: 1px solid var(--faint);
  background: color-mix(in srgb, var(--faint) 35%, transparent);
}

.programmed {
  border-top: 2px dashed var(--text);
}
</style>
