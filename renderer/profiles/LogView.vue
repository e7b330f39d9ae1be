<script setup lang="ts">
import { CircleX, Info, TriangleAlert } from '@lucide/vue';
import { computed } from 'vue';
import type { LogEntry } from '../../core/service/protocol/messages.ts';
import ActionButton from '../common/ActionButton.vue';
import type { Badge } from '../common/tone.ts';
import { useConnectionStore } from '../connection/store.ts';
import { useProfilesStore } from './store.ts';
import SupportBundle from './SupportBundle.vue';

const LEVELS: Record<LogEntry['level'], Badge> = {
  info: { label: 'Note', tone: 'neutral', icon: Info },
  warning: { label: 'Warning', tone: 'caution', icon: TriangleAlert },
  error: { label: 'Fault', tone: 'danger', icon: CircleX },
};
const DAY = new Intl.DateTimeFormat(undefined, { dateStyle: 'full' });
const TIME = new Intl.DateTimeFormat(undefined, { timeStyle: 'medium' });

const connection = useConnectionStore();
const profiles = useProfilesStore();
const problems = computed(() => connection.latest.log.filter(({ level }) => level !== 'info'));
const days = computed(() =>
  Map.groupBy(profiles.showsOnlyProblems ? problems.value : connection.latest.log, ({ time }) =>
    DAY.format(new Date(time)),
  ),
);
</script>

<template>
  <section class="panel log" aria-label="Log">
    <div class="title">
      <h2 class="heading">Log</h2>
      <p class="caption">What the machine did and refused, newest first.</p>
      <ActionButton :aria-pressed="!profiles.showsOnlyProblems" @press="profiles.showsOnlyProblems = false">
        Everything ({{ connection.latest.log.length }})
      </ActionButton>
      <ActionButton :aria-pressed="profiles.showsOnlyProblems" @press="profiles.showsOnlyProblems = true">
        Problems ({{ problems.length }})
      </ActionButton>
    </div>
    <div v-if="days.size > 0" class="days" tabindex="0" data-takes-keys>
      <template v-for="[day, entries] in days" :key="day">
        <h3 class="caption">{{ day }}</h3>
        <ol>
          <li v-for="({ time, level, text }, index) in entries" :key="index">
            <time :datetime="time">{{ TIME.format(new Date(time)) }}</time>
            <span class="level toned" :data-tone="LEVELS[level].tone"
              ><component :is="LEVELS[level].icon" />{{ LEVELS[level].label }}</span
            >
            <span>{{ text }}</span>
          </li>
        </ol>
      </template>
    </div>
    <p v-else class="none">
      {{ profiles.showsOnlyProblems ? 'No warnings and no faults.' : 'Nothing has happened yet.' }}
    </p>
    <SupportBundle />
  </section>
</template>

<style scoped>
.log {
  display: flex;
  flex-direction: column;
}

.title {
  display: flex;
  align-items: center;
  gap: 0.25rem;
  padding: var(--gap) var(--gap) var(--gap) 1rem;
}

h2 {
  font-size: 1.25rem;
}

.title p {
  flex: 1;
  padding-left: 0.5rem;
}

.days {
  flex: 1;
  padding: 0 1rem;
  overflow-y: auto;
}

h3 {
  padding: 0.375rem 0;
}

li {
  display: grid;
  grid-template-columns: 6.5rem 6.5rem minmax(0, 1fr);
  align-items: start;
  padding: 0.4375rem 0;
  border-top: 1px solid var(--edge);
  overflow-wrap: anywhere;
  white-space: pre-line;
}

time,
.none {
  color: var(--muted);
}

.level {
  display: flex;
  gap: 0.375rem;
}

.none {
  margin: auto;
}
</style>
