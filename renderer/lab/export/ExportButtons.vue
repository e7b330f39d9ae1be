<script setup lang="ts">
// Saves what the tab shows.
import { Download, Image } from '@lucide/vue';
import { computed } from 'vue';
import type { Cell } from '../../../core/jobs/csv.ts';
import { tableOf } from '../../../core/methods/compare/table.ts';
import ActionButton from '../../common/ActionButton.vue';
import { download } from '../../common/download.ts';
import { usePlotStore } from '../plots/store.ts';
import { usePulseStore } from '../pulses/store.ts';
import { useLabStore } from '../store.ts';
import { useWhatIfStore } from '../what-if-store.ts';
import { describeBasis } from '../work/basis.ts';
import { fileStemOf, saveRows, saveTraces } from './files.ts';
import { pictureOf } from './picture.ts';

interface Export {
  readonly stem: string;
  readonly heading: string;
  /** Why it is out of date. */
  readonly change?: string;
  saveCsv(stem: string): void;
}

const lab = useLabStore();
const plots = usePlotStore();
const pulses = usePulseStore();
const whatIf = useWhatIfStore();

function savingRows(): Cell[][] {
  const rounded = (value: number | undefined): Cell => (value === undefined ? null : Number(value.toFixed(3)));
  return [
    ['What if', 'Factor', 'Cycle time (s)', 'Saves (s)', 'Saves (%)', 'Remark'],
    ...whatIf.rows.map(({ title, change, factors, seconds, saved, reason }) => [
      title,
      ...[change && factors[change], seconds, saved?.seconds, saved && 100 * saved.share].map(rounded),
      reason ?? null,
    ]),
  ];
}

function pulseRows(): Cell[][] {
  return [
    ['Generator', 'Radius (pulses)', 'Iterations', 'Largest error (pulses)'],
    ...pulses.generators.map(({ name, iterations, largestError }) => [name, pulses.radius, iterations, largestError]),
  ];
}

const shown = computed<Export | undefined>(() => {
  if (lab.tab === 'Pulses') {
    const heading = `Koren's pulse generators on a quarter circle, radius ${pulses.radius} pulses`;
    return { stem: `pulses-radius-${pulses.radius}`, heading, saveCsv: (stem) => saveRows(stem, pulseRows()) };
  }
  const { basis, change } = lab.tab === 'What if' ? whatIf : lab;
  if (!basis) return undefined;
  const of = (subject: string, saveCsv: Export['saveCsv']): Export => ({
    stem: fileStemOf(basis, subject),
    heading: describeBasis(basis),
    change,
    saveCsv,
  });
  if (lab.tab === 'What if') return of('what-if', (stem) => saveRows(stem, savingRows()));
  if (lab.tab === 'Table') return of('methods', (stem) => saveRows(stem, tableOf(lab.rows, basis.profile)));
  const { lead } = plots;
  return lead && of('plots', () => saveTraces(basis, lead.method, lead.traces));
});
const refusal = computed(() => (shown.value ? undefined : 'There is nothing to save yet.'));

async function savePicture(): Promise<void> {
  if (!shown.value) return;
  const { stem, heading, change } = shown.value;
  const lines = change ? [heading, `Out of date. ${change}`] : [heading];
  download(`${stem}.png`, await pictureOf(lines, [...document.querySelectorAll('[data-picture]')]));
}
</script>

<template>
  <ActionButton :refusal="refusal" @press="shown?.saveCsv(shown.stem)"><Download />Save CSV</ActionButton>
  <ActionButton :refusal="refusal" @press="savePicture"><Image />Save PNG</ActionButton>
</template>
