import { computed, type ComputedRef } from 'vue';
import type { MethodName } from '../../core/methods/choice.ts';
import { useConnectionStore } from '../connection/store.ts';
import { useMachineStore } from '../machine/store.ts';

/** The method that runs the open program. */
export function useJobMethod(): {
  method: ComputedRef<MethodName>;
  isProfiles: ComputedRef<boolean>;
  choose: (method: MethodName) => void;
} {
  const connection = useConnectionStore();
  const machine = useMachineStore();
  const usual = computed(() => machine.profile?.method ?? 'optimal');
  return {
    method: computed(() => machine.status?.method?.method ?? usual.value),
    isProfiles: computed(() => !machine.status?.method),
    choose: (method) => void connection.send({ type: 'setMethod', choice: method === usual.value ? null : { method } }),
  };
}
