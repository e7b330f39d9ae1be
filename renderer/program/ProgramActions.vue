<script setup lang="ts">
// Under the text, before a job: go to a line, start from it, or edit.
import { Pencil, StepForward } from '@lucide/vue';
import { computed, ref, watch } from 'vue';
import ActionButton from '../common/ActionButton.vue';
import NumberField from '../common/NumberField.vue';
import { useEditorStore } from '../editor/store.ts';
import { useMachineStore } from '../machine/store.ts';
import { describePlace } from '../restart/approach-words.ts';
import { useRestartStore } from '../restart/store.ts';
import { usePlaceStore } from '../run/place-store.ts';
import { useProgramStore } from './store.ts';

const editor = useEditorStore();
const machine = useMachineStore();
const place = usePlaceStore();
const program = useProgramStore();
const restart = useRestartStore();

const typed = ref(place.line);
const isLine = (line: number): boolean => Number.isInteger(line) && line >= 1 && line <= program.lines.length;
const isSlip = computed(() => typed.value !== undefined && !isLine(typed.value));
const refusal = computed(() => {
  if (isSlip.value) return `Type a line number from 1 to ${program.lines.length}.`;
  const unchosen = typed.value === undefined ? 'Touch a line or the path, or type a line number, first.' : undefined;
  return machine.refusal('setStartLine') ?? unchosen;
});

watch(
  () => place.line,
  (line) => (typed.value = line),
);
watch(typed, (line) => {
  if (line !== place.line && !isSlip.value) place.choose(line === undefined ? undefined : { line });
});
</script>

<template>
  <div class="actions">
    <ActionButton
      v-if="restart.stoppedAt"
      class="wide"
      :refusal="machine.refusal('setStartLine')"
      @press="restart.startWhereItStopped"
    >
      <StepForward />Start where it stopped: {{ describePlace(restart.stoppedAt) }}
    </ActionButton>
    <ActionButton :refusal="refusal" @press="typed && restart.startFrom(typed)">Start from line</ActionButton>
    <NumberField v-model="typed" label="Line number" placeholder="number" />
    <ActionButton :refusal="program.refusal" @press="editor.editOpenProgram"><Pencil />Edit</ActionButton>
  </div>
</template>

<style scoped>
.actions {
  display: grid;
  flex: none;
  grid-template-columns: auto minmax(0, 1fr) auto;
  align-items: start;
  gap: 0.25rem;
  padding: var(--gap);
}

.wide {
  grid-column: span 3;
}

/* The button before it names the field. */
.actions :deep(.number-field > .caption:first-child) {
  display: none;
}
</style>
