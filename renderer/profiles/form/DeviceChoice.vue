<script setup lang="ts">
import { computed } from 'vue';
import { dropFocus } from '../../common/focus.ts';
import { useDraftStore } from '../draft-store.ts';
import { devicesOf } from './ethercat-devices.ts';
import type { DeviceField } from './layout.ts';
import { valueAt } from './paths.ts';

/** A name is trimmed, so none can be taken for these. */
const [NONE, OWN] = ['', ' own'];

const props = defineProps<{ field: DeviceField; isInvalid: boolean }>();
const drafts = useDraftStore();

const names = computed(() => devicesOf(drafts.draft?.written).map(({ name }) => name.trim()));
const chosen = computed({
  get() {
    const { path, signal, hasOwn } = props.field;
    const name = valueAt(drafts.draft?.written, path);
    if (typeof name === 'string') return name.trim();
    return hasOwn && signal && valueAt(drafts.draft?.written, signal) !== undefined ? OWN : NONE;
  },
  set(choice) {
    const { path, signal } = props.field;
    if (signal) drafts.setPart(signal, choice !== NONE, {});
    if (choice !== NONE) drafts.set(path, choice === OWN ? undefined : choice);
  },
});
const isUnlisted = computed(() => ![NONE, OWN, ...names.value].includes(chosen.value));
</script>

<template>
  <label>
    <span class="caption">{{ field.label }}</span>
    <select
      v-model="chosen"
      class="field"
      :class="{ none: chosen === NONE }"
      :aria-label="field.label"
      :aria-invalid="isInvalid"
      @change="dropFocus"
    >
      <option v-if="field.signal" :value="NONE">Not wired</option>
      <option v-else-if="chosen === NONE" :value="NONE" disabled>Choose</option>
      <option v-if="field.hasOwn" :value="OWN">Its own drive</option>
      <option v-for="(name, place) in names" :key="name" :value="name">{{ place + 1 }}: {{ name }}</option>
      <option v-if="isUnlisted" :value="chosen" disabled>{{ chosen }}</option>
    </select>
  </label>
</template>

<style scoped>
label {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
}

select {
  position: relative;
  overflow: hidden;
}

/* A long name fades out under the arrow. Its place on the bus still tells it from others of its kind. */
select::picker-icon {
  position: absolute;
  right: 0;
  padding: 0.5rem 0.5rem 0.5rem 1.25rem;
  background: linear-gradient(to right, transparent, var(--well) 1rem);
}

.none {
  color: var(--muted);
}
</style>
