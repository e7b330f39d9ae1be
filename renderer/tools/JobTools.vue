<script setup lang="ts">
import { TriangleAlert } from '@lucide/vue';
import { computed } from 'vue';
import ActionButton from '../common/ActionButton.vue';
import { useMachineStore } from '../machine/store.ts';
import { useProgramStore } from '../program/store.ts';
import { useToolsStore } from './store.ts';

const machine = useMachineStore();
const program = useProgramStore();
const tools = useToolsStore();

const none = computed(() => {
  if (!program.open) return 'Open a program to see which tools it needs.';
  if (!program.analysis?.toolChanges) return 'Reading the program…';
  return 'It has no tool change (M6), so it cuts with whatever is in the spindle.';
});
</script>

<template>
  <section class="panel job" aria-label="Tools of the job">
    <h2 class="heading one-line">{{ program.open ? `Tools for ${program.open.name}` : 'Tools for the job' }}</h2>
    <ul v-if="tools.ofJob.length > 0" tabindex="0">
      <li v-for="{ number, line, comment, lack } in tools.ofJob" :key="number">
        <div class="words">
          <p>
            <span class="heading">T{{ number }}</span> {{ comment }}
          </p>
          <p v-if="lack" class="caption toned missing" data-tone="caution">
            <TriangleAlert />{{ lack === 'missing' ? 'Not in the table' : 'Its length is 0' }}
          </p>
          <p v-else class="caption">From line {{ line }}</p>
        </div>
        <ActionButton
          v-if="lack === 'missing'"
          :aria-label="`Add T${number}`"
          :refusal="machine.refusal('setTools')"
          @press="tools.add(number, comment)"
          >Add</ActionButton
        >
      </li>
    </ul>
    <p v-else class="none">{{ none }}</p>
  </section>
</template>

<style scoped>
.job {
  display: flex;
  flex-direction: column;
  overflow: hidden;
}

h2 {
  flex: none;
  padding: 0.75rem;
}

ul {
  overflow-y: auto;
}

li,
.missing {
  display: flex;
  align-items: center;
  gap: 0.375rem;
}

li {
  padding: 0.375rem 0.75rem;
  border-top: 1px solid var(--edge);
}

.words {
  flex: 1;
  overflow-wrap: anywhere;
}

.none {
  padding: 0 0.75rem;
  color: var(--muted);
}
</style>
