import { defineStore } from 'pinia';
import { computed, ref, shallowRef } from 'vue';
import type { MethodName } from '../../../core/methods/choice.ts';
import { useUnitsStore } from '../../units/store.ts';
import { useLabStore } from '../store.ts';
import { distancesAlong } from './alignment.ts';
import { PENS } from './pens.ts';
import type { Overlay } from './trace-plots.ts';
import { createViewport } from './viewport.ts';

const USUAL_COUNT = 2;

/** Which methods are plotted, and over what. */
export const usePlotStore = defineStore('lab-plots', () => {
  const lab = useLabStore();
  const units = useUnitsStore();
  const wanted = shallowRef<readonly MethodName[]>([]);
  const along = ref<'distance' | 'time'>('distance');
  /** Undefined for the feed and the errors. */
  const joint = ref<number>();

  const available = computed(() =>
    lab.rows.flatMap((row) =>
      'traces' in row && row.traces?.time.length ? { method: row.method, traces: row.traces } : [],
    ),
  );
  /** Until others are chosen, the fastest. It stays the same list as more results arrive, so that nothing is redrawn. */
  const shown = computed<typeof available.value>((before) => {
    const found = wanted.value.flatMap((name) => available.value.filter(({ method }) => method === name));
    const now = found.length > 0 ? found : available.value.slice(0, USUAL_COUNT);
    return before?.length === now.length && now.every(({ traces }, i) => traces === before[i].traces) ? before : now;
  });
  const perMillimetre = computed(() => units.fromMillimetres(1));
  const overlays = computed<Overlay[]>(() =>
    shown.value.map(({ method, traces }, i, all) => ({
      method,
      traces,
      pen: PENS[i],
      places:
        along.value === 'time'
          ? traces.time
          : distancesAlong(all[all.length - 1].traces, traces).map((mm) => mm * perMillimetre.value),
    })),
  );
  /** The last one chosen, whose limit curve and toolpath are drawn, and along which distance is measured. */
  const lead = computed(() => overlays.value.at(-1));
  const viewport = createViewport(
    () => Math.max(0, ...overlays.value.map(({ places }) => places[places.length - 1])),
    () => lab.basis,
    () => along.value,
    () => units.name,
  );

  /** One too many pushes out the one chosen first. */
  function toggle(method: MethodName): void {
    const names = shown.value.map((one) => one.method);
    const others = names.filter((name) => name !== method);
    if (others.length > 0) wanted.value = names.includes(method) ? others : [...others, method].slice(-PENS.length);
  }

  function showBesideOwn(method: MethodName): void {
    wanted.value = [...new Set(['optimal', method] as const)];
  }

  return { along, joint, available, overlays, lead, viewport, toggle, showBesideOwn };
});
