<script setup lang="ts">
import { CircleCheck, Download, ScanSearch } from '@lucide/vue';
import { computed, nextTick, useTemplateRef, watch } from 'vue';
import { hexadecimal } from '../../../core/machine/connection/hexadecimal.ts';
import ActionButton from '../../common/ActionButton.vue';
import { formatCount } from '../../common/format.ts';
import BoardNotes from './BoardNotes.vue';
import { useBusStore } from './bus-store.ts';

const bus = useBusStore();
const root = useTemplateRef('root');

const rows = computed(() => {
  const { scanned, offered = [], listed } = bus;
  if (typeof scanned !== 'object') return undefined;
  return scanned.map((device, place) => ({
    ...device,
    listedAs: listed.includes(offered[place]) ? offered[place].name : undefined,
  }));
});
const isTaken = computed(
  () => bus.offered?.length === bus.listed.length && bus.listed.every((device, at) => device === bus.offered?.[at]),
);
const refusalToTake = computed(() => {
  if (!rows.value) return 'Scan the bus first.';
  return isTaken.value ? 'The profile has these devices already.' : undefined;
});
const remarks = computed(() => {
  const missing = bus.listed.filter((device) => bus.offered?.includes(device) === false).map(({ name }) => name);
  if (missing.length === 0) return [];
  return [
    `Not on the bus: ${missing.join(', ')}. Taking the devices removes that from the profile. Devices of one kind are told apart only by their order, so check the names above.`,
  ];
});

async function showResult(): Promise<void> {
  await nextTick();
  if (bus.scanned) root.value?.scrollIntoView({ block: 'nearest' });
}

watch(() => bus.scanned, showResult);
</script>

<template>
  <div ref="root" class="test" role="group" aria-label="Scan">
    <div class="buttons">
      <ActionButton :refusal="bus.refusalToScan" @press="bus.scan">
        <ScanSearch />{{ bus.isScanning ? 'Scanning…' : 'Scan the bus' }}
      </ActionButton>
      <ActionButton :class="{ primary: !refusalToTake }" :refusal="refusalToTake" @press="bus.takeDevices">
        <Download />Take the devices
      </ActionButton>
      <p class="caption">A scan asks each device who it is. It enables no drive and changes no setting.</p>
    </div>
    <div class="result" aria-live="polite">
      <template v-if="rows">
        <p class="answer heading toned" data-tone="go">
          <CircleCheck />Found {{ formatCount(rows.length, 'device') }}{{ isTaken ? ', as in the profile.' : '.' }}
        </p>
        <table aria-label="Devices found">
          <thead class="caption">
            <tr>
              <th scope="col" class="place">No.</th>
              <th scope="col">Calls itself</th>
              <th scope="col" class="code">Vendor ID</th>
              <th scope="col" class="code">Product code</th>
              <th scope="col">In the profile</th>
            </tr>
          </thead>
          <tbody>
            <tr v-for="({ name, vendor, product, revision, listedAs }, place) in rows" :key="place">
              <td>{{ place + 1 }}</td>
              <td>{{ name || 'Nothing' }}</td>
              <td>{{ hexadecimal(vendor, 8) }}</td>
              <td :title="`Revision ${hexadecimal(revision, 8)}`">{{ hexadecimal(product, 8) }}</td>
              <td :class="listedAs ? 'heading' : 'absent'">{{ listedAs ?? 'Not yet' }}</td>
            </tr>
          </tbody>
        </table>
      </template>
      <BoardNotes :fault="typeof bus.scanned === 'string' ? bus.scanned : undefined" :remarks="remarks" />
    </div>
  </div>
</template>

<style scoped src="./test-panel.css"></style>

<style scoped>
table {
  width: 100%;
  table-layout: fixed;
}

th,
td {
  overflow-wrap: anywhere;
}

.place {
  width: 2.25rem;
}

.code {
  width: 7.25rem;
}

.absent {
  color: var(--muted);
}
</style>
