<script setup lang="ts">
import { computed } from 'vue';
import ListChoice from '../ListChoice.vue';
import { useBoardStore } from './board-store.ts';
import PortPicker from './PortPicker.vue';

defineProps<{ label: string; isInvalid: boolean }>();
const chosen = defineModel<string>({ required: true });
const board = useBoardStore();

const caption = computed(() => {
  if (typeof board.ports === 'string') return board.ports;
  return board.ports?.length === 0 ? 'No port was found. Plug the board in, and look again.' : 'Ports on this computer';
});
</script>

<template>
  <PortPicker v-model="chosen" :label="label" :is-invalid="isInvalid" :caption="caption" @look="board.listPorts">
    <ListChoice
      v-for="{ port, device, maker, isUsb } in typeof board.ports === 'string' ? [] : board.ports"
      :key="port"
      :name="device"
      :detail="isUsb ? `USB${maker ? `, ${maker}` : ''}` : 'Built in'"
      :title="port"
      :is-chosen="chosen === port || chosen === device"
      @press="chosen = port"
    />
  </PortPicker>
</template>
