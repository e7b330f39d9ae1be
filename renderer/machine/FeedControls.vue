<script setup lang="ts">
import { Minus, Plus } from '@lucide/vue';
import { computed } from 'vue';
import { MAX_FEED_PERCENT } from '../../core/control/commands.ts';
import ActionButton from '../common/ActionButton.vue';
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from './store.ts';

const STEP_PERCENT = 10;

const connection = useConnectionStore();
const machine = useMachineStore();
const percent = computed(() => machine.status?.feedPercent ?? 100);
const optionalStop = computed(() => machine.status?.optionalStop === true);
const refusal = computed(() => machine.refusal('setFeedOverride'));

function setOverride(wantedPercent: number): void {
  void connection.send({ type: 'setFeedOverride', percent: Math.min(MAX_FEED_PERCENT, Math.max(0, wantedPercent)) });
}
</script>

<template>
  <section class="panel feed" aria-label="Feed override and optional stop">
    <div role="group" aria-label="Feed override">
      <h2 class="caption">Feed override</h2>
      <div class="row">
        <ActionButton
          aria-label="Lower the feed override"
          :refusal="refusal ?? (percent <= 0 ? 'The feed override is already at 0 %.' : undefined)"
          @press="setOverride(percent - STEP_PERCENT)"
        >
          <Minus />
        </ActionButton>
        <span
          class="percent"
          :class="{ toned: percent !== 100, stale: !connection.live }"
          data-tone="caution"
          data-testid="feed-percent"
        >
          {{ Math.round(percent) }} %
        </span>
        <ActionButton
          aria-label="Raise the feed override"
          :refusal="refusal ?? (percent >= MAX_FEED_PERCENT ? 'The feed override is at its highest.' : undefined)"
          @press="setOverride(percent + STEP_PERCENT)"
        >
          <Plus />
        </ActionButton>
        <ActionButton :refusal="refusal" @press="setOverride(100)"> To 100 </ActionButton>
      </div>
    </div>
    <div>
      <h2 class="caption">Optional stop</h2>
      <ActionButton
        class="optional"
        aria-label="Optional stop"
        :aria-pressed="optionalStop"
        :refusal="machine.refusal('setOptionalStop')"
        @press="connection.send({ type: 'setOptionalStop', enabled: !optionalStop })"
      >
        M1 {{ optionalStop ? 'on' : 'off' }}
      </ActionButton>
    </div>
  </section>
</template>

<style scoped>
.feed {
  display: flex;
  flex: none;
  align-items: center;
  gap: 1.25rem;
  padding: 0 0.75rem;
}

h2 {
  margin-bottom: 0.25rem;
}

.row {
  display: flex;
  align-items: center;
  gap: 0.25rem;
}

.percent {
  width: 5rem;
  font-size: 1.375rem;
  font-weight: 600;
  text-align: center;
  white-space: nowrap;
}

.optional {
  width: 5.25rem;
}
</style>
