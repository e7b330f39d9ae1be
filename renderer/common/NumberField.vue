<script setup lang="ts">
// A labelled number with a keypad for a panel without a keyboard. Its value is in mm and seconds whatever it shows, and
// is NaN while the text is no number, so that a form never goes on with the figure from before a slip.
import { PopoverAnchor, PopoverContent, PopoverPortal, PopoverRoot } from 'reka-ui';
import { computed, ref, shallowRef, watch } from 'vue';
import { useUnitsStore } from '../units/store.ts';
import NumberKeys from './NumberKeys.vue';
import { dropFocus } from './focus.ts';
import { parseNumber } from './number-entry.ts';
import { clearOfControls } from './popover-room.ts';

const SHOWN_DECIMALS = 6;

const props = defineProps<{
  label: string;
  /** A length or a feed follows the screen's units. Any other number is shown as it is, with `unit`. */
  quantity?: 'length' | 'feed';
  unit?: string;
  /** Shown while the field is empty, which it then may be: its value is undefined. */
  placeholder?: string;
  /** What the form finds wrong with the value. */
  problem?: string;
}>();
const value = defineModel<number | undefined>({ required: true });

const units = useUnitsStore();
const scale = computed(() => {
  if (props.quantity === 'length') return { unit: units.lengthUnit, perShown: units.toMillimetres(1) };
  return props.quantity ? { unit: units.feedUnit, perShown: units.toSpeed(1) } : { unit: props.unit, perShown: 1 };
});
const typed = ref('');
const focused = shallowRef<HTMLInputElement>();
const entry = computed(() =>
  typed.value.trim() === '' && props.placeholder !== undefined ? undefined : parseNumber(typed.value),
);
const error = computed(() => {
  const slip = entry.value && 'error' in entry.value ? entry.value.error : undefined;
  return typed.value.trim() === '' ? (props.problem ?? slip) : (slip ?? props.problem);
});
const typedValue = computed(
  () => entry.value && ('value' in entry.value ? entry.value.value * scale.value.perShown : NaN),
);

function show(): void {
  if (Number.isNaN(value.value)) return;
  typed.value = value.value === undefined ? '' : String(+(value.value / scale.value.perShown).toFixed(SHOWN_DECIMALS));
}

watch(() => scale.value.perShown, show, { immediate: true });
watch(value, () => Object.is(value.value, typedValue.value) || show());

function onInput({ target }: Event): void {
  typed.value = (target as HTMLInputElement).value;
  value.value = typedValue.value;
}

function onFocus({ target }: FocusEvent): void {
  focused.value = target as HTMLInputElement;
  focused.value.select();
}
</script>

<template>
  <label class="number-field">
    <span class="caption">{{ label }}</span>
    <span class="box">
      <input
        class="field"
        :value="typed"
        :aria-label="label"
        :aria-invalid="error !== undefined"
        :placeholder="placeholder"
        inputmode="none"
        autocomplete="off"
        maxlength="16"
        @input="onInput"
        @focus="onFocus"
        @blur="focused = undefined"
        @keydown.enter.prevent="dropFocus"
      />
      <span class="caption unit">{{ scale.unit }}</span>
    </span>
    <span v-if="error" class="caption toned" data-tone="danger">{{ error }}</span>
    <PopoverRoot v-if="focused" open>
      <PopoverAnchor :reference="focused" as="template" />
      <PopoverPortal>
        <PopoverContent
          class="keypad-place"
          aria-label="Keypad"
          :aria-labelledby="undefined"
          :side-offset="4"
          :collision-padding="clearOfControls()"
          @open-auto-focus.prevent
          @close-auto-focus.prevent
        >
          <NumberKeys :field="focused" />
        </PopoverContent>
      </PopoverPortal>
    </PopoverRoot>
  </label>
</template>

<style scoped>
.number-field {
  display: grid;
  align-content: start;
}

.box {
  position: relative;
}

.unit {
  position: absolute;
  top: 50%;
  right: 0.5rem;
  translate: 0 -50%;
  pointer-events: none;
}
</style>
