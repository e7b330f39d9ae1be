<script setup lang="ts">
import { CircleCheck, Download, PlugZap } from '@lucide/vue';
import { computed, nextTick, useTemplateRef, watch } from 'vue';
import ActionButton from '../../common/ActionButton.vue';
import { formatCount } from '../../common/format.ts';
import { useDraftStore } from '../draft-store.ts';
import InputLamp from '../InputLamp.vue';
import { useBoardStore } from './board-store.ts';
import BoardNotes from './BoardNotes.vue';

const drafts = useDraftStore();
const board = useBoardStore();
const root = useTemplateRef('root');

const found = computed(() => (typeof board.tested === 'object' ? board.tested : undefined));
const isGrbl = computed(() => drafts.draft?.written.connection?.type === 'grbl');

async function showResult(): Promise<void> {
  await nextTick();
  if (board.tested ?? board.taken) root.value?.scrollIntoView({ block: 'nearest' });
}

watch(() => [board.tested, board.taken], showResult, { immediate: true });
</script>

<template>
  <div ref="root" class="test" role="group" aria-label="Connection test">
    <div class="buttons">
      <ActionButton :refusal="board.refusalToTest" @press="board.test">
        <PlugZap />{{ board.isTesting ? 'Testing…' : 'Test connection' }}
      </ActionButton>
      <ActionButton
        v-if="isGrbl"
        :refusal="board.listing === undefined ? 'Test the connection first, which reads them.' : undefined"
        @press="board.takeFigures"
      >
        <Download />Take the board's figures
      </ActionButton>
      <p class="caption">A test moves nothing and changes no setting. It may restart the board.</p>
    </div>
    <div class="result" aria-live="polite">
      <p v-if="found" class="answer heading toned" data-tone="go"><CircleCheck />{{ found.firmware }} answers.</p>
      <BoardNotes :fault="typeof board.tested === 'string' ? board.tested : undefined" :remarks="found?.remarks" />
      <template v-if="found?.switches.length">
        <dl>
          <div v-for="{ name, isActive } in found.switches" :key="name">
            <dt class="caption one-line">{{ name }}</dt>
            <dd>
              <InputLamp
                :state="isActive ? { words: 'Active', tone: 'caution' } : { words: 'Clear', tone: 'neutral' }"
              />
            </dd>
          </div>
        </dl>
        <p class="caption">As they were at the test. Once the machine is in use, Inputs shows them live.</p>
      </template>
      <p v-if="board.taken?.length === 0">The profile has the board's figures already.</p>
      <table v-else-if="board.taken" aria-label="Figures taken">
        <thead class="caption">
          <tr>
            <th scope="col">{{ formatCount(board.taken.length, 'figure') }} taken. Save to keep.</th>
            <th scope="col">Was</th>
            <th scope="col">Now</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="({ name, before, after }, index) in board.taken" :key="index">
            <td>{{ name }}</td>
            <td>{{ before }}</td>
            <td class="heading">{{ after }}</td>
          </tr>
        </tbody>
      </table>
    </div>
  </div>
</template>

<style scoped src="./test-panel.css"></style>

<style scoped>
dl {
  display: grid;
  grid-template-columns: repeat(4, minmax(0, 1fr));
  gap: 0.25rem 0.75rem;
}
</style>
