<script setup lang="ts">
import { Check, FileCode, FilePlus } from '@lucide/vue';
import { computed } from 'vue';
import ActionButton from '../common/ActionButton.vue';
import { useEditorStore } from '../editor/store.ts';
import { useMachineStore } from '../machine/store.ts';
import { usePositionStore } from '../position/store.ts';
import OpenButton from './OpenButton.vue';
import { useProgramStore } from './store.ts';

const program = useProgramStore();
const editor = useEditorStore();
const position = usePositionStore();
const machine = useMachineStore();
const howToHome = computed(() =>
  machine.profile?.homeSwitches === false
    ? 'Jog to the park position, and press Home here, at the top.'
    : 'Press Home machine, at the top, so that it learns where it is.',
);
const homed = computed(() => position.known);
</script>

<template>
  <ol class="steps" aria-label="Steps to a job">
    <li :aria-current="homed ? undefined : 'step'">
      <span class="number"><Check v-if="homed" /><template v-else>1</template></span>
      <h2>Home the machine</h2>
      <p>
        {{ homed ? 'Done. It knows where it is.' : howToHome }}
      </p>
    </li>
    <li :aria-current="homed ? 'step' : undefined">
      <span class="number">2</span>
      <h2>Open a program</h2>
      <OpenButton :class="{ primary: homed }">Open a file…</OpenButton>
      <p v-if="program.opening">Opening {{ program.opening }}…</p>
      <p v-else>G-code, or a DXF or SVG drawing. Or drop one here, or try an example:</p>
      <ActionButton
        v-for="name in program.examples"
        :key="name"
        class="example"
        :refusal="program.refusal"
        @press="program.openExample(name)"
      >
        <FileCode /><span class="one-line">{{ name }}</span>
      </ActionButton>
      <ActionButton :refusal="program.refusal" @press="editor.editNew"><FilePlus />Write a new program</ActionButton>
    </li>
    <li>
      <span class="number">3</span>
      <h2>Press Cycle start</h2>
      <p>It is at the bottom right, beside Feed hold and Stop.</p>
    </li>
  </ol>
</template>

<style scoped>
.steps {
  display: grid;
  align-content: start;
  gap: 1.25rem;
  padding: 1rem;
  overflow-y: auto;
}

li {
  display: grid;
  grid-template-columns: 2rem minmax(0, 1fr);
  align-items: center;
  gap: 0.375rem 0.75rem;
}

li > :not(.number) {
  grid-column: 2;
}

.number {
  display: grid;
  place-items: center;
  height: 2rem;
  border: 1px solid var(--faint);
  border-radius: 50%;
  font-weight: 700;
}

[aria-current] .number {
  background: var(--text);
  color: var(--panel);
}

h2 {
  font-size: 1.125rem;
  font-weight: 600;
}

p {
  color: var(--muted);
  overflow-wrap: anywhere;
}

li > :deep(.button) {
  grid-column: 2;
  justify-content: flex-start;
}
</style>
