import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { InterfaceChoice, ScannedDevice } from '../../../core/service/protocol/bus.ts';
import { useConnectionStore } from '../../connection/store.ts';
import { useDraftStore } from '../draft-store.ts';
import { DEVICES, devicesAfterScan, devicesOf } from '../form/ethercat-devices.ts';
import { valueAt } from '../form/paths.ts';

const INTERFACE = 'connection.interface';

/** The computer's network ports, and what is known of the bus on the one that the profile in the form names. */
export const useBusStore = defineStore('bus', () => {
  const connection = useConnectionStore();
  const drafts = useDraftStore();
  /** A string, here and in `scanned`, says why not. */
  const interfaces = shallowRef<readonly InterfaceChoice[] | string>();
  const scanned = shallowRef<readonly ScannedDevice[] | string>();
  const isScanning = ref(false);

  const port = computed(() => String(valueAt(drafts.draft?.written, INTERFACE) ?? '').trim());
  const listed = computed(() => devicesOf(drafts.draft?.written));
  /** The profile's devices, once the scan is taken. */
  const offered = computed(() =>
    typeof scanned.value === 'object' ? devicesAfterScan(listed.value, scanned.value) : undefined,
  );
  const refusalToScan = computed(() => {
    if (isScanning.value) return 'The scan is under way.';
    return drafts.remarksAt(INTERFACE).length > 0 ? 'Choose the network port first.' : connection.refusal;
  });

  watch(port, () => (scanned.value = undefined), { flush: 'sync' });

  async function listInterfaces(): Promise<void> {
    interfaces.value = await connection.enquire({ type: 'listInterfaces' });
  }

  async function scan(): Promise<void> {
    const asked = port.value;
    [isScanning.value, scanned.value] = [true, undefined];
    const found = await connection.enquire({ type: 'scanBus', interface: asked });
    isScanning.value = false;
    if (asked === port.value) scanned.value = found;
  }

  function takeDevices(): void {
    if (offered.value) drafts.set(DEVICES, offered.value);
  }

  return { interfaces, scanned, isScanning, listed, offered, refusalToScan, listInterfaces, scan, takeDevices };
});
