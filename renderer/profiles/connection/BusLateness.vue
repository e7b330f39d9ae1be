<script setup lang="ts">
import { computed } from 'vue';
import type { BusTiming } from '../../../core/control/bus-status.ts';
import ReadOut from '../../common/ReadOut.vue';
import { formatShortTime } from './bus-words.ts';
import { barsOf, formatTally, placeOf, ticksOf } from './lateness-chart.ts';

const props = defineProps<{ timing: BusTiming; period: number }>();

const bins = computed(() => props.timing.lateness.length);
const bars = computed(() => barsOf(props.timing.lateness, props.period));
const summary = computed(() =>
  bars.value
    .filter(({ height }) => height > 0)
    .map(({ words }) => words)
    .join('; '),
);
const percent = (share: number): string => `${100 * share}%`;
</script>

<template>
  <div class="lateness">
    <div class="figures">
      <ReadOut label="Worst case">
        <span class="toned" :data-tone="timing.worstLateness >= period ? 'caution' : undefined">
          {{ formatShortTime(timing.worstLateness) }}
        </span>
      </ReadOut>
      <ReadOut label="Period">{{ formatShortTime(period) }}</ReadOut>
      <ReadOut label="Missed cycles">
        <span class="toned" :data-tone="timing.missedCycles > 0 ? 'caution' : undefined">{{
          timing.missedCycles
        }}</span>
      </ReadOut>
      <ReadOut label="Cycles">{{ formatTally(timing.cycles) }}</ReadOut>
    </div>
    <div class="chart caption" role="img" :aria-label="`Cycles by lateness. ${summary}`">
      <div class="bars">
        <div v-for="({ height, isOverdue, words }, bin) in bars" :key="bin" class="bin" :title="words">
          <div
            v-if="height > 0"
            class="bar"
            :data-tone="isOverdue ? 'caution' : 'neutral'"
            :style="{ height: percent(height) }"
          >
            <span>{{ formatTally(timing.lateness[bin]) }}</span>
          </div>
        </div>
      </div>
      <div class="period" :style="{ left: percent(placeOf(period, bins)) }"><span>Period</span></div>
      <div class="ticks">
        <span v-for="{ place, label } in ticksOf(bins)" :key="label" :style="{ left: percent(place) }">{{
          label
        }}</span>
      </div>
    </div>
  </div>
</template>

<style scoped>
.lateness {
  display: grid;
  grid-template-columns: 10.5rem minmax(0, 1fr);
  gap: 0.75rem;
}

.figures {
  display: grid;
  grid-template-columns: 6rem minmax(0, 1fr);
  align-content: center;
  gap: 0.5rem 0.25rem;
}

.chart {
  position: relative;
}

.bars {
  display: flex;
  height: 5.75rem;
  padding-top: 1.75rem;
  border-bottom: 1px solid var(--faint);
}

.bin {
  display: flex;
  flex: 1;
  align-items: end;
  padding: 0 1px;
}

.bar {
  position: relative;
  flex: 1;
  min-height: 2px;
  background: var(--fill);
}

.bar span {
  position: absolute;
  bottom: 100%;
  left: 50%;
  translate: -50%;
  font-size: 0.625rem;
}

.period {
  position: absolute;
  top: 0;
  bottom: 1.25rem;
  padding-left: 0.25rem;
  border-left: 1px dashed var(--text);
  color: var(--text);
  line-height: 1;
  pointer-events: none;
}

.ticks {
  position: relative;
  height: 1.25rem;
}

.ticks span {
  position: absolute;
  top: 0.25rem;
  translate: -50%;
  white-space: nowrap;
}

.ticks span::before {
  position: absolute;
  top: -0.25rem;
  left: 50%;
  height: 0.25rem;
  border-left: 1px solid var(--faint);
  content: '';
}
</style>
