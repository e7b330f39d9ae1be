<script setup lang="ts">
import { PencilOff, X } from '@lucide/vue';
import { watch } from 'vue';
import ActionButton from '../common/ActionButton.vue';
import { formatCount } from '../common/format.ts';
import ChangeCutButton from '../drawing/ChangeCutButton.vue';
import { useEditorStore } from '../editor/store.ts';
import MethodNote from '../lab/MethodNote.vue';
import { useMachineStore } from '../machine/store.ts';
import ApproachPanel from '../restart/ApproachPanel.vue';
import { useRestartStore } from '../restart/store.ts';
import { usePlaceStore } from '../run/place-store.ts';
import FindingList from './FindingList.vue';
import FirstSteps from './FirstSteps.vue';
import OpenButton from './OpenButton.vue';
import ProbeNote from './ProbeNote.vue';
import ProgramActions from './ProgramActions.vue';
import ProgramMessages from './ProgramMessages.vue';
import ProgramText from './ProgramText.vue';
import ReadingSwitches from './ReadingSwitches.vue';
import ReloadOffer from './ReloadOffer.vue';
import { useProgramStore } from './store.ts';

const program = useProgramStore();
const editor = useEditorStore();
const machine = useMachineStore();
const place = usePlaceStore();
const restart = useRestartStore();

const show = (line: number | undefined): void => void (line && place.choose({ line }));
watch(() => restart.line, show, { immediate: true });
watch(() => program.findings.find(({ severity }) => severity === 'fault')?.line, show, { immediate: true });
</script>

<template>
  <section class="panel program" aria-label="Program">
    <template v-if="program.open">
      <div class="top">
        <div class="words">
          <h2 class="heading" :title="program.open.name">{{ program.open.name }}</h2>
          <p class="caption one-line">
            {{ program.opening ? `Opening ${program.opening}…` : formatCount(program.lines.length, 'line') }}
          </p>
        </div>
        <OpenButton>Open</OpenButton>
        <ActionButton class="close" aria-label="Close the program" :refusal="program.refusal" @press="program.close">
          <X />
        </ActionButton>
      </div>
      <ReloadOffer />
      <MethodNote />
      <ChangeCutButton />
      <ReadingSwitches v-if="restart.line === undefined" />
      <p v-if="editor.isUnsaved && machine.inJob" class="unsaved toned" data-tone="caution">
        <PencilOff />This job runs without your unsaved edits.
      </p>
      <ProgramText :key="program.open.id" class="text" />
      <ProgramMessages />
      <ProbeNote />
      <FindingList :findings="program.findings" @show="show" />
      <ApproachPanel v-if="restart.line !== undefined" />
      <ProgramActions v-else-if="!machine.inJob" />
    </template>
    <FirstSteps v-else />
  </section>
</template>

<style scoped>
.program {
  display: flex;
  flex-direction: column;
  overflow: hidden;
}

.top {
  display: flex;
  align-items: center;
  gap: 0.25rem;
  padding: var(--gap);
}

.words {
  flex: 1;
  min-width: 0;
  padding: 0 0.25rem;
}

/* Versions of a program differ at the end of the name, so it wraps. */
h2 {
  display: -webkit-box;
  overflow: hidden;
  overflow-wrap: anywhere;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 4;
}

.close {
  padding: 0;
}

.unsaved {
  display: flex;
  gap: 0.5rem;
  padding: 0 0.75rem 0.5rem;
  font-size: 0.875rem;
}

.text {
  flex: 1;
  min-height: 4.25rem;
}
</style>
