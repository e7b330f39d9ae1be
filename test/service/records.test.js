// The main thread's records, fed by a controller on a virtual clock.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { VirtualClock } from '../../core/control/clock.ts';
import { FRESH_WORK_STATE } from '../../core/control/work-state.ts';
import { PlanningDesk } from '../../core/control/planning.ts';
import { BackupKeeper, MIN_GAP_SECONDS, QUIET_SECONDS } from '../../core/service/backup-keeper.ts';
import { MotionLoop } from '../../core/service/motion/motion-loop.ts';
import { Records } from '../../core/service/records.ts';
import { listBackups } from '../../core/store/backups.ts';
import { JOURNAL_FILES, readJournal, RunJournal } from '../../core/store/run-journal.ts';
import { openStore } from '../../core/store/store.ts';
import { temporaryFolder } from '../store/temporary-folder.ts';
import { mill } from '../support/machines.js';

const profile = mill(
  { period: 0.004, homeSwitches: false, spindle: { maxRpm: 10_000, spinUpTime: 0.1 } },
  { min: -10, max: 400 },
);
const JOB = 'G21 G91 F600\nG1 X10\nG10 L2 P2 X7\nG1 X10\nX10\nX100\nM2';

function open(folder) {
  const store = openStore(folder);
  onTestFinished(() => store.close());
  return store;
}

/** A job that has just begun. */
function setUp(journalOf, text = JOB) {
  const store = open(temporaryFolder());
  store.profiles.select(profile.name, '{}');
  const clock = new VirtualClock(profile.period);
  const problems = [];
  const audience = { publish() {}, reportProblem: (words) => problems.push(words) };
  const records = new Records(store, audience, clock, journalOf(store.folder));
  const loop = new MotionLoop({ profile, workState: FRESH_WORK_STATE }, new PlanningDesk(profile), clock, (event) => {
    if (event.type === 'status') records.observe(event.status);
    if (event.type === 'workStateChanged') records.saveWorkState(profile, event.workState);
    if (event.type === 'jobStarted') records.beginRun({ ...event, profile });
    if (event.type === 'jobEnded') records.endRun(event.result);
    if (event.type === 'reply') expect(event.refusal).toBeUndefined();
  });
  const request = (request) => loop.receive({ type: 'request', id: 1, request });
  const send = (type) => request({ type: 'command', command: { type } });
  request({ type: 'loadProgram', program: store.programs.save('a.ngc', text, new Date()) });
  send('homeHere');
  send('cycleStart');
  async function wait(seconds, between = () => {}) {
    for (const end = clock.now() + seconds; clock.now() < end; await between()) {
      clock.advance();
      loop.receive({ type: 'heartbeat' });
      loop.tick();
    }
  }
  return { store, problems, send, wait };
}

test('a job is journalled more than once a second, and its G10 too, without a write to the database', async () => {
  const entries = [];
  const { store, wait, send } = setUp(() => ({ write: async (entry) => void entries.push(entry) }));
  const changes = store.countChanges();
  await wait(3.5);
  const times = entries.map(({ checkpoint }) => checkpoint.elapsed);
  expect(times.at(-1)).toBeGreaterThan(2.9);
  expect(Math.max(...times.map((time, index) => time - (times[index - 1] ?? 0)))).toBeLessThan(0.55);
  for (const { checkpoint, workState } of entries) expect(workState.offsets.G55[0]).toBe(checkpoint.line < 3 ? 0 : 7);
  expect(store.countChanges()).toBe(changes);

  send('stop');
  await wait(0.5);
  expect(store.profiles.workState(profile).offsets.G55[0]).toBe(7);
  expect(store.runs.checkpointOf(1)).toMatchObject({ line: 6, setting: { offsets: { G55: [7, 0, 0, 0] } } });
});

test('a tap is journalled as it sets off, before the next checkpoint is due', async () => {
  const entries = [];
  const { wait } = setUp(
    () => ({ write: async (entry) => void entries.push(entry) }),
    'G21 G91 M3 S600\nG84 Z-5 R0 F600',
  );
  await wait(0.3);
  expect(entries.at(-1).checkpoint).toMatchObject({ line: 2, isTapping: true });
});

test('a disk that does not answer holds up neither the job nor Stop, gathers no queue, and is reported once', async () => {
  const write = vi.fn(() => new Promise(() => {}));
  const { store, problems, wait, send } = setUp(() => ({ write }));
  await wait(4);
  send('stop');
  await wait(0.5);
  expect(write).toHaveBeenCalledOnce();
  expect(problems).toEqual([expect.stringMatching(/place is not being recorded\. The disk does not answer/)]);
  expect(store.runs.list()).toMatchObject([{ outcome: 'stopped', lastLine: 6 }]);
});

test('a power cut that tears the latest entry leaves the one before, with the offsets of its time', async () => {
  let writing;
  const { store, wait } = setUp((folder) => {
    const journal = new RunJournal(folder);
    return { write: (entry) => (writing = journal.write(entry)) };
  });
  await wait(1.3, () => writing);
  const serials = readJournal(store.folder).map(({ checkpoint }) => checkpoint.serial);
  const latest = JOURNAL_FILES[serials.indexOf(Math.max(...serials))];

  const [whole, torn] = [temporaryFolder(), temporaryFolder()];
  for (const folder of [whole, torn]) cpSync(store.folder, folder, { recursive: true });
  writeFileSync(join(torn, latest), readFileSync(join(torn, latest)).fill(0, 512));
  const found = [whole, torn].map(open).map(({ runs, profiles }) => ({
    ...runs.list()[0],
    offset: profiles.workState(profile).offsets.G55[0],
    putForward: runs.unansweredInterruption(),
  }));
  expect(found).toMatchObject([
    { outcome: 'interrupted', lastLine: 4, offset: 7, putForward: 1 },
    { outcome: 'interrupted', lastLine: 2, offset: 0, putForward: 1 },
  ]);
});

test('a backup waits for the machine to be left alone, and is made only of a store that has changed', async () => {
  const store = open(temporaryFolder());
  const clock = new VirtualClock(1);
  const reportProblem = vi.fn();
  let isWanted = false;
  const keeper = new BackupKeeper({ store, clock, isWanted: () => isWanted, reportProblem });
  async function spend(seconds, status) {
    for (let second = 0; second < seconds; second++) {
      clock.advance();
      keeper.observe(status);
      await keeper.settled;
    }
    return listBackups(store.folder).length;
  }
  const idle = { state: 'idle' };
  store.operator.addMdiLine('G0 X1');
  expect(await spend(100, idle)).toBe(0);
  isWanted = true;
  expect(await spend(100, { state: 'running', job: {} })).toBe(0);
  expect(await spend(100, { state: 'held', job: {} })).toBe(0);
  expect(await spend(QUIET_SECONDS - 1, idle)).toBe(0);
  expect(await spend(1, idle)).toBe(1);
  expect(await spend(2 * MIN_GAP_SECONDS, idle)).toBe(1);
  store.operator.addMdiLine('G0 X2');
  await keeper.end();
  expect([listBackups(store.folder).length, reportProblem.mock.calls]).toEqual([2, []]);
});
