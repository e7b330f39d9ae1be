<script setup lang="ts">
// After a crash or a power cut: what was running, and the steps that lead back into it.
import { Check, Unplug } from '@lucide/vue';
import { computed } from 'vue';
import type { RunRecord } from '../../core/service/protocol/queries.ts';
import ActionButton from '../common/ActionButton.vue';
import { formatDate, formatDuration } from '../common/format.ts';
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from '../machine/store.ts';
import { useProgramStore } from '../program/store.ts';
import RunDifferences from './RunDifferences.vue';
import { useResume } from './use-resume.ts';

const props = defineProps<{ run: RunRecord }>();
const connection = useConnectionStore();
const machine = useMachineStore();
const program = useProgramStore();
const { recorded, place, differences, resume } = useResume(props.run);

const isHomed = computed(() => machine.status?.homed === true);
const tool = computed(() => recorded.value?.checkpoint?.setting.tool ?? recorded.value?.start.tool ?? 0);
const refusal = computed(() => {
  if (machine.profile?.name !== props.run.machineName)
    return `Change to ${props.run.machineName} first, on the Machine page.`;
  return program.refusal ?? (isHomed.value ? machine.refusal('setStartLine') : 'Home the machine first.');
});
</script>

<template>
  <section class="panel notice" aria-label="Interrupted job" data-tone="caution">
    <h2 class="heading"><Unplug class="toned" />The last job was interrupted</h2>
    <div class="body" tabindex="0">
      <p>
        <b>{{ run.programName }}</b> had reached <b>{{ place }}</b>{{
          run.actualSeconds ? `, after ${formatDuration(run.actualSeconds)},` : ''
        }}
        when the power failed or Fairpath was ended. It began on {{ formatDate(run.startedAt) }}.
      </p>
      <ol>
        <li v-if="!isHomed">
          <b>Free the tool.</b>
          <span v-if="recorded?.checkpoint?.isTapping" class="toned" data-tone="danger">
            It was tapping: unscrew the tap by hand before anything moves.
          </span>
          <template v-else> If it is still in the work, jog it clear. Leave the part clamped.</template>
        </li>
        <li v-else class="toned" data-tone="go"><b>The tool is free.</b> <Check /></li>
        <li v-if="!isHomed">
          <b>Home the machine,</b> with the button in the top bar.
          <template v-if="machine.profile?.homeSwitches === false">
            Without home switches, the rest of the cut is only as true as that.
          </template>
        </li>
        <li v-else class="toned" data-tone="go"><b>The machine is homed.</b> <Check /></li>
        <li>
          <b>Check that {{ tool === 0 ? 'the same tool' : `T${tool}` }} is in the spindle,</b> and unharmed.
          <RunDifferences v-if="recorded" class="differences" :differences="differences" />
        </li>
        <li>
          <b>Preview the restart.</b> Nothing moves until you have confirmed the approach and pressed Cycle start.
          <span v-if="recorded?.checkpoint?.isTapping" class="toned" data-tone="caution">
            It taps that hole again, which can spoil the thread. To leave the hole out, start from a later line.
          </span>
        </li>
      </ol>
    </div>
    <div class="buttons">
      <ActionButton
        :refusal="connection.refusal"
        @press="connection.send({ type: 'dismissInterruption', runId: run.id })"
      >
        Do not resume
      </ActionButton>
      <ActionButton :class="{ primary: !refusal }" :refusal="refusal" @press="resume">Preview the restart</ActionButton>
    </div>
  </section>
</template>

<style scoped src="./notice-panel.css"></style>
<style scoped>
ol {
  display: grid;
  gap: 0.75rem;
  padding-left: 1.5rem;
  list-style: decimal;
}

li > svg {
  display: inline;
  vertical-align: text-bottom;
}

.differences {
  margin-top: 0.375rem;
}
</style>
