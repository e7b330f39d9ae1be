<script setup lang="ts">
import { computed, ref } from 'vue';
import type { ProgramRecord } from '../../core/service/protocol/messages.ts';
import ActionButton from '../common/ActionButton.vue';
import { dropFocus } from '../common/focus.ts';
import { formatDate, formatDuration } from '../common/format.ts';
import { useProgramStore } from '../program/store.ts';
import ProgramThumbnail from './ProgramThumbnail.vue';
import { useJobsStore } from './store.ts';

/** Each fetches its picture. */
const PROGRAMS_AT_A_TIME = 30;

const jobs = useJobsStore();
const program = useProgramStore();
const search = ref('');
const shownCount = ref(PROGRAMS_AT_A_TIME);

const found = computed(() => {
  const words = search.value.toLowerCase().split(/\s+/);
  return jobs.programs.filter(({ name }) => words.every((word) => name.toLowerCase().includes(word)));
});

function factsOf({ id, name, cycleTime }: ProgramRecord): string {
  const isEarlier = jobs.programs.some((other) => other.name === name && other.id > id);
  const time = cycleTime === null ? 'Not timed' : `Cycle ${formatDuration(cycleTime)}`;
  return isEarlier ? `${time}, older text` : time;
}
</script>

<template>
  <section class="panel stored" aria-label="Stored programs">
    <div class="top">
      <h2 class="heading">Programs</h2>
      <input
        v-model="search"
        class="field"
        type="text"
        aria-label="Search the programs"
        placeholder="Search by name"
        autocomplete="off"
        @keydown.enter="dropFocus"
      />
    </div>
    <ul v-if="found.length > 0">
      <li v-for="record in found.slice(0, shownCount)" :key="record.id" :class="{ chosen: record === jobs.chosen }">
        <button
          type="button"
          class="choice"
          :aria-pressed="record === jobs.chosen"
          @mousedown.prevent="dropFocus"
          @click="jobs.choose(record === jobs.chosen ? undefined : record)"
        >
          <ProgramThumbnail :key="record.openedAt" class="picture" :program="record" />
          <span class="words">
            <span class="heading name">{{ record.name }}</span>
            <span class="caption">{{ factsOf(record) }}</span>
            <span class="caption">{{ formatDate(record.openedAt) }}</span>
          </span>
        </button>
        <ActionButton :aria-label="`Open ${record.name}`" :refusal="program.refusal" @press="program.openStored(record)"
          >Open</ActionButton
        >
      </li>
      <li v-if="found.length > shownCount" class="more">
        <ActionButton @press="shownCount += PROGRAMS_AT_A_TIME">Show more of the {{ found.length }}</ActionButton>
      </li>
    </ul>
    <p v-else-if="jobs.programs.length > 0">No program has that in its name.</p>
    <p v-else>A copy of every program that you open is kept here.</p>
  </section>
</template>

<style scoped>
.stored {
  display: flex;
  flex-direction: column;
  overflow: hidden;
}

.top {
  display: flex;
  align-items: center;
  gap: 0.75rem;
  padding: var(--gap) var(--gap) var(--gap) 0.75rem;
}

ul {
  overflow-y: auto;
}

li {
  display: flex;
  align-items: center;
  gap: 0.25rem;
  padding-right: var(--gap);
  border-top: 1px solid var(--edge);
}

.chosen {
  background: var(--control);
  box-shadow: inset 0.25rem 0 var(--text);
}

.choice {
  display: flex;
  flex: 1;
  align-items: center;
  gap: var(--gap);
  min-width: 0;
  padding: 0.375rem 0 0.375rem var(--gap);
  border: 0;
  background: none;
  text-align: left;
  cursor: pointer;
}

.choice:focus-visible {
  outline-offset: -2px;
}

.picture {
  width: 4rem;
}

.words {
  display: grid;
}

/* Versions of a program differ at the end of the name, so it wraps. */
.name {
  overflow-wrap: anywhere;
}

.more {
  justify-content: center;
  padding: var(--gap);
}

p {
  margin: auto;
  padding: 1.5rem;
  color: var(--muted);
  text-align: center;
}
</style>
