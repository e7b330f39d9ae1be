import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import type { MachineStatus } from '../../core/control/status.ts';
import { FRESH_WORK_STATE } from '../../core/control/work-state.ts';
import { ZERO_OFFSETS, type StartState } from '../../core/gcode/start.ts';
import { readProfile } from '../../core/machine/read-profile.ts';
import { Analyser, SETTLE_MS } from '../../core/service/analysis/analyser.ts';
import type { AnalysisListener, AnalysisMessage } from '../../core/service/analysis/task.ts';
import { quickMill } from './quick-mill.ts';

const PARKED: StartState = { position: [0, 0, 4, 0], offsets: ZERO_OFFSETS, rotations: {}, workSystem: 'G54', tool: 0 };

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function setUp() {
  const runs: { start: StartState; listener: AnalysisListener; cancel: () => void }[] = [];
  const published: AnalysisMessage[] = [];
  const onCycleTime = vi.fn();
  const analyser = new Analyser({
    profile: readProfile(quickMill()),
    publish: (message) => published.push(message),
    onCycleTime,
    run: ({ start }, listener) => runs[runs.push({ start, listener, cancel: vi.fn() }) - 1].cancel,
  });
  /** Reports this status every 20 ms for a time. */
  function observe(status: Partial<MachineStatus>, milliseconds = 2 * SETTLE_MS): void {
    const idle = { ...FRESH_WORK_STATE, state: 'idle', homed: true, machinePosition: PARKED.position };
    for (let passed = 0; passed < milliseconds; passed += 20) {
      analyser.observe({ ...idle, ...status } as MachineStatus);
      vi.advanceTimersByTime(20);
    }
  }
  function finish(cycleTime: number): void {
    const analysis = { stage: 'done', progress: 1, findings: [], cycleTime, fallbacks: 0 } as const;
    runs.at(-1)?.listener.onMessage({ type: 'analysis', analysis });
  }
  observe({ state: 'unhomed', homed: false, machinePosition: [9, 9, 9, 0] });
  analyser.setProgram({ id: 7, name: 'part.ngc', text: 'M2' });
  return { analyser, runs, published, onCycleTime, observe, finish };
}

test('before homing it starts from the park position, so homing changes nothing', () => {
  const { runs, observe } = setUp();
  observe({ state: 'homing', homed: false });
  observe({});
  expect(runs.map(({ start }) => start)).toEqual([PARKED]);
});

test('it starts again once, when the machine has settled somewhere else', () => {
  const { runs, observe } = setUp();
  observe({ state: 'jogging', machinePosition: [1, 0, 4, 0] });
  observe({ machinePosition: [1, 0, 4, 0] }, SETTLE_MS / 2);
  observe({ machinePosition: [2, 0, 4, 0] }, SETTLE_MS / 2);
  expect(runs).toHaveLength(1);
  observe({ machinePosition: [2, 0, 4, 0] }, 5 * SETTLE_MS);
  expect(runs.map(({ start }) => start.position[0])).toEqual([0, 2]);
  expect(runs[0].cancel).toHaveBeenCalledOnce();
});

test('it starts again for other offsets or another work system', () => {
  const { runs, observe } = setUp();
  const offsets = { ...ZERO_OFFSETS, G59: [0, 0, 1, 0] as const };
  observe({ offsets });
  observe({ offsets, workSystem: 'G55' });
  expect(runs.map(({ start }) => start)).toEqual([
    PARKED,
    { ...PARKED, offsets },
    { ...PARKED, offsets, workSystem: 'G55' },
  ]);
});

test('a job from the analysed start takes its cycle time, and nothing is analysed while it lasts', () => {
  const { analyser, runs, onCycleTime, observe, finish } = setUp();
  finish(12);
  const planned = vi.fn();
  analyser.followJob(PARKED, planned);
  for (const state of ['running', 'held', 'paused'] as const) observe({ state, machinePosition: [3, 3, 3, 0] });
  expect(planned.mock.calls).toEqual([[12]]);
  expect(onCycleTime.mock.calls).toEqual([[7, 12]]);
  expect(runs).toHaveLength(1);
});

test('a job from another start is analysed at once, and gets that cycle time only', () => {
  const { analyser, runs, observe, finish } = setUp();
  finish(12);
  observe({ machinePosition: [1, 0, 4, 0] }, SETTLE_MS / 2);
  const planned = vi.fn();
  analyser.followJob({ ...PARKED, position: [1, 0, 4, 0] }, planned);
  observe({ state: 'running' });
  expect(runs).toHaveLength(2);
  finish(13);
  observe({ machinePosition: [5, 5, 0, 0] });
  finish(14);
  expect(planned.mock.calls).toEqual([[13]]);
});

test('closing the program cancels its analysis', () => {
  const { analyser, runs, observe } = setUp();
  analyser.setProgram(undefined);
  observe({ machinePosition: [1, 0, 4, 0] });
  expect(runs).toHaveLength(1);
  expect(runs[0].cancel).toHaveBeenCalledOnce();
});

test('a dead worker shows as a fault, and is not started again and again', () => {
  const { runs, published, observe } = setUp();
  runs[0].listener.onFailure('out of memory');
  observe({});
  const findings = [{ severity: 'fault', message: 'the program could not be analysed: out of memory' }];
  expect(published.at(-1)).toMatchObject({ analysis: { stage: 'refused', findings } });
  expect(runs).toHaveLength(1);
});

test("a start line is analysed at once, and its time is the run's but not the program's", () => {
  const { analyser, runs, observe, finish, onCycleTime } = setUp();
  const restart = { line: 3, origin: PARKED.position };
  observe({ restart }, 20);
  expect(runs.map(({ start }) => start.restart)).toEqual([undefined, restart]);
  const planned = vi.fn();
  analyser.followJob({ ...PARKED, restart }, planned);
  finish(12);
  expect(planned).toHaveBeenCalledWith(12);
  expect(onCycleTime).not.toHaveBeenCalled();
});

test('an analysis begun ahead shows nothing until its program opens, and serves only for the same start', () => {
  const { analyser, runs, published, observe, finish, onCycleTime } = setUp();
  const text = Uint8Array.of(1);
  analyser.anticipate(text);
  finish(5);
  expect(published).toHaveLength(1);
  analyser.setProgram({ id: 8, name: 'next.ngc', text });
  expect(runs).toHaveLength(2);
  expect(onCycleTime.mock.calls).toEqual([[8, 5]]);

  analyser.anticipate(text);
  observe({ dialect: 'fanuc' }, 20);
  analyser.setProgram({ id: 8, name: 'next.ngc', text });
  expect(runs.slice(2).map(({ start }) => start.dialect)).toEqual([undefined, 'fanuc']);
  expect(runs[2].cancel).toHaveBeenCalledOnce();
});
