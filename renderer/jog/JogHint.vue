<script setup lang="ts">
// How the machine is jogged just now, in two or three short lines.
import { Gamepad2 } from '@lucide/vue';
import { computed, ref } from 'vue';
import { UNHOMED_JOG_SPEED } from '../../core/control/command-limits.ts';
import ActionButton from '../common/ActionButton.vue';
import SidePopover from '../common/SidePopover.vue';
import { SECONDS_PER_MINUTE } from '../common/format.ts';
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from '../machine/store.ts';
import { useUnitsStore } from '../units/store.ts';
import { useGamepadStore } from './gamepad-store.ts';
import { useJogStore } from './store.ts';

const GAMEPAD_HINTS = {
  disabled: 'Gamepad connected. Hold a shoulder button to jog.',
  notCentred: 'Gamepad: let the sticks and buttons go first.',
  armed: 'Gamepad enabled: the sticks move the machine.',
  unknownLayout: 'This gamepad has an unknown layout, and is not used.',
};

const props = defineProps<{ keysJog: boolean; anchor: HTMLElement | null }>();
const connection = useConnectionStore();
const machine = useMachineStore();
const units = useUnitsStore();
const jog = useJogStore();
const gamepad = useGamepadStore();
const isExplaining = ref(false);

const isUnhomed = computed(() => machine.status?.homed === false && jog.refusal === undefined);
const hint = computed(() => {
  if (connection.isWatching) return 'This window only watches, and does not jog.';
  if (gamepad.state && gamepad.state !== 'disabled') return GAMEPAD_HINTS[gamepad.state];
  if (!props.keysJog) return 'The keys are in use elsewhere and do not jog just now.';
  if (isUnhomed.value) {
    return `Not homed: no soft limits, and at most ${units.formatFeed(UNHOMED_JOG_SPEED)} ${units.feedUnit}.`;
  }
  if (machine.hasRotary && units.name === 'inch') {
    const { step, speed } = jog.rotary;
    return `A jogs ${step === 'held' ? '' : `${step}° a step, `}at ${Math.round(speed * SECONDS_PER_MINUTE)}° a minute.`;
  }
  if (gamepad.state) return GAMEPAD_HINTS.disabled;
  return `The arrow keys jog X and Y; Page Up and Down, Z${machine.hasRotary ? '; [ and ], A' : ''}.`;
});
const controls = computed(() => [
  ['Shoulder button', 'Hold either one to jog. Letting go stops.'],
  ['Left stick', 'X or Y. Fully over is the chosen speed.'],
  ['Right stick', machine.hasRotary ? 'Up and down, Z; sideways, A.' : 'Up and down, Z.'],
  ['D-pad', 'X and Y, by the chosen step.'],
  ['Top, bottom button', 'Z up and down, by the chosen step.'],
  ['Left button', 'Feed hold, at any time.'],
  ['Right button', 'Stop, at any time.'],
]);
</script>

<template>
  <p class="caption hint" :class="{ toned: gamepad.state === 'armed' }" data-tone="moving">{{ hint }}</p>
  <ActionButton
    v-if="gamepad.state"
    class="gamepad"
    aria-label="How the gamepad works"
    aria-haspopup="dialog"
    @press="isExplaining = true"
  >
    <Gamepad2 />
  </ActionButton>
  <SidePopover v-if="isExplaining" :anchor="anchor" label="Gamepad" @close="isExplaining = false">
    <h2 class="heading">Gamepad</h2>
    <dl>
      <template v-for="[control, effect] in controls" :key="control">
        <dt class="caption">{{ control }}</dt>
        <dd>{{ effect }}</dd>
      </template>
    </dl>
    <p class="caption">It works while this window is the active one, and never starts a job.</p>
  </SidePopover>
</template>

<style scoped>
.hint {
  flex: 1;
  padding: 0 0.375rem 0 0.25rem;
}

.gamepad {
  padding: 0;
}

dl {
  display: grid;
  grid-template-columns: auto auto;
  align-items: baseline;
  gap: 0.5rem 1rem;
  margin: 0.625rem 0;
}
</style>
