<script setup lang="ts">
import { Pause, Play, Square } from '@lucide/vue';
import { computed } from 'vue';
import { useMessageStore } from '../app/message-store.ts';
import ActionButton from '../common/ActionButton.vue';
import { dropFocus } from '../common/focus.ts';
import { useConnectionStore } from '../connection/store.ts';
import { useProgramStore } from '../program/store.ts';
import { useMachineStore } from './store.ts';

const BRAKES = [
  { type: 'feedHold', label: 'Feed hold', key: 'Space', tone: 'caution', icon: Pause },
  { type: 'stop', label: 'Stop', key: 'Esc', tone: 'danger', icon: Square },
] as const;

const connection = useConnectionStore();
const machine = useMachineStore();
const program = useProgramStore();
const messages = useMessageStore();

const startRefusal = computed(
  () => machine.refusal('cycleStart') ?? (machine.inJob || machine.manual ? undefined : program.notReady),
);
const resumes = computed(() => machine.state === 'held' || machine.state === 'paused');

function start(): void {
  dropFocus();
  void connection.send({ type: 'cycleStart' });
}

/** Enter alone is too easily pressed after typing a number. */
function onEnter(event: KeyboardEvent): void {
  if (event.repeat) return;
  if (startRefusal.value !== undefined) messages.show('refusal', startRefusal.value);
  else if (event.ctrlKey) start();
  else messages.show('note', 'To start from the keyboard, press Ctrl+Enter on Cycle start.');
}

/** A pointer brakes as it lands, so a finger that slides off still counts; this is for the keyboard's click. */
function onBrakeClick(event: MouseEvent, type: 'feedHold' | 'stop'): void {
  if (event.detail === 0) machine.brake(type);
}
</script>

<template>
  <section class="cycle" aria-label="Cycle controls">
    <ActionButton data-tone="go" single-tap :refusal="startRefusal" @keydown.enter.prevent="onEnter" @press="start">
      <Play />Cycle start<small aria-hidden="true">{{ resumes ? 'Resume' : '' }}</small>
    </ActionButton>
    <button
      v-for="{ type, label, key, tone, icon } in BRAKES"
      :key="type"
      type="button"
      class="button"
      :data-tone="tone"
      :aria-keyshortcuts="type === 'stop' ? 'Escape' : key"
      :aria-disabled="machine.refusal(type) !== undefined"
      :title="machine.refusal(type)"
      @pointerdown="machine.brake(type)"
      @mousedown.prevent
      @contextmenu.prevent
      @click="onBrakeClick($event, type)"
    >
      <component :is="icon" />{{ label }}<small aria-hidden="true">{{ key }}</small>
    </button>
  </section>
</template>

<style scoped>
.cycle {
  z-index: 30;
  display: grid;
  flex: none;
  grid-template-columns: repeat(3, 1fr);
  gap: var(--gap);
  width: var(--side-width);
}

.cycle .button {
  flex-direction: column;
  gap: 0.125rem;
  padding: 0.25rem 0 0;
  border: 2px solid var(--fill);
  background: var(--fill);
  color: var(--on-fill);
  font-size: 1.125rem;
  font-weight: 700;
  touch-action: none;
}

.cycle .button:active {
  filter: brightness(0.85);
}

.cycle .button[aria-disabled='true'] {
  border-color: color-mix(in srgb, var(--fill) 35%, var(--panel));
  background: var(--panel);
  color: var(--disabled);
}

.lucide {
  fill: currentcolor;
}

small {
  height: 1rem;
  font-size: 0.75rem;
  font-weight: 400;
}
</style>
