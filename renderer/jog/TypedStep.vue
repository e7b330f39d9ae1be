<script setup lang="ts">
import { computed, ref } from 'vue';
import ActionButton from '../common/ActionButton.vue';
import KeypadForm from '../common/KeypadForm.vue';
import SidePopover from '../common/SidePopover.vue';
import { parseNumber, type Entry } from '../common/number-entry.ts';
import { useUnitsStore } from '../units/store.ts';
import { TYPED_STEPS } from './jog-choices.ts';
import { useJogStore } from './store.ts';

defineProps<{ anchor: HTMLElement | null }>();
const jog = useJogStore();
const units = useUnitsStore();
const isTyping = ref(false);
const isChosen = computed(() => jog.step !== 'held' && !jog.steps.includes(jog.step));

function parse(typed: string): Entry {
  const entry = parseNumber(typed || '0');
  if ('error' in entry) return entry;
  const millimetres = units.toMillimetres(entry.value);
  if (millimetres >= TYPED_STEPS.min && millimetres <= TYPED_STEPS.max) return entry;
  const [min, max] = [TYPED_STEPS.min, TYPED_STEPS.max].map((limit) => units.fromMillimetres(limit));
  return { error: `Type ${Math.ceil(min * 1e4) / 1e4} to ${Math.floor(max)} ${units.lengthUnit}.` };
}

function choose(step: number): void {
  isTyping.value = false;
  jog.step = step;
}
</script>

<template>
  <ActionButton class="typed-step" aria-haspopup="dialog" :aria-pressed="isChosen" @press="isTyping = true">
    {{ isChosen ? `${jog.step} ${units.lengthUnit}` : 'Other step' }}
  </ActionButton>
  <SidePopover v-if="isTyping" :anchor="anchor" label="Other step" @close="isTyping = false">
    <KeypadForm
      :label="`Jog step, ${units.lengthUnit}`"
      action="Use this step"
      :parse="parse"
      :describe="(step) => `Each press will move ${step} ${units.lengthUnit}.`"
      @set="choose"
      @cancel="isTyping = false"
    />
  </SidePopover>
</template>

<style scoped>
.typed-step {
  flex: none;
  padding: 0 0.5rem;
}
</style>
