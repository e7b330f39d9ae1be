<script setup lang="ts">
import { ArrowDownToDot, ArrowUpToLine, House, Locate, SquareDashed, SquareParking, Wrench } from '@lucide/vue';
import { computed } from 'vue';
import type { Place } from '../../core/control/commands.ts';
import { AXES } from '../../core/geometry/vector.ts';
import { safeHeightOf } from '../../core/machine/safe-height.ts';
import { parkedTool } from '../../core/machine/slides.ts';
import ConfirmButton from '../common/ConfirmButton.vue';
import { useConnectionStore } from '../connection/store.ts';
import HomeHereButton from '../machine/HomeHereButton.vue';
import { useMachineStore } from '../machine/store.ts';
import { usePositionStore } from '../position/store.ts';
import { useUnitsStore } from '../units/store.ts';

const PLACES = [
  { place: 'safeHeight', label: 'Go to safe height', icon: ArrowUpToLine },
  { place: 'workZeroXY', label: 'Go to X0 Y0', icon: Locate },
  { place: 'workZero', label: 'Go to work zero', icon: ArrowDownToDot },
  { place: 'park', label: 'Go to park', icon: SquareParking },
  { place: 'toolChange', label: 'Go to tool change', icon: Wrench },
] as const;

const connection = useConnectionStore();
const machine = useMachineStore();
const position = usePositionStore();
const units = useUnitsStore();

const effects = computed((): Partial<Record<Place, string>> => {
  const { profile } = machine;
  if (!profile) return {};
  const rise = `The tool rises to at least machine Z${units.formatLength(safeHeightOf(profile))}`;
  const change = profile.toolChangePosition;
  return {
    safeHeight: `${rise}. X and Y stay as they are.`,
    workZeroXY: `${rise}, then crosses to X0 Y0 of ${position.workSystem}, and stays up.`,
    workZero: `${rise}, crosses to X0 Y0 of ${position.workSystem}, then comes down to Z0, where it may touch the work.`,
    park: `${rise}, then crosses to machine ${position.describe(parkedTool(profile, 0), [0, 1])}, and stays up.`,
    toolChange:
      change && `${rise}, then goes to machine ${position.describe([change.x, change.y, change.z, 0], AXES)}.`,
  };
});

function refusalOf(place: Place): string | undefined {
  const missing = 'This machine has no tool-change position. Give it one on the Machine page.';
  return machine.refusal('goTo') ?? (effects.value[place] ? undefined : missing);
}
</script>

<template>
  <section class="panel moves" aria-label="Move">
    <h2 class="heading">Move <span class="caption">Each asks before it moves</span></h2>
    <ConfirmButton
      v-for="{ place, label, icon } in PLACES"
      :key="place"
      :label="label"
      :effect="effects[place] ?? ''"
      action="Move"
      :refusal="refusalOf(place)"
      @confirm="connection.send({ type: 'goTo', place })"
    >
      <component :is="icon" />{{ label }}
    </ConfirmButton>
    <ConfirmButton
      label="Trace outline"
      effect="The tool goes round the open program's cuts, at its present height or just above them, and comes back. Jog up first to clear any clamps."
      action="Move"
      :refusal="machine.refusal('traceOutline')"
      @confirm="connection.send({ type: 'traceOutline' })"
    >
      <SquareDashed />Trace outline
    </ConfirmButton>
    <HomeHereButton v-if="machine.profile?.homeSwitches === false" class="home" />
    <ConfirmButton
      v-else
      class="home"
      label="Home"
      :effect="`Each axis goes to its switch, and then to the park position, ${position.parkPosition}. The work offsets stay.`"
      action="Move"
      :refusal="machine.refusal('home')"
      @confirm="connection.send({ type: 'home' })"
    >
      <House />Home
    </ConfirmButton>
  </section>
</template>

<style scoped>
.moves {
  display: grid;
  grid-template: auto repeat(4, minmax(0, 1fr)) / repeat(2, minmax(0, 1fr));
  gap: 0.25rem;
  padding: var(--gap);
}

h2 {
  display: flex;
  grid-column: span 2;
  align-items: baseline;
  justify-content: space-between;
  padding: 0.125rem 0.25rem 0.25rem;
}

h2 .caption {
  font-weight: 400;
}

.moves :deep(.button) {
  flex-direction: column;
  gap: 0.25rem;
  padding: 0;
  font-size: 0.875rem;
}

.moves :deep(.home) {
  grid-column: span 2;
}
</style>
