import { defineStore } from 'pinia';
import { computed, reactive, ref, watch, type ComputedRef } from 'vue';
import { probingRefusal } from '../../core/control/probing/routines.ts';
import type { RoutineContext } from '../../core/control/routines/routine.ts';
import { withTools } from '../../core/control/work-state.ts';
import { ORIGIN } from '../../core/geometry/vector.ts';
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from '../machine/store.ts';
import { useUnitsStore } from '../units/store.ts';
import { CHOICES, FIELDS, PACE_FIELDS, type ChoiceName, type Choices, type FieldName, type Figures } from './fields.ts';
import { formFor } from './forms.ts';

const namesOf = <Table extends object>(table: Table): (keyof Table)[] => Object.keys(table) as (keyof Table)[];

/** Every status is made of new objects. This keeps the old one while it says the same, so nothing is worked out again. */
function steady<Value>(read: () => Value): ComputedRef<Value> {
  return computed((old) => {
    const value = read();
    return JSON.stringify(value) === JSON.stringify(old) ? (old as Value) : value;
  });
}

export const useProbingStore = defineStore('probing', () => {
  const connection = useConnectionStore();
  const machine = useMachineStore();
  const units = useUnitsStore();

  /** What has been entered here and is not stored: it is on its way, or is no figure that can be used. */
  const edits = reactive(new Map<string, number>());
  const stored = computed(() => connection.latest.preferences.probing ?? {});
  watch(stored, () => edits.forEach((value, name) => stored.value[name] === value && edits.delete(name)));
  const entered = (name: string): number | undefined => edits.get(name) ?? stored.value[name];

  const figures = computed(
    () => Object.fromEntries(namesOf(FIELDS).map((name) => [name, entered(name) ?? FIELDS[name].initial])) as Figures,
  );
  const choices = computed(() => {
    const chosen = namesOf(CHOICES).map((name) => {
      const options = Object.keys(CHOICES[name].names);
      return [name, options[entered(name) ?? 0] ?? options[0]];
    });
    return Object.fromEntries(chosen) as Choices;
  });
  const workSystem = computed(() => machine.status?.workSystem ?? 'G54');
  const form = computed(() => formFor(choices.value, figures.value, workSystem.value));
  const showsPace = ref(false);

  const context = steady((): RoutineContext | undefined => {
    const { profile, status } = machine;
    if (!profile || !status) return undefined;
    const { machinePosition: position, workSystem, offsets, rotations } = status;
    const number = status.job?.toolChange?.tool ?? status.tool;
    const listed = withTools(profile.tools ?? [], status.changedTools).find((tool) => tool.number === number);
    const tool = listed ?? { number, offset: ORIGIN, diameter: 0, comment: '' };
    return { profile, position, workSystem, offset: offsets[workSystem], rotation: rotations[workSystem] ?? 0, tool };
  });
  const heightMap = steady(() => machine.status?.heightMap);
  const report = steady(() => machine.status?.probeReport);

  const isTouching = computed(() => machine.status?.inputs.probe === true);
  /** The probe has been seen to close, so its lead is on. It must have come off for the spindle to turn. */
  const isTested = ref(false);
  watch(isTouching, () => (isTested.value ||= isTouching.value), { immediate: true });
  watch([() => machine.profile?.name, () => (machine.status?.actualRpm ?? 0) > 0], () => (isTested.value = false));

  function formatFigure(name: FieldName, value = figures.value[name]): string {
    const { quantity } = FIELDS[name];
    if (quantity === 'feed') return `${Number(units.fromSpeed(value).toFixed(2))} ${units.feedUnit}`;
    return quantity ? `${Number(units.formatLength(value))} ${units.lengthUnit}` : String(value);
  }

  function problemOf(name: FieldName): string | undefined {
    const { quantity, min, max } = FIELDS[name];
    const value = figures.value[name];
    if (Number.isNaN(value)) return 'Type a number.';
    if (value < min) return `At least ${formatFigure(name, min)}.`;
    if (value > max) return `At most ${formatFigure(name, max)}.`;
    return quantity || Number.isInteger(value) ? undefined : 'A whole number.';
  }

  const formRefusal = computed(() => {
    const { fields, request } = form.value;
    const wrong = [...fields, ...('pace' in request ? PACE_FIELDS : [])].find(problemOf);
    return wrong && `Correct ${FIELDS[wrong].label}${PACE_FIELDS.includes(wrong) ? ', under Feeds' : ''}.`;
  });
  const placeRefusal = computed(() => context.value && probingRefusal(form.value.request, context.value));
  const refusal = computed(() => machine.refusal('probe') ?? formRefusal.value ?? placeRefusal.value);

  function store(probing: Record<string, number>): void {
    // A form is still of use without a connection or command, which the top bar already reports.
    if (!connection.refusal) void connection.send({ type: 'setPreferences', preferences: { probing } });
  }

  function enter(changes: Partial<Figures>): void {
    const entries = Object.entries(changes) as [FieldName, number][];
    for (const [name, value] of entries) edits.set(name, value);
    const usable = entries.filter(([name]) => problemOf(name) === undefined);
    if (usable.length > 0) store(Object.fromEntries(usable));
  }

  function choose(name: ChoiceName, option: string): void {
    const place = Object.keys(CHOICES[name].names).indexOf(option);
    edits.set(name, place);
    showsPace.value = false;
    store({ [name]: place });
  }

  function start(): void {
    void connection.send({ type: 'probe', request: form.value.request });
  }

  return {
    figures,
    choices,
    form,
    showsPace,
    context,
    heightMap,
    report,
    isTouching,
    isTested,
    formRefusal,
    refusal,
    formatFigure,
    problemOf,
    enter,
    choose,
    start,
  };
});
