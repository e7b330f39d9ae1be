<script setup lang="ts">
import { Circle, CircleDot, Play } from '@lucide/vue';
import { computed } from 'vue';
import { ACTIVITIES } from '../../core/control/probing/routines.ts';
import ConfirmButton from '../common/ConfirmButton.vue';
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from '../machine/store.ts';
import { FIELDS } from './fields.ts';
import ProbeResult from './ProbeResult.vue';
import { useProbingStore } from './store.ts';

const UNTESTED = 'The probe has not been tested. If its lead is off, the tool will not stop at the work.';

const connection = useConnectionStore();
const machine = useMachineStore();
const probing = useProbingStore();

const progress = computed(() =>
  Object.values(ACTIVITIES).includes(machine.manual?.name ?? '') ? machine.manual : undefined,
);
const effect = computed(() => (probing.isTested ? probing.form.effect : `${probing.form.effect} ${UNTESTED}`));
/** Said again at the last moment, since a wrong one sets a wrong zero without any sign. */
const allowances = computed(() =>
  probing.form.fields
    .filter((name) => /^(Plate|Stylus)/.test(FIELDS[name].label))
    .map((name) => `${FIELDS[name].label} ${probing.formatFigure(name)}`)
    .join('\n'),
);
</script>

<template>
  <section class="panel start" aria-label="Probing">
    <div class="lamp" :data-tone="probing.isTouching ? 'caution' : 'neutral'" role="group" aria-label="Probe input">
      <p class="heading" :class="{ toned: probing.isTouching, stale: !connection.live }">
        <component :is="probing.isTouching ? CircleDot : Circle" />
        {{ probing.isTouching ? 'Probe is touching' : 'Probe is free' }}
      </p>
      <p v-if="probing.isTested" class="caption">It has been seen to work.</p>
      <p v-else class="caption">
        Test it first: {{ machine.status?.simulated ? 'jog on to the work' : 'touch it by hand' }}, and watch this.
      </p>
    </div>
    <div v-if="progress" role="group" aria-label="Progress">
      <p class="heading toned" data-tone="moving">{{ progress.name }}</p>
      <p>{{ progress.step }}</p>
      <p class="caption">Feed hold or Stop ends it, and nothing is changed.</p>
    </div>
    <ProbeResult v-else-if="probing.report" :report="probing.report" />
    <p v-else class="caption">The result will show here. A routine that fails changes nothing.</p>
    <div class="go">
      <ConfirmButton
        label="Start probing"
        :class="{ primary: !probing.refusal }"
        :effect="effect"
        :subject="allowances"
        action="Probe"
        side="top"
        :refusal="probing.refusal"
        @confirm="probing.start"
      >
        <Play />Start probing
      </ConfirmButton>
      <p v-if="probing.refusal && !progress" class="caption why">{{ probing.refusal }}</p>
    </div>
  </section>
</template>

<style scoped>
.start {
  display: grid;
  grid-template: minmax(0, 1fr) / 11.25rem minmax(0, 1fr) 12.5rem;
  align-items: center;
  gap: 0.75rem;
  padding: var(--gap);
}

.lamp {
  display: grid;
  align-content: center;
  gap: 0.25rem;
  height: 100%;
  padding: 0 0.5rem;
  border-radius: var(--radius);
  background: var(--well);
}

.lamp .heading {
  display: flex;
  align-items: center;
  gap: 0.375rem;
  white-space: nowrap;
}

.go {
  display: grid;
  grid-template-rows: minmax(var(--target), 1fr);
  gap: 0.25rem;
  height: 100%;
}

.why {
  display: -webkit-box;
  overflow: hidden;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 2;
  text-align: center;
}
</style>
