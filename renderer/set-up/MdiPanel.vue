<script setup lang="ts">
import { Ban, MessageSquareText, Play } from '@lucide/vue';
import { computed, nextTick, ref, useTemplateRef, watch } from 'vue';
import ConfirmButton from '../common/ConfirmButton.vue';
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from '../machine/store.ts';
import { useUnitsStore } from '../units/store.ts';
import GcodeKeys from './GcodeKeys.vue';
import { Recall, withKey } from './mdi-line.ts';
import { useSetUpStore } from './store.ts';

const MAX_CHARACTERS = 250;
const SHOWN_MESSAGES = 2;

const connection = useConnectionStore();
const machine = useMachineStore();
const units = useUnitsStore();
const setUp = useSetUpStore();
const field = useTemplateRef('field');
const recall = new Recall();

const history = computed(() => connection.latest.mdiHistory);
const line = computed(() => setUp.mdiLine.trim());
const refusal = computed(() => machine.refusal('mdi') ?? (line.value === '' ? 'Type a line first.' : undefined));
const modes = computed(() =>
  (setUp.mdiUnits ?? units.name) === units.name && machine.status?.mdiModes
    ? machine.status.mdiModes
    : units.name === 'mm'
      ? 'G21 G90'
      : 'G20 G90',
);

/** Why the last line was not taken. */
const refused = ref<string>();
/** Whether the controller's notice and messages are about a line from here. */
const isAnswered = ref(false);
const problem = computed(() => refused.value ?? (isAnswered.value ? machine.status?.notice : undefined));
const messages = computed(() => (isAnswered.value && !problem.value ? machine.status?.messages : undefined));
watch(
  () => machine.inJob || machine.state === 'jogging' || (machine.manual?.kind ?? 'mdi') !== 'mdi',
  (isOtherMotion) => isOtherMotion && (isAnswered.value = false),
);
watch(line, () => (refused.value = undefined));

async function run(): Promise<void> {
  const text = line.value;
  if (text === '') return;
  // At once, since the next line may be typed before the answer comes.
  setUp.mdiLine = '';
  const error = await connection.request({ type: 'mdi', text, units: units.name });
  if (error === undefined) [isAnswered.value, setUp.mdiUnits] = [true, units.name];
  else setUp.mdiLine ||= text;
  await nextTick();
  refused.value = error && `Not run: ${text}. ${error}`;
}

async function show(text: string, caret = text.length): Promise<void> {
  setUp.mdiLine = text.slice(0, MAX_CHARACTERS);
  field.value?.focus();
  await nextTick();
  field.value?.setSelectionRange(caret, caret);
}

function type(key: string): void {
  const { length } = setUp.mdiLine;
  const input = document.activeElement === field.value ? field.value : undefined;
  const { text, end } = withKey(
    { text: setUp.mdiLine, start: input?.selectionStart ?? length, end: input?.selectionEnd ?? length },
    key,
  );
  void show(text, end);
}
</script>

<template>
  <div class="mdi">
    <div class="history" role="group" aria-label="Earlier lines" data-takes-keys>
      <button v-for="(text, index) in history" :key="index" type="button" @mousedown.prevent @click="show(text)">
        <span class="one-line">{{ text }}</span>
      </button>
      <p v-if="history.length === 0" class="caption">
        Type a line of G-code, and press Enter or Run.<br />Lines that have run are listed here; a touch brings one
        back.
      </p>
    </div>
    <div class="answer" aria-live="polite" data-testid="mdi-answer">
      <p v-if="problem" class="toned" data-tone="caution">
        <Ban /><span>{{ problem }}</span>
      </p>
      <p v-for="({ text }, index) in messages?.slice(-SHOWN_MESSAGES)" :key="index">
        <MessageSquareText /><span class="one-line">{{ text }}</span>
      </p>
    </div>
    <div class="entry">
      <input
        ref="field"
        v-model="setUp.mdiLine"
        class="field"
        data-mdi
        aria-label="MDI line"
        :placeholder="machine.refusal('mdi') ?? 'One line of G-code'"
        inputmode="none"
        autocomplete="off"
        spellcheck="false"
        :maxlength="MAX_CHARACTERS"
        @keydown.enter.prevent="$event.repeat || $event.isComposing || run()"
        @keydown.up.prevent="show(recall.step(history, setUp.mdiLine, 1))"
        @keydown.down.prevent="show(recall.step(history, setUp.mdiLine, -1))"
      />
      <ConfirmButton
        label="Run this line"
        :subject="line"
        :effect="`It runs at once, from ${modes}. It may move the machine or start the spindle.`"
        action="Run"
        side="top"
        :refusal="refusal"
        @confirm="run"
      >
        <Play />Run
      </ConfirmButton>
    </div>
    <p class="caption modes one-line" data-testid="mdi-modes" :title="modes">
      Modes <b>{{ modes }}</b>
    </p>
    <GcodeKeys @key="type" @clear="show('')" />
  </div>
</template>

<style scoped>
.mdi {
  display: grid;
  grid-template: minmax(0, 1fr) repeat(4, auto) / minmax(0, 1fr);
}

.history {
  display: flex;
  /* The newest line lies next to the field. */
  flex-direction: column-reverse;
  overflow-y: auto;
  border-radius: var(--radius);
  background: var(--well);
  scrollbar-width: thin;
}

.history button {
  display: flex;
  flex: none;
  align-items: center;
  height: var(--target);
  padding: 0 0.5625rem;
  border: 0;
  border-top: 1px solid var(--grid);
  background: none;
  font-family: var(--mono);
  font-size: 1rem;
  outline-offset: -2px;
  cursor: pointer;
}

.history p {
  margin: auto;
  line-height: 1.6;
  text-align: center;
}

.answer {
  padding: 0.25rem 0;
}

.answer p {
  display: flex;
  gap: 0.5rem;
  max-height: 4rem;
  padding: 0.25rem;
  overflow: hidden;
  overflow-wrap: anywhere;
}

.entry {
  display: grid;
  grid-template: 3rem / minmax(0, 1fr) 5.5rem;
  gap: 0.25rem;
}

input {
  font-family: var(--mono);
  font-size: 1.25rem;
  text-overflow: ellipsis;
}

input::placeholder {
  font-family: system-ui, sans-serif;
  font-size: 0.9375rem;
}

.modes {
  padding: 0.375rem 0.25rem 0.5rem;
}

.modes b {
  margin-left: 0.25rem;
  color: var(--text);
  font-weight: 400;
}
</style>
