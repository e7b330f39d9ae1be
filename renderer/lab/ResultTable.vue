<script setup lang="ts">
import { computed } from 'vue';
import { AXES } from '../../core/geometry/vector.ts';
import type { Figures } from '../../core/methods/compare/compare.ts';
import ActionButton from '../common/ActionButton.vue';
import { useUnitsStore } from '../units/store.ts';
import { FINE_UNITS, formatFigure, formatSeconds, formatUse, isOverLimit, obstacleTo } from './figures.ts';
import { titleOf } from './method-words.ts';
import { useLabStore } from './store.ts';
import { describeBasis } from './work/basis.ts';
import { useWorkStore } from './work/store.ts';

const RATES = { velocity: 'Velocity', acceleration: 'Acceleration', jerk: 'Jerk' } as const;
const RATE_NAMES = Object.keys(RATES) as (keyof typeof RATES)[];
const OTHER_FIGURES = 5;

const lab = useLabStore();
const units = useUnitsStore();
const work = useWorkStore();

const joints = computed(() => lab.basis?.profile.joints ?? []);
const figureCount = computed(() => OTHER_FIGURES + RATE_NAMES.length * joints.value.length);
const fine = computed(() => FINE_UNITS[units.name]);

function usesOf(row: Figures): { share: number; isFirst: boolean }[] {
  return RATE_NAMES.flatMap((rate) => row.joints.map((use, joint) => ({ share: use[rate], isFirst: joint === 0 })));
}
</script>

<template>
  <section class="panel results" :class="{ crowded: joints.length > AXES.length }" aria-label="Comparison">
    <template v-if="lab.basis">
      <div class="rows" tabindex="0" role="group" aria-label="Results">
        <table data-picture>
          <thead>
            <tr class="caption">
              <th rowspan="2" scope="col" class="name">Method</th>
              <th rowspan="2" scope="col">Cycle<br />time, s</th>
              <th rowspan="2" scope="col">Slowed to this<br />machine, s</th>
              <th
                v-for="(title, rate) in RATES"
                :key="rate"
                :colspan="joints.length"
                scope="colgroup"
                class="rate first"
              >
                {{ title }}, %
              </th>
              <th rowspan="2" scope="col" class="first">Path<br />error, {{ fine.unit }}</th>
              <th rowspan="2" scope="col">Feed fluc-<br />tuation, %</th>
              <th rowspan="2" scope="col">Computing<br />time, s</th>
            </tr>
            <tr class="caption">
              <template v-for="rate in RATE_NAMES" :key="rate">
                <th
                  v-for="({ name }, joint) in joints"
                  :key="name"
                  scope="col"
                  class="use"
                  :class="{ first: joint === 0 }"
                >
                  {{ name }}
                </th>
              </template>
            </tr>
          </thead>
          <tbody v-for="row in lab.rows" :key="row.method" @click="lab.selected = row.method">
            <tr>
              <th scope="row" class="name" :rowspan="'refusal' in row && row.refusal ? 2 : 1">
                <ActionButton :aria-pressed="row === lab.selectedRow">{{ titleOf(row.method) }}</ActionButton>
              </th>
              <td v-if="'reason' in row" :colspan="figureCount" class="remark">{{ obstacleTo(row) }}</td>
              <template v-else>
                <td>{{ formatSeconds(row.cycleTime) }}</td>
                <td>
                  <b class="time">{{
                    row.slowedCycleTime === undefined ? 'Refused' : formatSeconds(row.slowedCycleTime)
                  }}</b>
                  <span v-if="row.slowedBy" class="limit">by {{ row.slowedBy }}</span>
                </td>
                <td v-for="({ share, isFirst }, i) in usesOf(row)" :key="i" class="use" :class="{ first: isFirst }">
                  <b v-if="isOverLimit(share)" class="toned" data-tone="danger">
                    <span class="over" role="img" aria-label="Over the limit:">▲</span>{{ formatUse(share) }}
                  </b>
                  <template v-else>{{ formatUse(share) }}</template>
                </td>
                <td class="first">{{ formatFigure(row.pathError * fine.perMillimetre, 2) }}</td>
                <td>{{ formatFigure(100 * row.feedFluctuation, 3) }}</td>
                <td>{{ formatFigure(row.computingTime, 2) }}</td>
              </template>
            </tr>
            <tr v-if="'refusal' in row && row.refusal">
              <td :colspan="figureCount" class="remark">{{ obstacleTo(row) }}</td>
            </tr>
          </tbody>
          <tbody v-for="method in lab.unanswered" :key="method">
            <tr>
              <th scope="row" class="name waiting">{{ titleOf(method) }}</th>
              <td :colspan="figureCount" class="remark">Not computed{{ work.isComputing ? ' yet' : '' }}.</td>
            </tr>
          </tbody>
        </table>
      </div>
      <p class="caption foot">
        <span class="one-line">{{ describeBasis(lab.basis) }}</span>
        <span>
          Peaks are shares of each axis's limit, before slowing.
          <b class="toned" data-tone="danger">▲</b> is over it.
        </span>
      </p>
    </template>
    <p v-else class="none">Press Compare, and each method's figures show here.</p>
  </section>
</template>

<style scoped>
.results {
  display: grid;
  grid-template: minmax(0, 1fr) auto / minmax(0, 1fr);
  overflow: hidden;
}

.rows {
  overflow: auto;
  outline-offset: -2px;
}

table {
  width: 100%;
  border-spacing: 0;
  font-size: 0.875rem;
}

thead {
  position: sticky;
  top: 0;
  background: var(--panel);
}

th,
td {
  padding: 0.125rem 0.375rem;
  font-weight: 400;
  text-align: right;
  white-space: nowrap;
}

thead th {
  padding-block: 0.1875rem;
}

tr:last-child > *,
[rowspan] {
  border-bottom: 1px solid var(--edge);
}

.name {
  width: 5.5rem;
  padding: 0.125rem 0.25rem;
  text-align: center;
}

.name .button {
  width: 100%;
  padding: 0 0.375rem;
}

.waiting {
  height: var(--target);
  color: var(--muted);
}

.rate {
  text-align: center;
}

.first {
  border-left: 1px solid var(--edge);
}

.use {
  min-width: 2.25rem;
  padding-inline: 0.125rem 0.3125rem;
  font-size: 0.8125rem;
}

.crowded .use {
  min-width: 1.5rem;
}

.over {
  display: block;
  font-size: 0.6875rem;
  line-height: 1;
}

.time {
  font-size: 1rem;
}

.limit {
  display: block;
  color: var(--muted);
  font-size: 0.75rem;
}

.remark {
  color: var(--muted);
  text-align: left;
  white-space: normal;
}

.foot {
  display: flex;
  justify-content: space-between;
  gap: 1rem;
  padding: 0.375rem 0.75rem;
  border-top: 1px solid var(--edge);
  white-space: nowrap;
}

.none {
  place-self: center;
  color: var(--muted);
}
</style>
