<script setup lang="ts">
// A field of text, which stays as typed until it is left, however the profile writes it.
import { computed, ref } from 'vue';
import { dropFocus } from '../../common/focus.ts';
import type { TextField } from './layout.ts';
import { formatMCodes, parseMCodes } from './m-codes.ts';
import { formatWhole, parseWhole } from './whole-number.ts';

const props = defineProps<{ field: TextField; isInvalid: boolean }>();
const value = defineModel<unknown>({ required: true });

const typed = ref<string>();
const shown = computed(() => {
  const { kind } = props.field;
  if (kind === 'codes') return formatMCodes(value.value as number[] | undefined);
  return formatWhole(value.value, kind === 'index');
});

function onInput({ target }: Event): void {
  const { kind, isOptional } = props.field;
  const text = (typed.value = (target as HTMLInputElement).value);
  if (kind === 'codes') value.value = parseMCodes(text);
  else if (kind === 'whole' || kind === 'index') value.value = parseWhole(text, kind === 'index');
  else if (kind !== 'deviceName') value.value = isOptional && text === '' ? undefined : text;
}

function onBlur(): void {
  const { kind } = props.field;
  // Half a name may well be that of another device.
  if (kind === 'deviceName' && typed.value !== undefined) value.value = typed.value;
  // A list with a slip in it cannot be written back.
  if (kind !== 'codes') typed.value = undefined;
}
</script>

<template>
  <label>
    <span class="caption">{{ field.label }}</span>
    <input
      class="field"
      :value="typed ?? shown"
      :aria-invalid="isInvalid"
      :placeholder="field.otherwise"
      autocomplete="off"
      spellcheck="false"
      @input="onInput"
      @blur="onBlur"
      @keydown.enter.prevent="dropFocus"
    />
  </label>
</template>

<style scoped>
label {
  display: grid;
}
</style>
