<script setup lang="ts">
import { Eye } from '@lucide/vue';
import { computed } from 'vue';
import { JOG_IN_OTHER_WINDOW } from '../../core/service/protocol/authority.ts';
import { isUnderWay } from '../../core/service/protocol/states.ts';
import ConfirmButton from '../common/ConfirmButton.vue';
import { useConnectionStore } from './store.ts';

const connection = useConnectionStore();
const { latest } = connection;
const effect = computed(() => {
  const goesOn = latest.status && isUnderWay(latest.status) ? ' What the machine is doing goes on.' : '';
  return `The other window is told, and can then only watch, hold and stop.${goesOn} Make sure that nobody is working at the machine.`;
});
</script>

<template>
  <div class="watching" role="group" aria-label="Watching only" data-tone="caution">
    <Eye />
    <div>
      <h2>WATCHING ONLY</h2>
      <p>{{ latest.authority === 'awaiting' ? 'The other window has gone' : 'Another window commands' }}</p>
    </div>
    <ConfirmButton
      label="Take command"
      :effect="effect"
      action="Take over"
      side="bottom"
      :refusal="latest.status?.state === 'jogging' ? JOG_IN_OTHER_WINDOW : undefined"
      @confirm="connection.send({ type: 'takeCommand' })"
    />
  </div>
</template>

<style scoped>
.watching {
  display: flex;
  flex: none;
  align-items: center;
  align-self: stretch;
  gap: 0.625rem;
  margin-right: -0.625rem;
  padding: 0 0.5rem 0 0.75rem;
  border: 2px solid var(--fill);
  border-radius: var(--radius);
  background: var(--panel);
}

h2,
.lucide {
  color: var(--tone);
}

h2 {
  font-size: 1.0625rem;
  font-weight: 700;
}

p {
  font-size: 0.8125rem;
}

.watching > :deep(.button) {
  width: 5.75rem;
  padding: 0;
  line-height: 1.1;
  white-space: normal;
}
</style>
