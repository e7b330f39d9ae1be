<script setup lang="ts">
import { ArrowDown, ArrowLeft, ArrowRight, ArrowUp, ChevronsDown, ChevronsUp, RotateCcw, RotateCw } from '@lucide/vue';
import { useTemplateRef } from 'vue';
import ActionButton from '../common/ActionButton.vue';
import { useMachineStore } from '../machine/store.ts';
import { useUnitsStore } from '../units/store.ts';
import JogButton from './JogButton.vue';
import JogHint from './JogHint.vue';
import TypedStep from './TypedStep.vue';
import { useJogKeys } from './jog-keys.ts';
import { useJogStore } from './store.ts';

const machine = useMachineStore();
const units = useUnitsStore();
const jog = useJogStore();
const keysJog = useJogKeys();
const panel = useTemplateRef('panel');
</script>

<template>
  <section ref="panel" class="panel jog" aria-label="Jog">
    <div class="pad" :class="{ rotary: machine.hasRotary }">
      <JogButton class="x-minus" :axis="0" :sign="-1" :icon="ArrowLeft" />
      <JogButton class="y-plus" :axis="1" :sign="1" :icon="ArrowUp" />
      <JogButton class="y-minus" :axis="1" :sign="-1" :icon="ArrowDown" />
      <JogButton class="x-plus" :axis="0" :sign="1" :icon="ArrowRight" />
      <JogButton class="z-plus" :axis="2" :sign="1" :icon="ChevronsUp" />
      <JogButton class="z-minus" :axis="2" :sign="-1" :icon="ChevronsDown" />
      <template v-if="machine.hasRotary">
        <JogButton class="a-plus" :axis="3" :sign="1" :icon="RotateCw" />
        <JogButton class="a-minus" :axis="3" :sign="-1" :icon="RotateCcw" />
      </template>
    </div>
    <div class="choices" role="group" aria-label="Jog step">
      <span class="caption"><b>Step</b>{{ machine.hasRotary && units.name === 'mm' ? 'mm, °' : units.name }}</span>
      <ActionButton v-for="step in jog.steps" :key="step" :aria-pressed="step === jog.step" @press="jog.step = step">
        {{ step }}
      </ActionButton>
      <ActionButton :aria-pressed="jog.step === 'held'" @press="jog.step = 'held'">Held</ActionButton>
    </div>
    <div class="choices" role="group" aria-label="Jog speed">
      <span class="caption"
        ><b>Speed</b>{{ machine.hasRotary && units.name === 'mm' ? 'per min' : units.feedUnit }}</span
      >
      <ActionButton
        v-for="(feed, index) in jog.feeds"
        :key="feed"
        :aria-pressed="feed === jog.feed"
        @press="jog.feedIndex = index"
      >
        {{ feed }}
      </ActionButton>
    </div>
    <!-- Last, so that nothing pressed all day lies next to Cycle start. -->
    <div class="foot">
      <JogHint :keys-jog="keysJog" :anchor="panel" />
      <TypedStep :anchor="panel" />
    </div>
  </section>
</template>

<style scoped>
.jog {
  display: flex;
  flex-direction: column;
  gap: 0.375rem;
  padding: var(--gap);
  overflow-y: auto;
}

.foot {
  display: flex;
  align-items: center;
  gap: 0.25rem;
}

.pad {
  display: grid;
  flex: 1;
  grid-template:
    'x-minus y-plus x-plus . z-plus' 1fr
    'x-minus y-minus x-plus . z-minus' 1fr
    / 1fr 1fr 1fr 0.75rem 1fr;
  gap: 0.25rem;
  margin-bottom: 0.25rem;
}

.pad.rotary {
  grid-template:
    'x-minus y-plus x-plus . z-plus . a-plus' 1fr
    'x-minus y-minus x-plus . z-minus . a-minus' 1fr
    / 1fr 1fr 1fr 0.25rem 1fr 0.25rem 1fr;
}

.a-minus {
  grid-area: a-minus;
}

.a-plus {
  grid-area: a-plus;
}

.x-minus,
.x-plus {
  align-self: center;
  height: 50%;
}

.x-minus {
  grid-area: x-minus;
}

.x-plus {
  grid-area: x-plus;
}

.y-minus {
  grid-area: y-minus;
}

.y-plus {
  grid-area: y-plus;
}

.z-minus {
  grid-area: z-minus;
}

.z-plus {
  grid-area: z-plus;
}

.choices {
  display: flex;
  align-items: center;
  gap: 0.25rem;
}

.choices .caption {
  display: grid;
  width: 3.75rem;
  padding-left: 0.25rem;
}

.choices .button {
  flex: 1;
  padding: 0;
}
</style>
