import { createPinia } from 'pinia';
import { expect, test, vi } from 'vitest';
import { nextTick, reactive } from 'vue';
import { useTimingStore } from '../../renderer/timing/store.ts';

const latest = reactive({ timing: { times: [0, 82] } });
const machine = reactive({ status: {} });
const program = reactive({ analysing: true, analysis: { stage: 'reading' } });
vi.mock('../../renderer/connection/store.ts', () => ({ useConnectionStore: () => ({ latest }) }));
vi.mock('../../renderer/machine/store.ts', () => ({ useMachineStore: () => machine }));
vi.mock('../../renderer/program/store.ts', () => ({ useProgramStore: () => program }));

test('the cycle time from before stands in while a program is read again, but not for another start line or method', async () => {
  const timing = useTimingStore(createPinia());
  expect(timing.roughCycleTime).toBe(82);
  machine.status = { restart: { line: 91 } };
  await nextTick();
  expect(timing.roughCycleTime).toBeUndefined();
  latest.timing = { times: [0, 30] };
  expect(timing.roughCycleTime).toBe(30);
  machine.status = { ...machine.status, method: { method: 'du' } };
  await nextTick();
  expect(timing.roughCycleTime).toBeUndefined();
});
