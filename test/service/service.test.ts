import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { LARGE_PROGRAM_BYTES } from '../../core/service/protocol/states.ts';
import { DATABASE_FILE } from '../../core/store/data-folder.ts';
import { openStore } from '../../core/store/store.ts';
import { quickMill } from './quick-mill.ts';
import { Screen, SHORT_PROGRAM, until } from './screen.ts';
import { startTestService } from './test-service.ts';

const analysed = (screen: Screen, stage: string) =>
  until(() => screen.latest.analysis?.analysis.stage === stage && screen.latest.analysis.analysis);
const ends = ({ latest }: Screen) => [latest.path?.path.points.slice(0, 3), latest.path?.path.points.slice(-3)];
const points = (...list: number[][]) => list.map((point) => Float32Array.from(point));

test('a job is recorded, and the machine, its offsets and the program are back after a restart', async () => {
  const first = await startTestService();
  const screen = await Screen.connect(first.url);
  await screen.home();
  await screen.send({ type: 'selectWorkSystem', workSystem: 'G55' });
  await screen.send({ type: 'setWorkPosition', axes: [0], position: -3 });
  await screen.open('corner.ngc', SHORT_PROGRAM);
  const { cycleTime } = await analysed(screen, 'done');
  // 7 mm at 20 mm/s, and a little to speed up and slow down.
  expect(cycleTime).toBeGreaterThan(0.35);
  expect(cycleTime).toBeLessThan(0.45);
  await screen.send({ type: 'cycleStart' });
  await until(() => screen.latest.jobs?.runs[0]?.outcome === 'finished');
  expect((await screen.reach('idle')).machinePosition).toEqual([5, 2, 4, 0].map((mm) => expect.closeTo(mm, 6)));
  expect(await first.shutDown()).toBeUndefined();

  const second = await startTestService({ dataFolder: first.dataFolder, profileJson: undefined });
  expect(new URL(second.url).hash).not.toBe(new URL(first.url).hash);
  const again = await Screen.connect(second.url);
  await analysed(again, 'done');
  expect(again.latest.hello?.profile.name).toBe('quick-mill');
  expect(again.status).toMatchObject({ state: 'unhomed', workSystem: 'G55', offsets: screen.status.offsets });
  expect(again.latest.program?.program).toMatchObject({ name: 'corner.ngc', text: SHORT_PROGRAM });
  expect(again.latest.jobs?.runs).toMatchObject([
    { programName: 'corner.ngc', machineName: 'quick-mill', outcome: 'finished', plannedSeconds: cycleTime },
  ]);
  await second.shutDown();

  const store = openStore(first.dataFolder);
  expect(store.runs.startOf(1)).toMatchObject({ workSystem: 'G55', offsets: { G55: [expect.closeTo(3, 9), 0, 0, 0] } });
  store.close();
});

test('the path follows the park position, then the offsets and the tool', async () => {
  const screen = await Screen.connect((await startTestService()).url);
  await screen.open('corner.ngc', SHORT_PROGRAM);
  await analysed(screen, 'done');
  expect(ends(screen)).toEqual(points([0, 0, 4], [2, 2, 4]));

  await screen.home();
  await screen.send({ type: 'jogStep', axis: 0, distance: 1, speed: 50 });
  await screen.reach('idle');
  await screen.send({ type: 'setWorkPosition', axes: [0], position: 0 });
  await until(() => ends(screen)[1]?.[0] === 3);
  expect(ends(screen)).toEqual(points([1, 0, 4], [3, 2, 4]));
});

test('a bad program names its line, and nothing moves or is recorded', async () => {
  const screen = await Screen.connect((await startTestService()).url);
  await screen.home();
  const parked = screen.status.machinePosition;
  await screen.open('far.ngc', 'G21 G90\nG0 X1\nG0 X500\nM2\n');
  expect((await analysed(screen, 'refused')).findings).toContainEqual(
    expect.objectContaining({ severity: 'fault', line: 3 }),
  );
  await screen.request({ type: 'cycleStart' });
  expect((await screen.reach('idle')).machinePosition).toEqual(parked);
  expect(screen.states).not.toContain('running');
  expect(screen.latest.jobs?.runs).toEqual([]);
});

test('every example opens, and a closed program stays closed', async () => {
  const first = await startTestService({ profileJson: undefined });
  const screen = await Screen.connect(first.url);
  const examples = screen.latest.hello?.examples ?? [];
  expect(examples.length).toBeGreaterThan(0);
  for (const name of examples) {
    await screen.send({ type: 'openExample', name });
    expect(screen.latest.program?.program?.name).toBe(name);
  }
  await screen.send({ type: 'openStored', programId: 1 });
  expect(screen.latest.program?.program?.name).toBe(examples[0]);
  expect(await screen.request({ type: 'openStored', programId: 99 })).toMatch(/no such program/);
  await screen.send({ type: 'closeProgram' });
  await first.shutDown();

  const again = await Screen.connect((await startTestService({ dataFolder: first.dataFolder })).url);
  expect((await until(() => again.latest.program)).program).toBeNull();
});

test('the program cannot change during a job', async () => {
  const screen = await Screen.connect((await startTestService()).url);
  await screen.startSlowJob();
  expect(await screen.request({ type: 'openFile', name: 'other.ngc', base64: '' })).toMatch(/job is under way/);
  expect(await screen.request({ type: 'closeProgram' })).toEqual(expect.any(String));
  expect(screen.latest.program?.program?.name).toBe('slow.ngc');
  expect(screen.latest.jobs?.programs).toHaveLength(1);
});

test('a large program waits until the machine is at rest', async () => {
  const screen = await Screen.connect((await startTestService()).url);
  const large = { type: 'openFile', name: 'large.ngc', base64: btoa(' '.repeat(LARGE_PROGRAM_BYTES)) } as const;
  await screen.home();
  await screen.send({ type: 'jogStep', axis: 0, distance: 9, speed: 0.01 });
  expect(await screen.request(large)).toMatch(/^The machine is moving/);
  await screen.open('small.ngc', SHORT_PROGRAM);
  await screen.send({ type: 'stop' });
  await screen.reach('idle');
  await screen.send(large);
});

test('an emergency stop ends the run as an alarm', async () => {
  const screen = await Screen.connect((await startTestService()).url);
  await screen.startSlowJob();
  await screen.send({ type: 'simulateEmergencyStop', pressed: true });
  expect((await screen.reach('alarm')).homed).toBe(false);
  await until(() => screen.latest.jobs?.runs[0].outcome === 'alarm');
});

test('a failure tells the screens, stops the machine and records the run', async () => {
  const service = await startTestService();
  const screen = await Screen.connect(service.url);
  await screen.startSlowJob();
  expect(await service.shutDown('Something broke.')).toBe('Something broke.');
  expect(screen.latest.problem?.message).toBe('Something broke.');
  expect(screen.status).toMatchObject({ state: 'idle', speed: 0 });
  expect(screen.latest.jobs?.runs).toMatchObject([{ outcome: 'stopped', lastLine: 2 }]);
});

test('what cannot be stored is reported, and the machine stays under control', async () => {
  const { url, dataFolder } = await startTestService();
  const screen = await Screen.connect(url);
  new Sqlite(join(dataFolder, DATABASE_FILE))
    .exec(`CREATE TRIGGER full BEFORE INSERT ON runs BEGIN SELECT RAISE(ABORT, 'disk is full'); END`)
    .close();
  await screen.startSlowJob();
  expect(screen.latest.problem?.message).toMatch(/^This run could not be stored.*disk is full/);
  await screen.send({ type: 'stop' });
  await screen.reach('idle');
});

test('a start that fails frees the folder, and does not change the selected machine', async () => {
  const first = await startTestService();
  await first.shutDown();
  const port = Number(new URL((await startTestService()).url).port);
  const { dataFolder } = first;
  await expect(startTestService({ dataFolder, port, profileJson: quickMill('other') })).rejects.toThrow(
    `Port ${port} is in use.`,
  );
  const screen = await Screen.connect((await startTestService({ dataFolder, profileJson: undefined })).url);
  expect(screen.latest.hello?.profile.name).toBe('quick-mill');
});
