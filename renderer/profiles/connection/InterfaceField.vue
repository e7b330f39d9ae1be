<script setup lang="ts">
import { computed } from 'vue';
import RemarkLines from '../form/RemarkLines.vue';
import ListChoice from '../ListChoice.vue';
import { useBusStore } from './bus-store.ts';
import { adviceOnInterface, describeInterface } from './bus-words.ts';
import PortPicker from './PortPicker.vue';

defineProps<{ label: string; isInvalid: boolean }>();
const chosen = defineModel<string>({ required: true });
const bus = useBusStore();

const found = computed(() => (typeof bus.interfaces === 'object' ? bus.interfaces : []));
const caption = computed(() => {
  if (typeof bus.interfaces === 'string') return bus.interfaces;
  return bus.interfaces?.length === 0 ? 'This computer has no wired network port.' : 'Wired ports on this computer';
});
const advice = computed(() => adviceOnInterface(found.value.find(({ name }) => name === chosen.value.trim())));
</script>

<template>
  <PortPicker v-model="chosen" :label="label" :is-invalid="isInvalid" :caption="caption" @look="bus.listInterfaces">
    <ListChoice
      v-for="choice in found"
      :key="choice.name"
      :name="choice.name"
      :detail="describeInterface(choice)"
      :is-chosen="chosen === choice.name"
      @press="chosen = choice.name"
    />
  </PortPicker>
  <RemarkLines :remarks="advice === undefined ? [] : [{ kind: 'advice', text: advice }]" />
</template>
