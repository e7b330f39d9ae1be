<script setup lang="ts">
import { Minus, Plus } from '@lucide/vue';
import { computed, ref, useTemplateRef } from 'vue';
import ActionButton from '../common/ActionButton.vue';
import SidePopover from '../common/SidePopover.vue';
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from './store.ts';

const props = defineProps<{
  name: 'Feed' | 'Rapid' | 'Spindle';
  percent: number;
  /** The percentages that the buttons step through, ascending. */
  steps: readonly number[];
  /** Those that a touch on the figure offers. It sets none itself: a glove that misses Minus must not jump to 100 %. */
  choices: readonly number[];
}>();

const connection = useConnectionStore();
const machine = useMachineStore();
const control = useTemplateRef('control');
const isChoosing = ref(false);
const kind = computed(() => props.name.toLowerCase());
const type = computed(() => `set${props.name}Override` as const);
const refusal = computed(() => machine.refusal(type.value));
const isLocked = computed(() => machine.job?.lock !== undefined);
const lower = computed(() => props.steps.findLast((step) => step < props.percent));
const higher = computed(() => props.steps.find((step) => step > props.percent));

function setOverride(percent: number | undefined): void {
  isChoosing.value = false;
  if (percent !== undefined) void connection.send({ type: type.value, percent });
}
</script>

<template>
  <div ref="control" role="group" :aria-label="`${name} override`">
    <h2 v-if="isLocked" class="caption toned" data-tone="caution">{{ name }} locked at 100 %</h2>
    <h2 v-else class="caption">{{ name }} override</h2>
    <div class="row">
      <ActionButton
        :aria-label="`Lower the ${kind} override`"
        :refusal="refusal ?? (lower === undefined ? `The ${kind} override is at its lowest.` : undefined)"
        @press="setOverride(lower)"
      >
        <Minus />
      </ActionButton>
      <ActionButton
        class="percent"
        aria-haspopup="dialog"
        :aria-label="`${name} override: ${Math.round(percent)} %`"
        :refusal="refusal"
        @press="isChoosing = true"
      >
        <span
          :class="{ toned: percent !== 100 && !isLocked, caption: isLocked, stale: !connection.live }"
          data-tone="caution"
          :data-testid="`${kind}-percent`"
        >
          {{ Math.round(percent) }} <small>%</small>
        </span>
      </ActionButton>
      <ActionButton
        :aria-label="`Raise the ${kind} override`"
        :refusal="refusal ?? (higher === undefined ? `The ${kind} override is at its highest.` : undefined)"
        @press="setOverride(higher)"
      >
        <Plus />
      </ActionButton>
    </div>
    <SidePopover v-if="isChoosing" :anchor="control" side="top" :label="`${name} override`" @close="isChoosing = false">
      <div class="choices">
        <ActionButton
          v-for="choice in choices"
          :key="choice"
          :aria-pressed="choice === percent"
          @press="setOverride(choice)"
        >
          {{ choice }} %
        </ActionButton>
      </div>
    </SidePopover>
  </div>
</template>

<style scoped>
h2 {
  width: 0;
  margin-bottom: 0.25rem;
  white-space: nowrap;
}

.row {
  display: flex;
}

.row .button {
  padding: 0;
}

.row > :first-child {
  border-radius: var(--radius) 0 0 var(--radius);
}

.row > :last-child {
  border-radius: 0 var(--radius) var(--radius) 0;
}

.row .button.percent {
  width: 3.375rem;
  border-width: 1px 0;
  border-radius: 0;
  background: var(--well);
  color: var(--text);
  font-size: 1.125rem;
  font-weight: 600;
}

small {
  margin-left: -0.125rem;
  font-size: 0.75rem;
}

/* The slow ones lie nearest to the finger. */
.choices {
  display: flex;
  flex-wrap: wrap-reverse;
  gap: 0.25rem;
  width: 14rem;
}

.choices .button {
  flex: 1 0 30%;
}
</style>
