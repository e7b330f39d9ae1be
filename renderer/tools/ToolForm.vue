<script setup lang="ts">
import { computed, reactive, ref } from 'vue';
import { MAX_TOOL_COMMENT, MAX_TOOL_NUMBER } from '../../core/control/command-limits.ts';
import { MAX_LENGTH_MM } from '../../core/gcode/limits.ts';
import type { Tool } from '../../core/gcode/start.ts';
import ActionButton from '../common/ActionButton.vue';
import ConfirmButton from '../common/ConfirmButton.vue';
import NumberField from '../common/NumberField.vue';
import { dropFocus } from '../common/focus.ts';
import { useMachineStore } from '../machine/store.ts';
import { useToolsStore } from './store.ts';

const LABELS = { length: 'Length', diameter: 'Diameter', x: 'X offset', y: 'Y offset' } as const;

const props = defineProps<{ tool: Tool; isNew: boolean }>();
const emit = defineEmits<{ close: [] }>();
const machine = useMachineStore();
const tools = useToolsStore();

const number = ref(props.tool.number);
const comment = ref(props.tool.comment);
const [x, y, length] = props.tool.offset;
const figures = reactive({ length, diameter: props.tool.diameter, x, y });
const source = computed(() =>
  props.isNew ? undefined : tools.table.find((tool) => tool.number === number.value)?.source,
);

const numberProblem = computed(() => {
  if (!Number.isInteger(number.value) || number.value < 1 || number.value > MAX_TOOL_NUMBER)
    return 'Type a whole number, 1 or more.';
  return props.isNew && tools.table.some((tool) => tool.number === number.value)
    ? `T${number.value} is in the table already.`
    : undefined;
});
const problemOf = (value: number): string | undefined =>
  Math.abs(value) <= MAX_LENGTH_MM ? undefined : 'That is too large.';
const refusal = computed(() => {
  const isValid = !numberProblem.value && !Object.values(figures).some(problemOf);
  return machine.refusal('setTools') ?? (isValid ? undefined : 'Correct the marked field first.');
});

async function save(): Promise<void> {
  const { x, y, length, diameter } = figures;
  if (await tools.save([{ number: number.value, offset: [x, y, length], diameter, comment: comment.value.trim() }]))
    emit('close');
}

async function remove(): Promise<void> {
  if (await tools.remove(number.value)) emit('close');
}
</script>

<template>
  <section class="panel form" aria-label="Tool">
    <h2 class="heading wide">{{ isNew ? 'New tool' : `Edit T${tool.number}` }}</h2>
    <NumberField v-if="isNew" v-model="number" class="wide" label="Tool number" :problem="numberProblem" />
    <label class="wide">
      <span class="caption">Description</span>
      <input
        v-model="comment"
        class="field"
        :maxlength="MAX_TOOL_COMMENT"
        autocomplete="off"
        @keydown.enter="dropFocus"
      />
    </label>
    <NumberField
      v-for="(label, figure) in LABELS"
      :key="figure"
      v-model="figures[figure]"
      :label="label"
      quantity="length"
      :problem="problemOf(figures[figure])"
    />
    <p class="caption wide">
      G43 adds the length to Z, so a longer tool has a larger one. G41 and G42 use the diameter. On a mill, X and Y stay
      0.
    </p>
    <div class="buttons wide">
      <p v-if="source === 'profile'" class="caption wide">
        The profile defines this tool. To remove it, edit the profile on the Machine page.
      </p>
      <ConfirmButton
        v-else-if="source"
        class="wide"
        side="left"
        :label="source === 'changed' ? `Back to the profile's figures` : 'Remove this tool'"
        :effect="
          source === 'changed'
            ? `What was typed or measured for T${number} is lost.`
            : `T${number} and its length leave the table.`
        "
        :action="source === 'changed' ? 'Go back' : 'Remove'"
        :refusal="machine.refusal('removeTool')"
        @confirm="remove"
      />
      <ActionButton @press="emit('close')">Cancel</ActionButton>
      <ActionButton class="primary" :refusal="refusal" @press="save">Save</ActionButton>
    </div>
  </section>
</template>

<style scoped>
.form,
.buttons {
  display: grid;
  grid-template-columns: 1fr 1fr;
  align-content: start;
  gap: var(--gap);
}

.form {
  padding: 0.75rem;
  overflow-y: auto;
}

.buttons {
  margin-top: var(--gap);
}

:deep(.wide) {
  grid-column: span 2;
}
</style>
