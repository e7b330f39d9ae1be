import { createPinia } from 'pinia';
import { beforeEach, expect, test, vi } from 'vitest';
import { useRestartStore } from '../../renderer/restart/store.ts';

const start = { position: [1, 2, 3, 0], offsets: { G54: [0, 0, 0, 0] } };
const left = { offsets: { G54: [20, 0, 0, 0] }, rotations: {}, tools: [], tool: 0 };
const checkpoint = { line: 4, pass: 3, probes: [], toolChanges: [], setting: left };
const connection = { ask: async () => ({ start, checkpoint }), send: vi.fn() };
const messages = { show: vi.fn() };
const jobs = {};
const machine = { profile: {} };
vi.mock('../../renderer/app/message-store.ts', () => ({ useMessageStore: () => messages }));
vi.mock('../../renderer/connection/store.ts', () => ({ useConnectionStore: () => connection }));
vi.mock('../../renderer/jobs/store.ts', () => ({ useJobsStore: () => jobs }));
vi.mock('../../renderer/machine/store.ts', () => ({ useMachineStore: () => machine }));
vi.mock('../../renderer/program/store.ts', () => ({ useProgramStore: () => ({}) }));

function startWhereItStopped(run, interruptedPass) {
  jobs.lastRunOfOpenProgram = run;
  machine.status = { interruptedLine: 4, interruptedPass };
  return useRestartStore(createPinia()).startWhereItStopped();
}

beforeEach(() => vi.clearAllMocks());

test('a job stopped in a loop goes on in that pass, with the offsets that it began with and left', async () => {
  await startWhereItStopped({ outcome: 'stopped', lastLine: 4 }, 3);
  expect(connection.send.mock.calls).toMatchObject([
    [
      {
        type: 'setStartLine',
        line: 4,
        pass: 3,
        origin: start.position,
        past: { began: { offsets: start.offsets }, left },
      },
    ],
  ]);
});

test.each([
  ['is missing', undefined, 3],
  ['has no end', { outcome: 'running', lastLine: 4 }, 3],
  ["is an earlier run's", { outcome: 'stopped', lastLine: 4 }, 5],
])('no start is set if the record %s', async (_, run, pass) => {
  await startWhereItStopped(run, pass);
  expect(connection.send).not.toHaveBeenCalled();
  expect(messages.show).toHaveBeenCalledWith('refusal', expect.stringContaining('could not be stored'));
});
