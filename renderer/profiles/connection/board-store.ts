import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import { withBoardFigures } from '../../../core/machine/connection/grbl-figures.ts';
import { isPin } from '../../../core/machine/connection/klipper-pin.ts';
import type { ConnectionTest, PortChoice, TestOrder } from '../../../core/service/protocol/ports.ts';
import { useConnectionStore } from '../../connection/store.ts';
import { useMachineStore } from '../../machine/store.ts';
import { useDraftStore } from '../draft-store.ts';
import { changesBetween, type Change } from '../form/changes.ts';
import { valueAt } from '../form/paths.ts';
import { useProfilesStore } from '../store.ts';

/** The computer's ports, and what is known of the board that the profile in the form names. */
export const useBoardStore = defineStore('board', () => {
  const connection = useConnectionStore();
  const machine = useMachineStore();
  const profiles = useProfilesStore();
  const drafts = useDraftStore();
  /** A string, here and in `tested`, says why not. */
  const ports = shallowRef<readonly PortChoice[] | string>();
  const tested = shallowRef<ConnectionTest | string>();
  const isTesting = ref(false);
  /** What the board's figures changed in the form. */
  const taken = shallowRef<readonly Change[]>();

  const fields = computed(() => drafts.sections.flatMap(({ groups }) => groups.flatMap((group) => group.fields)));
  const order = computed((): TestOrder | undefined => {
    const written = drafts.draft?.written;
    if (!written?.connection || written.connection.type === 'ethercat') return undefined;
    const { type: drive, port } = written.connection;
    const baudField = fields.value.find(({ path }) => path === 'connection.baud');
    const baud = written.connection.baud ?? Number(baudField?.kind === 'figure' && baudField.otherwise);
    const inputs = fields.value.flatMap((field) => {
      const pin = String(valueAt(written, field.path) ?? '').trim();
      return field.kind === 'text' && field.inputName && isPin(pin) ? [{ name: field.inputName, pin }] : [];
    });
    return { type: 'testConnection', drive, port: port.trim(), baud, inputs };
  });
  /** The board of the machine in use, which can be asked for nothing, and has told all already. */
  const liveLink = computed(() => {
    const inUse = machine.profile?.connection;
    const isSame = inUse !== undefined && inUse.type === order.value?.drive && inUse.port === order.value.port;
    return isSame ? machine.status?.link : undefined;
  });
  const listing = computed(
    () => (typeof tested.value === 'object' ? tested.value.listing : undefined) ?? liveLink.value?.listing,
  );
  const refusalToTest = computed(() => {
    if (isTesting.value) return 'The test is under way.';
    if (!order.value?.port) return 'Choose the port first.';
    if (drafts.remarksAt('connection.baud').length > 0) return 'Correct the baud rate first.';
    return connection.refusal;
  });

  /** A result is of one board, with the pins as they were. */
  const subject = computed(() => JSON.stringify(order.value));
  watch(subject, () => (tested.value = taken.value = undefined), { flush: 'sync' });

  async function listPorts(): Promise<void> {
    ports.value = await connection.enquire({ type: 'listPorts' });
  }

  async function test(): Promise<void> {
    if (!order.value) return;
    const asked = subject.value;
    [isTesting.value, tested.value] = [true, undefined];
    const found = await connection.enquire(order.value);
    isTesting.value = false;
    if (asked !== subject.value) return;
    tested.value = found;
    const isNamed = valueAt(drafts.draft?.written, 'connection.mcu') !== undefined;
    if (typeof found === 'object' && found.processor && !isNamed) drafts.set('connection.mcu', found.processor);
  }

  function takeFigures(): void {
    if (!drafts.draft || listing.value === undefined) return;
    const before = drafts.draft.written;
    const written = withBoardFigures(before, listing.value);
    drafts.draft = { ...drafts.draft, written };
    taken.value = changesBetween(before, written, profiles.lengthUnit);
  }

  return { ports, tested, isTesting, taken, liveLink, listing, refusalToTest, listPorts, test, takeFigures };
});
