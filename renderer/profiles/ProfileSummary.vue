<script setup lang="ts">
import type { Profile } from '../../core/machine/profile.ts';
import { AXIS_COLUMNS, axisRowsOf, factsOf } from './describe.ts';
import { useProfilesStore } from './store.ts';

/** `profile` is its problems, if it has any. */
defineProps<{ name: string; note: string; profile: Profile | string }>();
const profiles = useProfilesStore();
</script>

<template>
  <div class="summary" role="group" aria-label="Summary" tabindex="0">
    <div>
      <h2 class="heading">{{ name }}</h2>
      <p class="caption">{{ note }}</p>
    </div>
    <p v-if="typeof profile === 'string'" class="toned faults" data-tone="danger">
      It cannot be used until it is corrected:<br />{{ profile }}
    </p>
    <template v-else>
      <table>
        <thead class="caption">
          <tr>
            <th v-for="column in AXIS_COLUMNS" :key="column" scope="col">{{ column }}</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="([axis, ...cells], index) in axisRowsOf(profile, profiles.lengthUnit)" :key="index">
            <th scope="row" class="heading">{{ axis }}</th>
            <td v-for="(cell, column) in cells" :key="column">{{ cell }}</td>
          </tr>
        </tbody>
      </table>
      <dl>
        <div v-for="[term, words] in factsOf(profile, profiles.lengthUnit)" :key="term">
          <dt class="caption">{{ term }}</dt>
          <dd>{{ words }}</dd>
        </div>
      </dl>
    </template>
  </div>
</template>

<style scoped>
.summary {
  display: grid;
  grid-auto-rows: max-content;
  gap: 0.875rem;
  padding: 0.875rem 1rem;
  overflow: hidden auto;
  overflow-wrap: anywhere;
}

h2 {
  font-size: 1.25rem;
}

.faults {
  white-space: pre-line;
}

table {
  width: 100%;
  border-spacing: 0;
}

th,
td {
  padding: 0.4375rem 0.5rem 0.4375rem 0;
  border-bottom: 1px solid var(--edge);
  text-align: left;
}

thead th {
  font-weight: 400;
}

dl {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 0.625rem 1rem;
}
</style>
