<script setup lang="ts">
// For what moves the machine, starts the spindle or deletes something. The first press only says what would happen. It
// takes a second one, in another place, and the offer lapses if it is left standing or what it describes changes.
import { onScopeDispose, ref, useTemplateRef, watch, type ComponentPublicInstance } from 'vue';
import ActionButton from './ActionButton.vue';
import SidePopover from './SidePopover.vue';

const OFFER_MS = 20_000;

defineOptions({ inheritAttrs: false });
const props = defineProps<{
  /** The button's name, and the heading of the question. */
  label: string;
  /** What will happen, in whole sentences. */
  effect: string;
  /** On the button that does it. */
  action: string;
  refusal?: string;
  /** What the question is about, such as a line of G-code. */
  subject?: string;
  /** Where the question opens; on the right if left out. */
  side?: 'left' | 'right' | 'top' | 'bottom';
}>();
const emit = defineEmits<{ confirm: [] }>();

const button = useTemplateRef<ComponentPublicInstance>('button');
const isAsking = ref(false);
let timer: number | undefined;

function ask(): void {
  window.clearTimeout(timer);
  isAsking.value = true;
  timer = window.setTimeout(close, OFFER_MS);
}

function close(): void {
  window.clearTimeout(timer);
  isAsking.value = false;
}

function confirm(): void {
  close();
  emit('confirm');
}

watch([() => props.refusal, () => props.effect, () => props.subject], close);
onScopeDispose(close);
</script>

<template>
  <ActionButton
    ref="button"
    v-bind="$attrs"
    aria-haspopup="dialog"
    :aria-expanded="isAsking"
    :aria-label="label"
    :refusal="refusal"
    @press="ask"
  >
    <slot>{{ label }}</slot>
  </ActionButton>
  <SidePopover v-if="isAsking" :anchor="button?.$el" :label="label" :side="side ?? 'right'" @close="close">
    <div class="question">
      <h2 class="heading">{{ label }}</h2>
      <p v-if="subject" class="subject">{{ subject }}</p>
      <p>{{ effect }}</p>
      <!-- Cancel comes first, so it has the focus and a stray Enter does nothing. -->
      <ActionButton @press="close">Cancel</ActionButton>
      <ActionButton class="primary" single-tap @press="confirm">{{ action }}</ActionButton>
    </div>
  </SidePopover>
</template>

<style scoped>
.question {
  display: grid;
  grid-template-columns: 1fr 1.5fr;
  gap: var(--gap);
  width: 19rem;
}

h2,
p {
  grid-column: span 2;
  overflow-wrap: anywhere;
}

h2 {
  font-size: 1.125rem;
}

p {
  margin-bottom: 0.25rem;
  font-size: 1rem;
}

.subject {
  max-height: 7.25rem;
  padding: 0.375rem 0.5rem;
  overflow: hidden;
  border-radius: var(--radius);
  background: var(--well);
  font-family: var(--mono);
  white-space: pre-wrap;
}
</style>
