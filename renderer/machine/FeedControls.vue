<script setup lang="ts">
import { computed } from 'vue';
import { ALL_ABILITIES, refusalOfAbility } from '../../core/control/abilities.ts';
import { MAX_FEED_PERCENT, SPINDLE_PERCENTS } from '../../core/control/command-limits.ts';
import ActionButton from '../common/ActionButton.vue';
import { useConnectionStore } from '../connection/store.ts';
import OverrideControl from './OverrideControl.vue';
import { useMachineStore } from './store.ts';

function percents(from: number, to: number, step: number): number[] {
  return Array.from({ length: (to - from) / step + 1 }, (_, index) => from + step * index);
}

const FEED_STEPS = percents(0, MAX_FEED_PERCENT, 10);
const FEED_CHOICES = [0, 10, 25, 50, 75, 100, 125, 150, MAX_FEED_PERCENT];
/** Finer at the slow end, where a new program is proved. */
const RAPID_STEPS = [0, 5, 10, 25, 50, 100];
const SPINDLE_STEPS = percents(SPINDLE_PERCENTS.min, SPINDLE_PERCENTS.max, 5);
const SPINDLE_CHOICES = [SPINDLE_PERCENTS.min, 70, 80, 90, 100, 110, 120, 130, SPINDLE_PERCENTS.max];

const SWITCHES = [
  { label: 'Single block', field: 'singleBlock', type: 'setSingleBlock', help: 'Stops after each line that moves.' },
  { label: 'Optional stop', field: 'optionalStop', type: 'setOptionalStop', help: 'Stops at M1.' },
] as const;

const connection = useConnectionStore();
const machine = useMachineStore();
const abilities = computed(() => machine.status?.abilities ?? ALL_ABILITIES);

function offered(type: 'setFeedOverride' | 'setRapidOverride', all: readonly number[]): number[] {
  return all.filter((percent) => refusalOfAbility({ type, percent }, abilities.value) === undefined);
}
</script>

<template>
  <section class="panel feed" aria-label="Overrides and stops">
    <OverrideControl
      name="Feed"
      :percent="machine.status?.feedPercent ?? 100"
      :steps="offered('setFeedOverride', FEED_STEPS)"
      :choices="offered('setFeedOverride', FEED_CHOICES)"
    />
    <OverrideControl
      name="Rapid"
      :percent="machine.status?.rapidPercent ?? 100"
      :steps="offered('setRapidOverride', RAPID_STEPS)"
      :choices="offered('setRapidOverride', RAPID_STEPS)"
    />
    <OverrideControl
      v-if="!machine.profile?.laser"
      name="Spindle"
      :percent="machine.status?.spindlePercent ?? 100"
      :steps="SPINDLE_STEPS"
      :choices="SPINDLE_CHOICES"
    />
    <div class="switches">
      <ActionButton
        v-for="{ label, field, type, help } in SWITCHES"
        :key="field"
        :aria-pressed="machine.status?.[field] === true"
        :title="machine.refusal(type) ?? help"
        :refusal="machine.refusal(type)"
        @press="connection.send({ type, enabled: !machine.status?.[field] })"
      >
        {{ label }}<b aria-hidden="true">{{ machine.status?.[field] ? 'On' : 'Off' }}</b>
      </ActionButton>
    </div>
  </section>
</template>

<style scoped>
.feed {
  display: flex;
  flex: none;
  align-items: center;
  gap: 0.75rem;
  padding: 0 0.625rem;
}

.switches {
  display: flex;
  gap: 0.25rem;
}

.switches .button {
  flex-direction: column;
  gap: 0.125rem;
  width: 3.75rem;
  height: 4rem;
  padding: 0;
  font-size: 0.8125rem;
  font-weight: 400;
  line-height: 1.1;
  white-space: normal;
  word-spacing: 2rem;
}

b {
  font-size: 0.9375rem;
}
</style>
