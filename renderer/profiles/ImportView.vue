<script setup lang="ts">
import { CircleX, FolderOpen } from '@lucide/vue';
import { ref, useTemplateRef } from 'vue';
import { decodeText } from '../../core/gcode/decode.ts';
import { importProfile, MAX_IMPORT_CHARACTERS } from '../../core/machine/importers/import-profile.ts';
import { ImportError, type SourceFile } from '../../core/machine/importers/source.ts';
import ActionButton from '../common/ActionButton.vue';
import { takeChosenFiles } from '../common/chosen-files.ts';
import { useDraftStore } from './draft-store.ts';
import SplitPanel from './SplitPanel.vue';
import { useProfilesStore } from './store.ts';

const SOURCES = {
  'GRBL or grblHAL':
    "Send $$ in your sender's console, and paste the answer. Add those to $I and $# for the build options, G28 and G30.",
  LinuxCNC: "Choose the machine's INI file, together with any that it includes.",
  Klipper: 'Choose printer.cfg, together with any files that it includes.',
  Fairpath: 'Choose a profile that was exported as JSON.',
};
/** A character takes four at most, so this much of a file is enough to have it refused as too long. */
const MAX_BYTES = 4 * MAX_IMPORT_CHARACTERS + 4;

const profiles = useProfilesStore();
const drafts = useDraftStore();
const input = useTemplateRef('input');
const box = useTemplateRef('box');
const fault = ref<string>();

function read(files: readonly SourceFile[]): void {
  try {
    const { json, profile, ...notes } = importProfile(files);
    drafts.create(profile.name, json, notes);
  } catch (error) {
    if (!(error instanceof ImportError)) throw error;
    fault.value = files.length === 1 && files[0].name !== '' ? `${files[0].name}: ${error.message}` : error.message;
  }
}

/** The box has no line numbers, so the line at fault is selected. */
function readPasted(): void {
  read([{ name: '', text: profiles.pasted }]);
  const line = /^line (\d+)/.exec(fault.value ?? '')?.[1];
  if (line === undefined || !box.value) return;
  const lines = box.value.value.split('\n').slice(0, Number(line));
  const end = lines.join('\n').length;
  box.value.setSelectionRange(end, end);
  // Taking the focus scrolls to a caret, but not to a selection.
  box.value.focus();
  box.value.setSelectionRange(end - lines[lines.length - 1].length, end);
}

async function onChosen(): Promise<void> {
  const chosen = takeChosenFiles(input.value);
  if (chosen.length === 0) return;
  const files: SourceFile[] = [];
  for (const file of chosen) {
    const bytes = await file
      .slice(0, MAX_BYTES)
      .arrayBuffer()
      .catch(() => undefined);
    if (!bytes) return void (fault.value = `${file.name} could not be read.`);
    files.push({ name: file.name, text: decodeText(new Uint8Array(bytes)) });
  }
  read(files);
}
</script>

<template>
  <SplitPanel label="Import" list-label="What can be imported">
    <template #list>
      <div v-for="(how, source) in SOURCES" :key="source" class="source">
        <h2 class="heading">{{ source }}</h2>
        <p class="caption">{{ how }}</p>
      </div>
    </template>
    <template #listActions>
      <ActionButton @press="input?.click()"><FolderOpen />Choose files</ActionButton>
      <input ref="input" type="file" multiple hidden data-testid="import-files" @change="onChosen" />
    </template>
    <div class="paste">
      <textarea
        ref="box"
        v-model="profiles.pasted"
        class="field"
        aria-label="Pasted settings"
        :placeholder="'Paste the settings here. Fairpath tells which kind they are.\n\n$110=5000.000\n$111=5000.000\n…'"
        spellcheck="false"
        wrap="off"
        @input="fault = undefined"
      />
      <p v-if="fault" class="toned fault" data-tone="danger" data-testid="import-fault" aria-live="polite" tabindex="0">
        <CircleX />{{ fault }}
      </p>
    </div>
    <template #actions>
      <p class="caption words">Nothing is saved until you have seen the result.</p>
      <ActionButton @press="profiles.view = 'stored'">Cancel</ActionButton>
      <ActionButton
        :class="{ primary: profiles.pasted.trim() !== '' }"
        :refusal="profiles.pasted.trim() === '' ? 'Paste the settings first, or choose their files.' : undefined"
        @press="readPasted"
      >
        Read pasted text
      </ActionButton>
    </template>
  </SplitPanel>
</template>

<style scoped>
.source {
  padding: 0.5rem;
}

.paste {
  display: flex;
  flex-direction: column;
  gap: var(--gap);
  padding: var(--gap);
}

textarea {
  flex: 1;
  padding: 0.5rem;
  font-family: var(--mono);
  resize: none;
}

.fault {
  display: flex;
  gap: 0.5rem;
  max-height: 9rem;
  padding: 0.25rem;
  overflow-y: auto;
  overflow-wrap: anywhere;
  white-space: pre-line;
}

.words {
  flex: 1;
  padding-left: 0.5rem;
}
</style>
