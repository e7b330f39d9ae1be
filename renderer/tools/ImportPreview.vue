<script setup lang="ts">
import { CircleX, TriangleAlert } from '@lucide/vue';
import { computed, ref } from 'vue';
import { isRefused } from '../../core/gcode/program.ts';
import type { Tool } from '../../core/gcode/start.ts';
import { planImport } from '../../core/tools/import.ts';
import type { LengthUnits, ToolFile } from '../../core/tools/tool-file.ts';
import { useMessageStore } from '../app/message-store.ts';
import ActionButton from '../common/ActionButton.vue';
import ChoiceField from '../common/ChoiceField.vue';
import { formatCount } from '../common/format.ts';
import { useMachineStore } from '../machine/store.ts';
import { useUnitsStore } from '../units/store.ts';
import { useToolsStore } from './store.ts';

const UNIT_NAMES = { mm: 'mm', inch: 'inches' };
const FIGURES: Readonly<Record<string, (tool: Tool) => number>> = {
  Length: (tool) => tool.offset[2],
  Diameter: (tool) => tool.diameter,
  'X offset': (tool) => tool.offset[0],
  'Y offset': (tool) => tool.offset[1],
};

const props = defineProps<{ name: string; file: ToolFile }>();
const emit = defineEmits<{ close: [] }>();
const machine = useMachineStore();
const messages = useMessageStore();
const tools = useToolsStore();
const units = useUnitsStore();

const assumed = ref<LengthUnits>(units.name);
const plan = computed(() => planImport(props.file, assumed.value, tools.table));
const hasFault = computed(() => isRefused(plan.value.findings));
const summary = computed(() => {
  if (hasFault.value) return 'Nothing can be imported until the file is corrected.';
  const { updates, unchanged } = plan.value;
  const added = updates.filter(({ before }) => !before).length;
  return `${added} new, ${updates.length - added} changed, ${unchanged} the same. Tools that the file does not list stay as they are.`;
});
const refusal = computed(() => {
  if (hasFault.value) return summary.value;
  return plan.value.updates.length === 0 ? 'The table has all of these already.' : machine.refusal('setTools');
});

async function accept(): Promise<void> {
  const { updates } = plan.value;
  if (!(await tools.save(updates.map(({ after }) => after)))) return;
  messages.show('note', `Imported ${formatCount(updates.length, 'tool')}.`);
  emit('close');
}
</script>

<template>
  <section class="panel preview" aria-label="Import">
    <div class="top">
      <div class="words">
        <h2 class="heading">Import {{ name }}</h2>
        <p>{{ summary }}</p>
      </div>
      <p v-if="file.units" class="caption">The file is in {{ UNIT_NAMES[file.units] }}.</p>
      <ChoiceField v-else-if="!hasFault" v-model="assumed" label="The file's figures are in" :names="UNIT_NAMES" />
    </div>
    <div class="scroller" tabindex="0">
      <ul>
        <li
          v-for="({ severity, line, message }, index) in plan.findings"
          :key="index"
          :data-tone="severity === 'fault' ? 'danger' : 'caution'"
        >
          <component :is="severity === 'fault' ? CircleX : TriangleAlert" class="toned" />Line {{ line }}:
          {{ message }}.
        </li>
      </ul>
      <table v-if="plan.updates.length > 0" class="list">
        <thead class="caption">
          <tr>
            <th class="number">Tool</th>
            <th>Description</th>
            <th v-for="(_, label) in FIGURES" :key="label" class="figure">{{ label }}, {{ units.lengthUnit }}</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="{ before, after } in plan.updates" :key="after.number">
            <td>
              <div class="heading">T{{ after.number }}</div>
              <div class="caption">{{ before ? 'Changed' : 'New' }}</div>
            </td>
            <td>
              <div>{{ after.comment }}</div>
              <div v-if="before && before.comment !== after.comment" class="caption">
                was {{ before.comment || 'blank' }}
              </div>
            </td>
            <td v-for="(figureOf, label) in FIGURES" :key="label" class="figure">
              <div>{{ units.formatLength(figureOf(after)) }}</div>
              <div v-if="before && figureOf(before) !== figureOf(after)" class="caption">
                was {{ units.formatLength(figureOf(before)) }}
              </div>
            </td>
          </tr>
        </tbody>
      </table>
    </div>
    <div class="buttons">
      <ActionButton @press="emit('close')">Cancel</ActionButton>
      <ActionButton class="primary" :refusal="refusal" @press="accept"
        >Import {{ formatCount(plan.updates.length, 'tool') }}</ActionButton
      >
    </div>
  </section>
</template>

<style scoped src="../common/list-table.css"></style>
<style scoped>
.preview {
  display: grid;
  grid-template: auto minmax(0, 1fr) auto / minmax(0, 1fr);
}

.top,
.buttons {
  display: flex;
  align-items: center;
  gap: var(--gap);
  padding: 0.75rem;
}

.words {
  flex: 1;
  overflow-wrap: anywhere;
}

.scroller {
  overflow-y: auto;
}

li {
  display: flex;
  gap: var(--gap);
  padding: 0.375rem 0.75rem;
  overflow-wrap: anywhere;
}

.number {
  width: 6rem;
}

.list .figure {
  width: 8rem;
  text-align: right;
}

.buttons {
  border-top: 1px solid var(--edge);
}
</style>
