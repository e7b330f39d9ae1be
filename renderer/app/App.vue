<script setup lang="ts">
import { computed } from 'vue';
import { useHandOverNotes } from '../connection/hand-over.ts';
import { useStayAwake } from '../connection/stay-awake.ts';
import { useConnectionStore } from '../connection/store.ts';
import DamageOffer from '../jobs/DamageOffer.vue';
import { useGamepadStore } from '../jog/gamepad-store.ts';
import CycleControls from '../machine/CycleControls.vue';
import FeedControls from '../machine/FeedControls.vue';
import OutputsPanel from '../machine/OutputsPanel.vue';
import RealMachinePanel from '../machine/RealMachinePanel.vue';
import SimulatorPanel from '../machine/SimulatorPanel.vue';
import StateBanner from '../machine/StateBanner.vue';
import { useSafetyKeys } from '../machine/safety-keys.ts';
import PositionPanel from '../position/PositionPanel.vue';
import DropTarget from '../program/DropTarget.vue';
import JobClock from '../timing/JobClock.vue';
import MessageArea from './MessageArea.vue';
import PageRail from './PageRail.vue';
import { usePageStore } from './page-store.ts';
import { PAGES } from './pages.ts';

const connection = useConnectionStore();
const pages = usePageStore();
const page = computed(() => PAGES[pages.current]);
useSafetyKeys();
useStayAwake();
useHandOverNotes();
useGamepadStore();
</script>

<template>
  <div class="screen">
    <header>
      <StateBanner class="grow" />
      <SimulatorPanel />
      <RealMachinePanel />
    </header>
    <PageRail class="rail-area" />
    <main class="main-area">
      <DamageOffer v-if="connection.latest.damage" :damage="connection.latest.damage" /><component
        :is="page.main"
        v-else
      />
    </main>
    <DropTarget class="main-area" />
    <MessageArea class="main-area" />
    <aside>
      <PositionPanel />
      <OutputsPanel />
      <component :is="page.side" />
    </aside>
    <footer>
      <JobClock class="grow" />
      <FeedControls />
      <CycleControls />
    </footer>
  </div>
</template>

<style scoped>
.screen {
  display: grid;
  grid-template:
    'header header header' 4rem
    'rail main side' minmax(0, 1fr)
    'footer footer footer' 5.25rem
    / 4rem minmax(0, 1fr) var(--side-width);
  gap: var(--gap);
  height: 100dvh;
  padding: var(--gap);
}

header,
footer {
  display: flex;
  gap: var(--gap);
}

header {
  grid-area: header;
}

footer {
  grid-area: footer;
  /* However narrow the window, what overflows is the left end, never Stop. */
  justify-content: flex-end;
}

main {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr);
}

aside {
  display: grid;
  grid-area: side;
  grid-template: auto auto minmax(0, 1fr) / minmax(0, 1fr);
  gap: var(--gap);
}

.rail-area {
  grid-area: rail;
}

.main-area {
  grid-area: main;
}

.grow {
  flex: 1;
}
</style>
