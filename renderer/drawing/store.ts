import { defineStore } from 'pinia';
import { computed, reactive, ref, shallowRef, watch } from 'vue';
import { DEFAULT_SETTINGS, NUMBER_NAMES, rangeFault } from '../../core/drawing/settings.ts';
import type { NumberSetting, Settings } from '../../core/drawing/settings.ts';
import type { OpenDrawing } from '../../core/service/protocol/messages.ts';
import { usePageStore } from '../app/page-store.ts';
import { useConnectionStore } from '../connection/store.ts';
import { parsePosition, type Entry } from '../common/number-entry.ts';
import { useProgramStore } from '../program/store.ts';

/** Leaves room for the program's ending in a file name. */
const MAX_NAME_CHARACTERS = 250;

type Choices = { -readonly [Name in Exclude<keyof Settings, NumberSetting>]: Settings[Name] };

function byName<T>(valueOf: (name: NumberSetting) => T): Record<NumberSetting, T> {
  return Object.fromEntries(NUMBER_NAMES.map((name) => [name, valueOf(name)])) as Record<NumberSetting, T>;
}

function programNameOf({ name }: OpenDrawing): string {
  return `${name.slice(0, MAX_NAME_CHARACTERS)}.ngc`;
}

function entryOf(name: NumberSetting, typed: string): Entry {
  const entry = parsePosition(typed);
  const error = rangeFault(name, 'value' in entry ? entry.value : NaN);
  // An ambiguous comma has advice of its own; the other messages are about positions.
  return error === undefined || ('error' in entry && typed.includes(',')) ? entry : { error };
}

/** The drawing that waits to become a program, and the settings for it. Those of the cut last from one to the next. */
export const useDrawingStore = defineStore('drawing', () => {
  const connection = useConnectionStore();
  const program = useProgramStore();
  const page = usePageStore();
  const open = computed(() => connection.latest.drawing);

  const { side, direction, zero } = DEFAULT_SETTINGS;
  const choices = reactive<Choices>({ side, direction, zero, units: undefined, layers: undefined });
  const typed = reactive(byName((name) => String(DEFAULT_SETTINGS[name])));
  const entries = computed(() => byName((name) => entryOf(name, typed[name])));

  /** Undefined while a number is wrong. */
  const settings = computed((): Settings | undefined => {
    const numbers = byName((name) => {
      const entry = entries.value[name];
      return 'value' in entry ? entry.value : NaN;
    });
    if (Object.values(numbers).some(Number.isNaN)) return undefined;
    return { ...numbers, ...choices, layers: choices.layers && [...choices.layers] };
  });

  /** The drawing that the units, the scale and the layers are chosen for. It outlasts the form. */
  const latest = shallowRef<OpenDrawing>();
  /** Counts different drawings, so that nothing of one is shown with the next. */
  const serial = ref(0);
  const isSourceOfProgram = computed(
    () => latest.value !== undefined && program.open?.name === programNameOf(latest.value),
  );

  watch(open, (drawing, before) => {
    if (!drawing) return;
    // A reconnection sends the same drawing again, which must not undo what was chosen for it.
    const isKnown = drawing.name === latest.value?.name && drawing.base64 === latest.value.base64;
    if (!isKnown || !before) page.current = 'Run';
    if (isKnown) return;
    latest.value = drawing;
    serial.value++;
    choices.units = choices.layers = undefined;
    typed.scale = String(DEFAULT_SETTINGS.scale);
  });

  function openAsProgram(drawing: OpenDrawing, text: Blob): void {
    void program.openFile(new File([text], programNameOf(drawing)));
  }

  function reopen(): void {
    if (latest.value) void connection.send({ type: 'openFile', ...latest.value });
  }

  return { open, serial, choices, typed, entries, settings, isSourceOfProgram, openAsProgram, reopen };
});
