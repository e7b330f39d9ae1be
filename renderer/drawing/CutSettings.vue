<script setup lang="ts">
import { shallowRef } from 'vue';
import { MM_PER_UNIT, NUMBER_SETTINGS, type NumberSetting } from '../../core/drawing/settings.ts';
import { dropFocus } from '../common/focus.ts';
import ChoiceField from '../common/ChoiceField.vue';
import NumberKeys from '../common/NumberKeys.vue';
import { useDrawingStore } from './store.ts';

const SIDES = { on: 'On the line', outside: 'Outside', inside: 'Inside' };
const DIRECTIONS = { climb: 'Climb', conventional: 'Conventional' };
const ZEROS = { drawing: 'As drawn', corner: 'Lower left', centre: 'Centre' };
const FIELDS: NumberSetting[] = [
  'toolDiameter',
  'depth',
  'stepDown',
  'feed',
  'plungeFeed',
  'rpm',
  'safeHeight',
  'scale',
];

const drawing = useDrawingStore();
const focused = shallowRef<HTMLInputElement>();

function onFocus({ target }: FocusEvent): void {
  focused.value = target as HTMLInputElement;
  focused.value.select();
}
</script>

<template>
  <div class="settings">
    <ChoiceField v-model="drawing.choices.side" class="wide" label="Cut" :names="SIDES" />
    <ChoiceField v-model="drawing.choices.direction" class="wide" label="Direction" :names="DIRECTIONS" />
    <label v-for="name in FIELDS" :key="name">
      <span class="caption">{{ NUMBER_SETTINGS[name].label }}</span>
      <input
        v-model="drawing.typed[name]"
        class="field"
        :aria-label="NUMBER_SETTINGS[name].label"
        :aria-invalid="'error' in drawing.entries[name]"
        inputmode="none"
        autocomplete="off"
        maxlength="12"
        @focus="onFocus"
        @blur="focused = undefined"
        @keydown.enter="dropFocus"
      />
      <span class="caption unit">{{ NUMBER_SETTINGS[name].unit }}</span>
    </label>
    <label>
      <span class="caption">Drawing's units</span>
      <select v-model="drawing.choices.units" class="field" aria-label="Drawing's units">
        <option :value="undefined">From the file</option>
        <option v-for="(_, name) in MM_PER_UNIT" :key="name">{{ name }}</option>
      </select>
    </label>
    <ChoiceField
      v-model="drawing.choices.zero"
      class="wide"
      label="X0 Y0 (Z0 is the top of the stock)"
      :names="ZEROS"
    />
    <NumberKeys v-if="focused" class="keypad" :field="focused" />
  </div>
</template>

<style scoped>
.settings {
  position: relative;
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 1fr));
  gap: 0.625rem 0.25rem;
  align-content: start;
}

.wide {
  grid-column: span 3;
}

label {
  position: relative;
  display: grid;
}

input {
  font-size: 1.125rem;
}

.unit {
  position: absolute;
  right: 0.5rem;
  bottom: 0.75rem;
  pointer-events: none;
}

.keypad {
  position: absolute;
  top: 4rem;
  right: calc(100% + 1.25rem);
}
</style>
