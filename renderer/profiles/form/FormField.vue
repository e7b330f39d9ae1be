<script setup lang="ts">
import { computed } from 'vue';
import ChoiceField from '../../common/ChoiceField.vue';
import NumberField from '../../common/NumberField.vue';
import InterfaceField from '../connection/InterfaceField.vue';
import PortField from '../connection/PortField.vue';
import { useDraftStore } from '../draft-store.ts';
import { useProfilesStore } from '../store.ts';
import DeviceChoice from './DeviceChoice.vue';
import type { Field } from './layout.ts';
import ObjectToggles from './ObjectToggles.vue';
import { valueAt } from './paths.ts';
import RemarkLines from './RemarkLines.vue';
import { figureOf, scaleOf, toShown } from './scales.ts';
import TypedField from './TypedField.vue';

const props = defineProps<{ field: Field; isCell?: boolean }>();
const drafts = useDraftStore();
const profiles = useProfilesStore();

const value = computed(() => valueAt(drafts.draft?.written, props.field.path));
const remarks = computed(() => drafts.remarksAt(props.field.path));
const problem = computed(() => remarks.value.find(({ kind }) => kind === 'problem')?.text);
const set = (changed: unknown): void => drafts.set(props.field.path, changed);

const scale = computed(() =>
  scaleOf(props.field.kind === 'figure' ? props.field.quantity : 'plain', profiles.lengthUnit),
);
const shownFigure = computed({
  get: () => (typeof value.value === 'number' ? toShown(value.value, scale.value) : undefined),
  set: (shown) => set(shown === undefined ? undefined : shown * scale.value.perShown),
});
const placeholder = computed(() => {
  const otherwise = props.field.kind === 'figure' ? props.field.otherwise : undefined;
  if (typeof otherwise !== 'number') return otherwise;
  return Number.isFinite(otherwise) ? figureOf(otherwise, scale.value) : 'Default';
});
</script>

<template>
  <div
    class="form-field"
    :class="{
      wide:
        field.path === 'name' ||
        (field.kind === 'choice' && field.choices.length > 2 && !isCell) ||
        field.kind === 'interface',
      port: field.kind === 'port',
    }"
  >
    <NumberField
      v-if="field.kind === 'figure'"
      v-model="shownFigure"
      :label="field.label"
      :unit="scale.unit"
      :placeholder="placeholder"
      :problem="problem"
    />
    <ChoiceField
      v-else-if="field.kind === 'choice'"
      :label="field.label"
      :names="Object.fromEntries(field.choices)"
      :model-value="String(value ?? field.otherwise)"
      @update:model-value="
        (key) => field.kind === 'choice' && set(field.choices.find(([choice]) => String(choice) === key)?.[0])
      "
    />
    <component
      :is="field.kind === 'port' ? PortField : InterfaceField"
      v-else-if="field.kind === 'port' || field.kind === 'interface'"
      :label="field.label"
      :is-invalid="problem !== undefined"
      :model-value="String(value)"
      @update:model-value="set"
    />
    <DeviceChoice v-else-if="field.kind === 'device'" :field="field" :is-invalid="problem !== undefined" />
    <ObjectToggles v-else-if="field.kind === 'objects'" :field="field" :model-value="value" @update:model-value="set" />
    <TypedField
      v-else
      :field="field"
      :is-invalid="problem !== undefined"
      :model-value="value"
      @update:model-value="set"
    />
    <RemarkLines :remarks="field.kind === 'figure' ? remarks.filter(({ kind }) => kind === 'advice') : remarks" />
    <p v-if="field.hint" class="caption hint">{{ field.hint }}</p>
  </div>
</template>

<style scoped>
.wide {
  grid-column: 1 / -1;
}

.port {
  grid-column: span 3;
}

.hint {
  margin-top: 0.125rem;
}

.form-field :deep(.field::placeholder) {
  font-style: italic;
}
</style>
