<script setup lang="ts">
import { Pencil, Play, Plus } from '@lucide/vue';
import ActionButton from '../common/ActionButton.vue';
import ConfirmButton from '../common/ConfirmButton.vue';
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from '../machine/store.ts';
import MacroForm from './MacroForm.vue';
import { useSetUpStore } from './store.ts';

const SHOWN_LINES = 4;
const SHOWN_CHARACTERS = 100;

const connection = useConnectionStore();
const machine = useMachineStore();
const setUp = useSetUpStore();

function beginningOf(text: string): string[] {
  const lines = text.split('\n').filter((line) => line.trim() !== '');
  const shown = lines.slice(0, SHOWN_LINES).map((line) => line.trim().slice(0, SHOWN_CHARACTERS));
  return lines.length > SHOWN_LINES ? [...shown, `… and ${lines.length - SHOWN_LINES} more`] : shown;
}
</script>

<template>
  <MacroForm v-if="setUp.macroDraft" v-model="setUp.macroDraft" @close="setUp.macroDraft = undefined" />
  <div v-else class="macros">
    <ul v-if="connection.latest.macros.length > 0" aria-label="Stored macros" data-takes-keys>
      <li v-for="{ id, name, text } in connection.latest.macros" :key="id">
        <div class="words">
          <b class="one-line">{{ name }}</b>
          <span class="caption one-line">{{ beginningOf(text).join(' · ') }}</span>
        </div>
        <ActionButton :aria-label="`Edit ${name}`" @press="setUp.macroDraft = { id, name, text }">
          <Pencil />Edit
        </ActionButton>
        <ConfirmButton
          :label="`Run ${name}`"
          :subject="beginningOf(text).join('\n')"
          effect="It runs at once, from G21 G90. It may move the machine or start the spindle."
          action="Run"
          side="left"
          :refusal="machine.refusal('runMacro')"
          @confirm="connection.send({ type: 'runMacro', name, text })"
        >
          <Play />Run
        </ConfirmButton>
      </li>
    </ul>
    <p v-else class="caption none">
      No macros yet. A macro is G-code that you keep under a name,<br />such as a spindle warm-up or a move to the vice.
    </p>
    <ActionButton class="add" @press="setUp.macroDraft = { name: '', text: '' }"><Plus />New macro</ActionButton>
  </div>
</template>

<style scoped>
.macros {
  display: grid;
  grid-template: minmax(0, 1fr) auto / minmax(0, 1fr);
  gap: var(--gap);
}

ul,
.none {
  overflow-y: auto;
  border-radius: var(--radius);
  background: var(--well);
  scrollbar-width: thin;
}

.none {
  display: grid;
  place-content: center;
  line-height: 1.6;
  text-align: center;
}

li {
  display: flex;
  gap: 0.25rem;
  padding: 0.375rem 0.375rem 0.375rem 0.75rem;
  border-bottom: 1px solid var(--grid);
}

.words {
  display: grid;
  flex: 1;
  align-content: center;
  gap: 0.125rem;
}

.words .caption {
  font-family: var(--mono);
}

.add {
  justify-self: start;
}
</style>
