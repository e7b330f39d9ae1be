<script setup lang="ts">
// The two choices that change how the open program is read.
import { ChevronDown } from '@lucide/vue';
import { computed, ref, useTemplateRef, watch } from 'vue';
import { DIALECTS, type Dialect } from '../../core/gcode/start.ts';
import ActionButton from '../common/ActionButton.vue';
import SidePopover from '../common/SidePopover.vue';
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from '../machine/store.ts';

const NAMES: Record<Dialect, string> = { linuxcnc: 'LinuxCNC', fanuc: 'Fanuc', mach3: 'Mach3', grbl: 'GRBL' };

const connection = useConnectionStore();
const machine = useMachineStore();
const row = useTemplateRef('row');
const choosing = ref(false);

const usual = computed(() => machine.profile?.dialect ?? 'linuxcnc');
const dialect = computed(() => machine.status?.dialect ?? usual.value);
const dialectRefusal = computed(() => machine.refusal('setDialect'));
const blockDelete = computed(() => machine.status?.blockDelete === true);

watch(dialectRefusal, () => (choosing.value = false));

function choose(chosen: Dialect): void {
  choosing.value = false;
  void connection.send({ type: 'setDialect', dialect: chosen === usual.value ? null : chosen });
}
</script>

<template>
  <div ref="row" class="switches">
    <ActionButton aria-haspopup="dialog" :refusal="dialectRefusal" @press="choosing = true">
      <span class="caption">Read as</span>{{ NAMES[dialect] }}<ChevronDown />
    </ActionButton>
    <ActionButton
      :aria-pressed="blockDelete"
      :refusal="machine.refusal('setBlockDelete')"
      @press="connection.send({ type: 'setBlockDelete', enabled: !blockDelete })"
    >
      Block delete <span aria-hidden="true">{{ blockDelete ? 'on' : 'off' }}</span>
    </ActionButton>
    <SidePopover v-if="choosing" :anchor="row" side="right" label="Dialect" @close="choosing = false">
      <div class="choices">
        <h2 class="heading">Which control was it written for?</h2>
        <p class="caption">
          They read some words differently, such as G4&nbsp;P500 and X10. The choice is kept with this program.
        </p>
        <ActionButton
          v-for="choice in DIALECTS"
          :key="choice"
          :aria-pressed="choice === dialect"
          @press="choose(choice)"
        >
          {{ NAMES[choice] }}{{ choice === usual ? " (this machine's)" : '' }}
        </ActionButton>
      </div>
    </SidePopover>
  </div>
</template>

<style scoped>
.switches {
  display: grid;
  flex: none;
  grid-template-columns: minmax(0, 1fr) 8.25rem;
  gap: 0.25rem;
  padding: 0 var(--gap) var(--gap);
}

.switches > .button {
  padding: 0;
}

.choices {
  display: grid;
  gap: 0.25rem;
  width: 17rem;
}

p {
  margin-bottom: 0.25rem;
}
</style>
