<script setup lang="ts">
// The probed surface from above, one cell for each point. Shades, since colour is kept for the machine's state.
import { Trash2 } from '@lucide/vue';
import { computed } from 'vue';
import type { HeightMap } from '../../core/gcode/start.ts';
import ChoiceField from '../common/ChoiceField.vue';
import ConfirmButton from '../common/ConfirmButton.vue';
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from '../machine/store.ts';
import { useUnitsStore } from '../units/store.ts';

/** Beyond this many cells either way there is no room for a figure in each. */
const MAX_WITH_FIGURES = 8;
const FOLLOWING = { on: 'Follow', off: 'Ignore' };

const props = defineProps<{ map: HeightMap }>();
const connection = useConnectionStore();
const machine = useMachineStore();
const units = useUnitsStore();

const range = computed(() => {
  const rises = props.map.heights.map((height) => height - props.map.level);
  return { rises, low: Math.min(...rises), high: Math.max(...rises) };
});
const hasFigures = computed(() => Math.max(props.map.columns, props.map.rows) <= MAX_WITH_FIGURES);
const cells = computed(() => {
  const { columns, rows } = props.map;
  const { rises, low, high } = range.value;
  const [lowest, highest] = [rises.indexOf(low), rises.indexOf(high)];
  return rises.map((rise, index) => ({
    figure: signed(rise),
    extreme: index === highest ? '▲' : index === lowest ? '▼' : '',
    style: {
      gridArea: `${rows - Math.floor(index / columns)} / ${1 + (index % columns)}`,
      '--share': high > low ? (rise - low) / (high - low) : 0,
    },
  }));
});
const area = computed(() => {
  const [x, y] = [0, 1].map(
    (axis) => `${units.formatLength(props.map.from[axis])} to ${units.formatLength(props.map.to[axis])}`,
  );
  return `From above: machine X ${x}, Y ${y}`;
});

function signed(millimetres: number): string {
  return units.formatLength(millimetres).replace(/^(?=\d)/, '+');
}

function follow(choice: keyof typeof FOLLOWING): void {
  void connection.send({ type: 'followHeightMap', enabled: choice === 'on' });
}
</script>

<template>
  <section class="panel map" aria-label="Probed surface">
    <div>
      <h2 class="heading">Height above Z zero, in {{ units.name === 'mm' ? 'mm' : 'inches' }}</h2>
      <p class="caption">{{ area }}</p>
    </div>
    <div class="cells" role="img" :aria-label="`${map.columns} by ${map.rows} heights`">
      <div v-for="({ figure, extreme, style }, index) in cells" :key="index" :style="style" :title="figure">
        <span>{{ extreme }}{{ hasFigures ? figure : '' }}</span>
      </div>
    </div>
    <p class="scale" data-testid="map-range">
      <span>▼ {{ signed(range.low) }}</span>
      <span class="shades" />
      <span>▲ {{ signed(range.high) }}</span>
      <span class="heading">Range {{ units.formatLength(range.high - range.low) }}</span>
    </p>
    <div class="actions">
      <ChoiceField
        label="What jobs do with this map"
        :names="FOLLOWING"
        :refusal="machine.refusal('followHeightMap')"
        :model-value="machine.status?.followsHeightMap ? 'on' : 'off'"
        @update:model-value="follow"
      />
      <ConfirmButton
        label="Clear the map"
        effect="The map is deleted, and jobs no longer follow it. This cannot be undone."
        action="Clear"
        side="top"
        :refusal="machine.refusal('clearHeightMap')"
        @confirm="connection.send({ type: 'clearHeightMap' })"
      >
        <Trash2 />Clear the map
      </ConfirmButton>
    </div>
  </section>
</template>

<style scoped>
.map {
  --highest: 38%;

  display: grid;
  grid-template: auto minmax(0, 1fr) auto auto / minmax(0, 1fr);
  gap: var(--gap);
  padding: var(--gap);
}

.cells {
  display: grid;
  grid-auto-columns: minmax(0, 1fr);
  grid-auto-rows: minmax(0, 1fr);
  overflow: hidden;
  border: 1px solid var(--edge);
  border-radius: var(--radius);
  font-size: 0.75rem;
}

.cells div {
  display: grid;
  place-content: center;
  background: color-mix(in srgb, var(--text) calc(var(--share) * var(--highest)), var(--well));
  white-space: nowrap;
}

.cells span {
  position: relative;
}

.scale {
  display: flex;
  align-items: center;
  gap: var(--gap);
}

.shades {
  flex: 1;
  height: 0.75rem;
  border: 1px solid var(--edge);
  background: linear-gradient(to right, var(--well), color-mix(in srgb, var(--text) var(--highest), var(--well)));
}

.actions {
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto;
  align-items: end;
  gap: 1.5rem;
}
</style>
