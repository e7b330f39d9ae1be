<script setup lang="ts">
import { Download, Pencil, Play, Plus, Upload } from '@lucide/vue';
import { useTemplateRef } from 'vue';
import { MACROS_FILE_NAME, writeMacros } from '../../core/macros/macro-file.ts';
import ActionButton from '../common/ActionButton.vue';
import { takeChosenFiles } from '../common/chosen-files.ts';
import ConfirmButton from '../common/ConfirmButton.vue';
import { downloadText } from '../common/download.ts';
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from '../machine/store.ts';
import { offerMacroFiles } from './macro-files.ts';
import { beginningOf } from './macro-words.ts';
import MacroForm from './MacroForm.vue';
import MacroImport from './MacroImport.vue';
import { useSetUpStore } from './store.ts';

const connection = useConnectionStore();
const machine = useMachineStore();
const setUp = useSetUpStore();
const picker = useTemplateRef('picker');

function onChosen(): void {
  const files = takeChosenFiles(picker.value);
  if (files.length > 0) void offerMacroFiles(files);
}
</script>

<template>
  <MacroImport v-if="setUp.macroFiles" :files="setUp.macroFiles" @close="setUp.macroFiles = undefined" />
  <MacroForm v-else-if="setUp.macroDraft" v-model="setUp.macroDraft" @close="setUp.macroDraft = undefined" />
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
    <div class="actions">
      <ActionButton @press="setUp.macroDraft = { name: '', text: '' }"><Plus />New macro</ActionButton>
      <ActionButton @press="picker?.click()"><Upload />Import</ActionButton>
      <ActionButton
        :refusal="connection.latest.macros.length === 0 ? 'There is no macro to export.' : undefined"
        @press="downloadText(MACROS_FILE_NAME, writeMacros(connection.latest.macros), 'application/json')"
        ><Download />Export</ActionButton
      >
      <input ref="picker" type="file" multiple hidden data-testid="macro-files" @change="onChosen" />
    </div>
  </div>
</template>

<style scoped src="./macro-list.css"></style>
<style scoped>
.macros {
  display: grid;
  grid-template: minmax(0, 1fr) auto / minmax(0, 1fr);
  gap: var(--gap);
}

.none {
  display: grid;
  place-content: center;
  line-height: 1.6;
  text-align: center;
}
</style>
