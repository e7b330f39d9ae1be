<script setup lang="ts">
import { computed } from 'vue';
import { AXES } from '../../core/geometry/vector.ts';
import { MAX_PATH_TOLERANCE } from '../../core/machine/limits.ts';
import type { Factors } from '../../core/methods/compare/variants.ts';
import NumberField from '../common/NumberField.vue';
import { useMachineStore } from '../machine/store.ts';
import { useUnitsStore } from '../units/store.ts';
import { formatFigure, formatSeconds } from './figures.ts';
import { useJobMethod } from './job-method.ts';
import { titleOf } from './method-words.ts';
import { problemWith, useWhatIfStore } from './what-if-store.ts';
import { describeBasis } from './work/basis.ts';

const machine = useMachineStore();
const units = useUnitsStore();
const whatIf = useWhatIfStore();
const job = useJobMethod();

const method = computed(() => {
  const { basis } = whatIf;
  return basis ? (basis.start.method?.method ?? basis.profile.method ?? 'optimal') : job.method.value;
});
const largestShare = computed(() => Math.max(...whatIf.rows.map(({ saved }) => saved?.share ?? 0)) || 1);

/** What a factor comes to on this machine. */
function meaningOf(change: keyof Factors): string {
  const profile = whatIf.basis?.profile ?? machine.profile;
  const factor = whatIf.factors[change];
  if (!profile || !factor || problemWith(factor)) return '';
  if (change === 'feed') return `Every F at ${formatFigure(100 * factor, 0)} %. Rapids and taps stay.`;
  if (change === 'tolerance') {
    const [from, to] = [1, factor].map((by) => Math.min(by * profile.pathTolerance, MAX_PATH_TOLERANCE));
    return `From ${units.formatLength(from)} to ${units.formatLength(to)} ${units.lengthUnit}, and any G64 P alike.`;
  }
  const limits = AXES.map((axis) => profile.joints[axis][change === 'jerk' ? 'maxJerk' : 'maxAcceleration']);
  const [from, to] = [1, factor].map((by) => formatFigure(units.fromMillimetres(by * Math.min(...limits))));
  return `Every axis; the lowest from ${from} to ${to} ${units.lengthUnit}/s${change === 'jerk' ? '³' : '²'}.`;
}
</script>

<template>
  <section class="panel what-if" aria-label="What if">
    <div class="rows">
      <table data-picture>
        <thead>
          <tr class="caption">
            <th scope="col" class="words">What if</th>
            <th scope="col" class="words factor">Factor</th>
            <th scope="col">Cycle time</th>
            <th scope="col">Saves</th>
            <th scope="col" colspan="2" class="words share">Share of the job</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="{ title, change, seconds, saved, reason } in whatIf.rows" :key="title">
            <th scope="row" class="words">
              <span class="heading">{{ title }}</span>
              <p v-if="change" class="caption">{{ meaningOf(change) }}</p>
            </th>
            <td class="words factor">
              <NumberField
                v-if="change"
                v-model="whatIf.factors[change]"
                :label="`${title}, factor`"
                unit="times"
                :problem="problemWith(whatIf.factors[change])"
              />
            </td>
            <td v-if="reason" colspan="4" class="words caption">It cannot be planned: {{ reason }}.</td>
            <template v-else>
              <td class="figure">{{ seconds === undefined ? '–' : `${formatSeconds(seconds)} s` }}</td>
              <td class="figure heading">{{ saved && `${formatSeconds(saved.seconds)} s` }}</td>
              <td class="figure heading percent">{{ saved && `${(100 * saved.share).toFixed(1)} %` }}</td>
              <td class="bar">
                <div v-if="saved" :style="{ width: `${(100 * Math.max(0, saved.share)) / largestShare}%` }" />
              </td>
            </template>
          </tr>
        </tbody>
      </table>
    </div>
    <p class="caption foot">
      <span v-if="whatIf.basis" class="one-line">{{ describeBasis(whatIf.basis) }}</span>
      <span>
        By {{ method === 'optimal' ? "Fairpath's own planner" : `${titleOf(method)}'s method` }}. Neither the program
        nor the profile is changed.
      </span>
    </p>
  </section>
</template>

<style scoped>
.what-if {
  display: grid;
  grid-template: minmax(0, 1fr) auto / minmax(0, 1fr);
}

.rows {
  overflow-y: auto;
}

table {
  width: 100%;
  height: 100%;
  border-spacing: 0;
}

th,
td {
  padding: 0.375rem 0.75rem;
  border-bottom: 1px solid var(--edge);
  font-weight: 400;
  text-align: right;
}

thead th {
  height: 2rem;
}

tbody > tr {
  height: 3.5rem;
}

.words {
  text-align: left;
}

.factor {
  width: 8.5rem;
}

/* The row's heading is the field's label. */
.factor :deep(.number-field > .caption:first-child) {
  display: none;
}

.figure {
  width: 7rem;
  font-size: 1.125rem;
  white-space: nowrap;
}

td.heading {
  font-weight: 600;
}

.percent {
  width: 5.5rem;
}

.share {
  padding-left: 1.25rem;
}

.bar {
  width: 7.5rem;
  padding-left: 0;
}

.bar div {
  height: 0.75rem;
  background: var(--muted);
}

.foot {
  display: flex;
  justify-content: space-between;
  gap: 1rem;
  padding: 0.375rem 0.75rem;
  white-space: nowrap;
}
</style>
