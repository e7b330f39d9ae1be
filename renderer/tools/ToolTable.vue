<script setup lang="ts">
import { Check, Download, Pencil, Plus, Upload } from '@lucide/vue';
import { computed, ref, useTemplateRef } from 'vue';
import type { TableTool } from '../../core/tools/table.ts';
import ActionButton from '../common/ActionButton.vue';
import { takeChosenFiles } from '../common/chosen-files.ts';
import SidePopover from '../common/SidePopover.vue';
import { formatCount } from '../common/format.ts';
import { useMachineStore } from '../machine/store.ts';
import { useUnitsStore } from '../units/store.ts';
import { useToolsStore } from './store.ts';

const machine = useMachineStore();
const tools = useToolsStore();
const units = useUnitsStore();
const top = useTemplateRef('top');
const picker = useTemplateRef('picker');
const isExporting = ref(false);
const editRefusal = computed(() => machine.refusal('setTools'));
const spindleRefusal = computed(() => machine.refusal('setToolInSpindle'));

function remarksOn({ offset, source }: TableTool): string {
  const sideways = ['X', 'Y'].flatMap((name, axis) =>
    offset[axis] ? `${name} offset ${units.formatLength(offset[axis])}` : [],
  );
  return [
    ...sideways,
    ...{ profile: ['From the profile'], changed: ["In place of the profile's"], added: [] }[source],
  ].join(', ');
}

function onChosen(): void {
  const file = takeChosenFiles(picker.value).at(0);
  if (file) void tools.read(file);
}

function exportAs(format: 'csv' | 'tbl'): void {
  isExporting.value = false;
  tools.exportAs(format);
}
</script>

<template>
  <section class="panel table" aria-label="Tool table">
    <div class="top">
      <div class="words">
        <h2 class="heading">Tool table</h2>
        <p class="caption one-line">{{ formatCount(tools.table.length, 'tool') }} on {{ machine.profile?.name }}</p>
      </div>
      <ActionButton :refusal="editRefusal" @press="tools.add()"><Plus />Add tool</ActionButton>
      <ActionButton :refusal="editRefusal" @press="picker?.click()"><Upload />Import</ActionButton>
      <div ref="top">
        <ActionButton
          aria-haspopup="dialog"
          :aria-expanded="isExporting"
          :refusal="tools.table.length === 0 ? 'There is no tool to export.' : undefined"
          @press="isExporting = true"
          ><Download />Export</ActionButton
        >
      </div>
      <input ref="picker" type="file" hidden @change="onChosen" />
      <SidePopover v-if="isExporting" :anchor="top" label="Export" side="bottom" @close="isExporting = false">
        <div class="formats">
          <ActionButton @press="exportAs('csv')">CSV, in {{ units.name === 'mm' ? 'mm' : 'inches' }}</ActionButton>
          <ActionButton @press="exportAs('tbl')">LinuxCNC table, in mm</ActionButton>
        </div>
      </SidePopover>
    </div>
    <div v-if="tools.table.length > 0" class="scroller">
      <table class="list">
        <thead class="caption">
          <tr>
            <th class="number">Tool</th>
            <th>Description</th>
            <th class="figure">Length, {{ units.lengthUnit }}</th>
            <th class="figure">Dia., {{ units.lengthUnit }}</th>
            <th class="action">In spindle</th>
            <th class="action last">Edit</th>
          </tr>
        </thead>
        <tbody>
          <tr
            v-for="tool in tools.table"
            :key="tool.number"
            :class="{ edited: tool.number === tools.draft?.tool.number }"
          >
            <th scope="row" class="heading">T{{ tool.number }}</th>
            <td>
              <div>{{ tool.comment }}</div>
              <div class="caption">{{ remarksOn(tool) }}</div>
            </td>
            <td class="figure">{{ units.formatLength(tool.offset[2]) }}</td>
            <td class="figure">{{ units.formatLength(tool.diameter) }}</td>
            <td class="action">
              <ActionButton
                :aria-label="`Set T${tool.number} as in the spindle`"
                :aria-pressed="tool.number === tools.inSpindle"
                :refusal="spindleRefusal"
                @press="tools.putInSpindle(tool.number)"
              >
                <Check v-if="tool.number === tools.inSpindle" /><template v-else>Set</template>
              </ActionButton>
            </td>
            <td class="action last">
              <ActionButton :aria-label="`Edit T${tool.number}`" :refusal="editRefusal" @press="tools.edit(tool)"
                ><Pencil
              /></ActionButton>
            </td>
          </tr>
        </tbody>
      </table>
    </div>
    <div v-else class="none">
      <p class="heading">The table is empty</p>
      <p>A job runs without one if you set Z zero for each tool. With lengths here, one Z zero serves them all.</p>
      <p>Add a tool, or import a LinuxCNC tool table or a CSV file.</p>
    </div>
  </section>
</template>

<style scoped src="../common/list-table.css"></style>
<style scoped>
.table {
  display: flex;
  flex-direction: column;
  overflow: hidden;
}

.top {
  display: flex;
  align-items: center;
  gap: 0.25rem;
  padding: var(--gap) var(--gap) var(--gap) 0.75rem;
}

.words {
  flex: 1;
  min-width: 0;
}

.formats {
  display: grid;
  gap: var(--gap);
}

.scroller {
  overflow-y: auto;
}

.number {
  width: 4.25rem;
}

.list .figure {
  width: 5.75rem;
  padding-left: 0;
  text-align: right;
}

.list .action {
  width: 4.25rem;
  padding-inline: 0;
  text-align: center;
}

.list .last {
  width: 3.5rem;
}

.action .button {
  padding: 0;
  vertical-align: middle;
}

.edited {
  background: var(--well);
  box-shadow: inset 0.25rem 0 var(--text);
}

.none {
  display: grid;
  gap: var(--gap);
  max-width: 26rem;
  margin: auto;
  color: var(--muted);
  text-align: center;
}
</style>
