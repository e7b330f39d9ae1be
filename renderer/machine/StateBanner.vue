<script setup lang="ts">
import { computed } from 'vue';
import { useConnectionStore } from '../connection/store.ts';
import WatchingNotice from '../connection/WatchingNotice.vue';
import { useEditorStore } from '../editor/store.ts';
import { useJobsStore } from '../jobs/store.ts';
import { usePositionStore } from '../position/store.ts';
import { useProgramStore } from '../program/store.ts';
import BannerActions from './BannerActions.vue';
import { OFFLINE_HEADLINES, STOPS_UNAIDED, STORE_DAMAGED } from './headline-words.ts';
import { headlineOf } from './headline.ts';
import { useMachineStore } from './store.ts';

/** A longer one is set smaller, so that all of a tool's description shows. */
const LARGE_DEMAND_CHARACTERS = 36;
/** So is one over a detail that needs two lines. */
const ONE_LINE_CHARACTERS = 68;

const connection = useConnectionStore();
const machine = useMachineStore();
const program = useProgramStore();
const editor = useEditorStore();
const jobs = useJobsStore();
const position = usePositionStore();

const headline = computed(() => {
  const stopsUnaided = machine.status?.link !== undefined && machine.status.abilities.stopsUnaided;
  if (connection.state === 'lost' && stopsUnaided) return { ...OFFLINE_HEADLINES.lost, remark: STOPS_UNAIDED };
  if (connection.state !== 'live') return OFFLINE_HEADLINES[connection.state];
  if (!machine.status || !machine.profile) return OFFLINE_HEADLINES.connecting;
  if (connection.latest.damage) return STORE_DAMAGED;
  const lastRun = jobs.lastRunOfOpenProgram;
  return headlineOf(machine.status, {
    profile: machine.profile,
    analysis: program.analysis,
    lastRunFinished: lastRun?.outcome === 'finished',
    interruptedRun: lastRun?.outcome === 'interrupted' ? lastRun : undefined,
    editorStep: editor.startRefusal ?? jobs.startRefusal,
    drawingWaits: connection.latest.drawing !== undefined,
    parkPosition: position.parkPosition,
  });
});
const isDemandLarge = computed(() => {
  const { demand = '', detail } = headline.value;
  return demand.length <= LARGE_DEMAND_CHARACTERS && detail.length <= ONE_LINE_CHARACTERS;
});
</script>

<template>
  <section class="panel banner" :data-tone="headline.tone" aria-label="Machine state">
    <h1 role="status"><component :is="headline.icon" />{{ headline.label }}</h1>
    <div class="words" :title="headline.detail">
      <b v-if="headline.demand" :class="{ large: isDemandLarge }" class="demand">{{ headline.demand }}</b>
      {{ headline.detail }} <b v-if="headline.remark">{{ headline.remark }}</b>
    </div>
    <WatchingNotice v-if="connection.isWatching" />
    <BannerActions v-else-if="connection.live && !connection.latest.damage" />
  </section>
</template>

<style scoped>
.banner {
  display: flex;
  align-items: center;
  gap: 1rem;
  padding-right: 0.625rem;
  overflow: hidden;
  background: color-mix(in srgb, var(--fill) 13%, var(--panel));
}

h1 {
  display: flex;
  flex: none;
  align-items: center;
  align-self: stretch;
  gap: 0.625rem;
  min-width: 14rem;
  padding: 0 1rem;
  background: var(--fill);
  color: var(--on-fill);
  font-size: 1.5rem;
  font-weight: 700;
}

[data-tone='neutral'] {
  background: var(--panel);
}

[data-tone='neutral'] h1 {
  background: var(--control);
  color: var(--text);
}

h1 .lucide {
  width: 1.75rem;
  height: 1.75rem;
}

.demand {
  display: block;
  overflow-wrap: anywhere;
}

.large {
  font-size: 1.375rem;
}

.words {
  flex: 1;
  min-width: 0;
  font-size: 1rem;
  display: -webkit-box;
  overflow: hidden;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 3;
}
</style>
