<script setup lang="ts">
import { ArrowRight, CircleX, LocateFixed, StepForward, TriangleExclamationPoint } from '@lucide/vue';
import { computed, ref, useTemplateRef, watch } from 'vue';
import type { Finding } from '../../core/gcode/program.ts';
import ActionButton from '../common/ActionButton.vue';
import { useSize } from '../common/listen.ts';
import { useMachineStore } from '../machine/store.ts';
import { useRestartStore } from '../restart/store.ts';
import { usePlaceStore } from '../run/place-store.ts';
import { ScrollWindow } from './scroll-window.ts';
import { useProgramStore } from './store.ts';

/** A file that is not G-code may be one enormous line. */
const MAX_SHOWN_CHARACTERS = 500;
const MARKS = {
  running: { tone: 'go', icon: ArrowRight },
  start: { tone: 'moving', icon: StepForward },
  fault: { tone: 'danger', icon: CircleX },
  warning: { tone: 'caution', icon: TriangleExclamationPoint },
};

const program = useProgramStore();
const machine = useMachineStore();
const place = usePlaceStore();
const restart = useRestartStore();
const scroller = useTemplateRef('scroller');
const viewSize = useSize(scroller);
const rowSize = useSize(useTemplateRef('ruler'));

const scrollTopPx = ref(0);
const following = ref(true);
const runningLine = computed(() => machine.job?.line);
const view = computed(() => new ScrollWindow(program.lines.length, rowSize.value.height || 1, viewSize.value.height));

const severities = computed(() => {
  const byLine = new Map<number, Finding['severity']>();
  for (const { line, severity } of program.findings) if (byLine.get(line) !== 'fault') byLine.set(line, severity);
  return byLine;
});

const rows = computed(() => {
  const first = view.value.firstRowAt(scrollTopPx.value);
  return program.lines.slice(first, first + view.value.visibleRows + 1).map((text, index) => {
    const line = first + index + 1;
    const mark =
      line === runningLine.value
        ? ('running' as const)
        : (severities.value.get(line) ?? (line === restart.line ? 'start' : undefined));
    const shown = text.length > MAX_SHOWN_CHARACTERS ? `${text.slice(0, MAX_SHOWN_CHARACTERS)}…` : text;
    return { line, text: shown, mark: mark && MARKS[mark] };
  });
});

function readScroll(): void {
  scrollTopPx.value = scroller.value?.scrollTop ?? 0;
}

function scrollToLine(line: number): void {
  scroller.value?.scrollTo({ top: view.value.scrollTopFor(line - 1) });
  readScroll();
}

watch(
  () => machine.inJob,
  () => (following.value = true),
);
watch([runningLine, following, view], () => following.value && runningLine.value && scrollToLine(runningLine.value), {
  flush: 'post',
});
// A line that shows already, such as one just touched, stays where it is.
watch(
  [() => place.line, view],
  ([line]) => {
    if (line === undefined) return;
    takeOver();
    const row = line - 1 - view.value.firstRowAt(scrollTopPx.value);
    if (row < 0 || row >= view.value.visibleRows) scrollToLine(line);
  },
  { flush: 'post' },
);

function takeOver(): void {
  following.value = false;
}

function follow(): void {
  place.choose(undefined);
  following.value = true;
}

function chooseNeighbour(step: number): void {
  const line = place.line === undefined ? (rows.value.at(0)?.line ?? 1) : place.line + step;
  if (line >= 1 && line <= program.lines.length) place.choose({ line });
}
</script>

<template>
  <div class="text">
    <div ref="ruler" class="ruler" />
    <div
      ref="scroller"
      class="scroller"
      role="group"
      aria-label="Program text"
      tabindex="0"
      data-takes-keys
      @scroll.passive="readScroll"
      @wheel.passive="takeOver"
      @pointerdown="takeOver"
      @keydown.page-up.page-down.home.end="takeOver"
      @keydown.up.prevent="chooseNeighbour(-1)"
      @keydown.down.prevent="chooseNeighbour(1)"
    >
      <div :style="{ height: `${view.contentPx}px` }">
        <div class="rows" :style="{ height: `${viewSize.height}px`, '--digits': String(program.lines.length).length }">
          <div
            v-for="({ line, text, mark }, slot) in rows"
            :key="slot"
            class="row"
            :class="{ chosen: line === place.line }"
            :data-tone="mark?.tone"
            :aria-current="line === runningLine ? 'step' : undefined"
            @click="place.choose({ line })"
          >
            <span class="mark"><component :is="mark.icon" v-if="mark" /></span>
            <span class="number">{{ line }}</span>
            <span>{{ text }}</span>
          </div>
        </div>
      </div>
    </div>
    <ActionButton v-if="machine.job && !following" class="follow" @press="follow">
      <LocateFixed />Follow the job
    </ActionButton>
  </div>
</template>

<style scoped>
.text {
  --row-height: 1.375rem;

  position: relative;
  min-height: 0;
  background: var(--well);
}

.ruler {
  position: absolute;
  width: 1px;
  height: var(--row-height);
}

.scroller {
  position: absolute;
  inset: 0;
  contain: strict;
  overflow: auto;
  outline-offset: -2px;
  scrollbar-width: thin;
}

.rows {
  position: sticky;
  top: 0;
  width: max-content;
  min-width: 100%;
  overflow: hidden;
  font: 0.8125rem / var(--row-height) var(--mono);
}

.row {
  display: flex;
  height: var(--row-height);
  padding-right: 0.25rem;
  white-space: pre;
  cursor: pointer;
}

.row[data-tone] {
  background: color-mix(in srgb, var(--fill) 20%, transparent);
}

.chosen {
  background: var(--control);
  box-shadow: inset 0 0 0 1px var(--tone, var(--text));
}

.mark {
  display: grid;
  place-items: center;
  width: 1.25rem;
  color: var(--tone);
}

.mark .lucide {
  width: 0.875rem;
  height: 0.875rem;
}

.number {
  width: calc(var(--digits) * 1ch);
  margin-right: 1ch;
  color: var(--tone, var(--faint));
  text-align: right;
  user-select: none;
}

.follow {
  position: absolute;
  right: 1rem;
  bottom: 1rem;
}
</style>
