<script setup lang="ts">
import { CircleX, TriangleExclamationPoint } from '@lucide/vue';
import { computed } from 'vue';
import type { Finding } from '../../core/gcode/program.ts';
import { formatCount } from '../common/format.ts';

const MAX_LISTED = 100;

const emit = defineEmits<{ show: [line: number] }>();
const { findings } = defineProps<{ findings: readonly Finding[] }>();

const faults = computed(() => findings.filter((finding) => finding.severity === 'fault'));
const warnings = computed(() => findings.filter((finding) => finding.severity === 'warning'));
const listed = computed(() => [...faults.value, ...warnings.value].slice(0, MAX_LISTED));
const summary = computed(() =>
  [faults.value, warnings.value]
    .filter((some) => some.length > 0)
    .map((some) => formatCount(some.length, some[0].severity))
    .join(', '),
);
</script>

<template>
  <section v-if="listed.length > 0" class="findings" aria-label="Findings" data-takes-keys>
    <h2 class="heading">
      {{ summary }}<span v-if="findings.length > MAX_LISTED">; the first {{ MAX_LISTED }} are listed</span>
    </h2>
    <ul>
      <li v-for="({ severity, line, message }, index) in listed" :key="index">
        <button type="button" :data-tone="severity === 'fault' ? 'danger' : 'caution'" @click="emit('show', line)">
          <component :is="severity === 'fault' ? CircleX : TriangleExclamationPoint" class="toned" />
          <span>
            <b class="toned">Line {{ line }}, {{ severity }}:</b> {{ message }}
          </span>
        </button>
      </li>
    </ul>
  </section>
</template>

<style scoped>
.findings {
  display: flex;
  flex-direction: column;
  min-height: 0;
  max-height: 45%;
  border-top: 1px solid var(--edge);
}

h2 {
  padding: 0.5rem 0.75rem 0.25rem;
}

ul {
  overflow-y: auto;
  scrollbar-width: thin;
}

button {
  display: flex;
  gap: 0.5rem;
  width: 100%;
  min-height: var(--target);
  padding: 0.375rem 0.75rem;
  border: 0;
  outline-offset: -2px;
  background: none;
  font-size: 0.875rem;
  text-align: left;
  overflow-wrap: anywhere;
  cursor: pointer;
}

button:hover {
  background: var(--control);
}
</style>
