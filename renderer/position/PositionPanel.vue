<script setup lang="ts">
import { ChevronDown, TriangleAlert, Undo2 } from '@lucide/vue';
import { computed, ref, useTemplateRef, watch } from 'vue';
import type { WorkSystem } from '../../core/gcode/start.ts';
import { POSE_AXIS_NAMES, ROTARY, type PoseAxis } from '../../core/geometry/pose.ts';
import ActionButton from '../common/ActionButton.vue';
import KeypadForm from '../common/KeypadForm.vue';
import SidePopover from '../common/SidePopover.vue';
import { formatAngle } from '../common/format.ts';
import { parsePosition } from '../common/number-entry.ts';
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from '../machine/store.ts';
import { useUnitsStore } from '../units/store.ts';
import WorkSystemChooser from './WorkSystemChooser.vue';
import { usePositionStore } from './store.ts';

/** A longer figure, as after many turns of A, is set smaller. */
const FULL_SIZE_CHARACTERS = 8;

const connection = useConnectionStore();
const machine = useMachineStore();
const position = usePositionStore();
const units = useUnitsStore();

const panel = useTemplateRef('panel');
const typedAxis = ref<PoseAxis>();
const choosingSystem = ref(false);
const setRefusal = computed(() => machine.refusal('setWorkPosition'));
const chooseRefusal = computed(() => machine.refusal('selectWorkSystem'));

watch([setRefusal, () => units.name], () => (typedAxis.value = undefined));
watch(chooseRefusal, () => (choosingSystem.value = false));

/** From the units shown. */
function positionOf(axis: PoseAxis, typed: number): number {
  return axis === ROTARY ? typed : units.toMillimetres(typed);
}

function describeTyped(axis: PoseAxis, typed: number): string {
  const figure = units.formatAxis(axis, positionOf(axis, typed));
  return `${POSE_AXIS_NAMES[axis]} will read ${figure} ${axis === ROTARY ? 'degrees' : units.lengthUnit}.`;
}

function setTyped(axis: PoseAxis, typed: number): void {
  typedAxis.value = undefined;
  void position.setWorkPosition([axis], positionOf(axis, typed));
}

function choose(workSystem: WorkSystem): void {
  choosingSystem.value = false;
  void connection.send({ type: 'selectWorkSystem', workSystem });
}
</script>

<template>
  <section ref="panel" class="panel position" :class="{ rotary: machine.hasRotary }" aria-label="Position">
    <ActionButton class="system" aria-haspopup="dialog" :refusal="chooseRefusal" @press="choosingSystem = true">
      <span class="caption meaning">
        <span v-if="position.rotation === 0">Work position, {{ units.name }}</span>
        <span v-else class="toned" data-tone="caution"
          >Rotated {{ formatAngle(position.rotation) }}, {{ units.name }}</span
        >
        <span v-if="position.toolLength !== 0" data-testid="tool-length"
          >Tool length {{ units.formatLength(position.toolLength) }}</span
        >
      </span>
      <b>{{ position.workSystem }}</b>
      <ChevronDown />
    </ActionButton>
    <ActionButton
      class="zero"
      aria-label="Undo the last offset change"
      single-tap
      :refusal="machine.refusal('undoOffsetChange')"
      @press="position.undo"
    >
      <Undo2 />Undo
    </ActionButton>
    <ActionButton class="zero" :refusal="setRefusal" @press="position.setWorkPosition(machine.axes, 0)"
      >Zero all</ActionButton
    >

    <template v-for="axis in machine.axes" :key="axis">
      <ActionButton class="work" aria-haspopup="dialog" :refusal="setRefusal" @press="typedAxis = axis">
        <span class="name" data-tone="caution">
          {{ POSE_AXIS_NAMES[axis] }}{{ axis === ROTARY ? '°' : '' }}
          <TriangleAlert v-if="axis === ROTARY && position.rotaryInDoubt" class="toned" aria-label="Check the zero" />
        </span>
        <span
          :class="{
            stale: !connection.live,
            unknown: !position.known,
            long: position.workFigures[axis].length > FULL_SIZE_CHARACTERS,
          }"
          :data-testid="`work-${POSE_AXIS_NAMES[axis]}`"
        >
          {{ position.workFigures[axis] }}
        </span>
      </ActionButton>
      <span class="machine" :class="{ stale: !connection.live }">
        <small>Machine</small>
        <span
          :class="{ long: position.machineFigures[axis].length > FULL_SIZE_CHARACTERS }"
          :data-testid="`machine-${POSE_AXIS_NAMES[axis]}`"
        >
          {{ position.known ? position.machineFigures[axis] : 'unknown' }}
        </span>
      </span>
      <ActionButton class="zero" :refusal="setRefusal" @press="position.setWorkPosition([axis], 0)">
        Zero {{ POSE_AXIS_NAMES[axis] }}
      </ActionButton>
    </template>

    <SidePopover
      v-if="typedAxis !== undefined"
      :key="typedAxis"
      :anchor="panel"
      label="Type a position"
      @close="typedAxis = undefined"
    >
      <KeypadForm
        :label="`${typedAxis === ROTARY ? 'The part' : 'The tool'} is now at ${POSE_AXIS_NAMES[typedAxis]}`"
        :action="`Set ${POSE_AXIS_NAMES[typedAxis]}`"
        :parse="parsePosition"
        :describe="describeTyped.bind(undefined, typedAxis)"
        note="This shifts the work offset. Nothing moves."
        @set="setTyped(typedAxis, $event)"
        @cancel="typedAxis = undefined"
      />
    </SidePopover>
    <SidePopover
      v-if="choosingSystem && machine.status"
      :anchor="panel"
      label="Work offset"
      @close="choosingSystem = false"
    >
      <WorkSystemChooser
        :offsets="machine.status.offsets"
        :rotations="machine.status.rotations"
        :axes="machine.axes"
        :active="machine.status.workSystem"
        @choose="choose"
      />
    </SidePopover>
  </section>
</template>

<style scoped>
.position {
  display: grid;
  grid-template-columns: minmax(0, 1fr) 4.75rem 4.25rem;
  align-items: center;
  gap: 0.25rem 0.375rem;
  padding: var(--gap);
}

.system {
  gap: 0.125rem;
  padding: 0 0.25rem 0 0.625rem;
}

.meaning {
  display: grid;
  margin-right: auto;
  text-align: left;
}

.system b {
  color: var(--text);
}

/* The figures keep their full contrast while they cannot be changed: that is when they are watched most. */
.position .button.work {
  justify-content: space-between;
  height: 3rem;
  padding: 0 0.625rem;
  border-color: var(--edge);
  background: var(--well);
  color: var(--text);
  font-size: 2.125rem;
  font-weight: 600;
}

.position.rotary .button.work {
  height: var(--target);
}

.work .long {
  font-size: 0.7em;
}

.machine .long {
  font-size: 0.75rem;
}

.name {
  display: flex;
  align-items: center;
  gap: 0.125rem;
  color: var(--muted);
  font-size: 1.375rem;
}

.unknown {
  color: var(--faint);
}

.machine small {
  color: var(--faint);
  font-size: 0.6875rem;
}

.machine {
  display: grid;
  padding-right: 0.25rem;
  color: var(--muted);
  text-align: right;
}

.zero {
  gap: 0.25rem;
  align-self: stretch;
  padding: 0;
  font-size: 0.875rem;
}
</style>
