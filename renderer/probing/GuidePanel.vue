<script setup lang="ts">
import { computed } from 'vue';
import { useMachineStore } from '../machine/store.ts';
import HeightMapView from './HeightMapView.vue';
import { paceViews } from './pictures/faces.ts';
import RoutinePicture from './pictures/RoutinePicture.vue';
import { viewsOf } from './pictures/views.ts';
import PracticeNote from './PracticeNote.vue';
import { useProbingStore } from './store.ts';

const machine = useMachineStore();
const probing = useProbingStore();
const views = computed(() => (probing.showsPace ? paceViews() : viewsOf(probing.form.request)));
const map = computed(() =>
  probing.choices.routine === 'heightMap' && !probing.showsPace ? probing.heightMap : undefined,
);
</script>

<template>
  <HeightMapView v-if="map" :map="map" />
  <section v-else class="panel guide" aria-label="How it works">
    <div v-if="probing.showsPace">
      <p class="heading">These hold for every routine but Tool length.</p>
      <p class="caption">
        The tip runs on a little after it touches, so keep the feeds low with a cutter and a rigid plate.
      </p>
    </div>
    <div v-else>
      <p class="heading">{{ probing.form.placing }}</p>
      <p class="caption">{{ probing.form.effect }}</p>
    </div>
    <RoutinePicture :views="views" class="grow" />
    <PracticeNote v-if="machine.status?.simulated && !probing.showsPace" />
  </section>
</template>

<style scoped>
.guide {
  display: flex;
  flex-direction: column;
  gap: var(--gap);
  padding: var(--gap);
}

.grow {
  flex: 1;
}
</style>
