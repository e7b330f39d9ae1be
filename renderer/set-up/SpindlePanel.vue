<script setup lang="ts">
import { CloudDrizzle, Droplets, RotateCcw, RotateCw } from '@lucide/vue';
import { computed } from 'vue';
import { refusalOfAbility } from '../../core/control/abilities.ts';
import { MAX_RPM } from '../../core/gcode/limits.ts';
import ActionButton from '../common/ActionButton.vue';
import ConfirmButton from '../common/ConfirmButton.vue';
import NumberField from '../common/NumberField.vue';
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from '../machine/store.ts';
import { useSetUpStore } from './store.ts';

const DIRECTIONS = [
  { direction: 'clockwise', name: 'CW, M3', icon: RotateCw },
  { direction: 'anticlockwise', name: 'CCW, M4', icon: RotateCcw },
] as const;
const COOLANTS = [
  { kind: 'flood', name: 'Flood', icon: Droplets },
  { kind: 'mist', name: 'Mist', icon: CloudDrizzle },
] as const;

const connection = useConnectionStore();
const machine = useMachineStore();
const setUp = useSetUpStore();

const isOn = computed(() => (machine.status?.spindle.direction ?? 'off') !== 'off');
const coolant = computed(() => machine.status?.coolant ?? { mist: false, flood: false });
const range = computed(() => {
  const { minRpm = 0, maxRpm = MAX_RPM } = machine.profile?.spindle ?? {};
  return { min: Math.max(1, minRpm), max: maxRpm };
});
const speedRefusal = computed(() => {
  const { min, max } = range.value;
  return setUp.rpm !== undefined && setUp.rpm >= min && setUp.rpm <= max
    ? undefined
    : `Type a speed of ${min} to ${max} rpm.`;
});
const effect = computed(() => {
  const percent = machine.status?.spindlePercent ?? 100;
  const override = percent === 100 ? '' : `, changed by the override of ${percent} %`;
  return `The spindle turns ${setUp.direction} at ${setUp.rpm} rpm${override}. Keep clear of the tool.`;
});

function refusalToSwitch(kind: 'flood' | 'mist'): string | undefined {
  const wanted = { type: 'setCoolant', mist: false, flood: false, [kind]: true } as const;
  return machine.refusal('setCoolant') ?? (machine.status && refusalOfAbility(wanted, machine.status.abilities));
}

function start(): void {
  if (setUp.rpm !== undefined) void connection.send({ type: 'setSpindle', direction: setUp.direction, rpm: setUp.rpm });
}
</script>

<template>
  <section class="panel spindle" :aria-label="machine.profile?.laser ? 'Coolant' : 'Spindle and coolant'">
    <template v-if="!machine.profile?.laser">
      <NumberField
        v-model="setUp.rpm"
        class="wide speed"
        label="Spindle speed"
        unit="rpm"
        :placeholder="machine.profile?.spindle ? `${range.min} to ${range.max}` : ''"
        :problem="setUp.rpm === undefined ? undefined : speedRefusal"
      />
      <ActionButton
        v-for="{ direction, name, icon } in DIRECTIONS"
        :key="direction"
        :aria-pressed="direction === setUp.direction"
        @press="setUp.direction = direction"
      >
        <component :is="icon" />{{ name }}
      </ActionButton>
      <ConfirmButton
        :label="isOn ? 'Change speed' : 'Start spindle'"
        :effect="effect"
        :action="isOn ? 'Change' : 'Start'"
        :refusal="machine.refusal('setSpindle') ?? speedRefusal"
        @confirm="start"
      />
      <ActionButton :refusal="machine.refusal('stopSpindle')" @press="connection.send({ type: 'stopSpindle' })">
        Stop spindle
      </ActionButton>
    </template>
    <h2 class="heading wide">Coolant</h2>
    <ActionButton
      v-for="{ kind, name, icon } in COOLANTS"
      :key="kind"
      :aria-pressed="coolant[kind]"
      :refusal="refusalToSwitch(kind)"
      @press="connection.send({ type: 'setCoolant', ...coolant, [kind]: !coolant[kind] })"
    >
      <component :is="icon" />{{ name }}<b aria-hidden="true">{{ coolant[kind] ? 'On' : 'Off' }}</b>
    </ActionButton>
  </section>
</template>

<style scoped>
.spindle {
  display: grid;
  grid-template-columns: repeat(2, minmax(0, 1fr));
  gap: 0.25rem;
  padding: var(--gap);
}

.wide {
  grid-column: span 2;
}

h2,
.speed > :deep(:first-child) {
  padding: 0.125rem 0.25rem 0.375rem;
  color: var(--text);
  font-size: inherit;
  font-weight: 600;
}

h2:not(:first-child) {
  padding: 0.5rem 0.25rem 0.125rem;
}
</style>
