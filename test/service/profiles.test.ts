import { Worker } from 'node:worker_threads';
import { expect, test } from 'vitest';
import { startWorker } from '../../core/service/locations.ts';
import { quickMill } from './quick-mill.ts';
import { Screen, SHORT_PROGRAM, until } from './screen.ts';
import { startTestService } from './test-service.ts';

const edited = (name: string, changes: object): string =>
  JSON.stringify({ ...JSON.parse(quickMill(name)), ...changes });
const names = ({ latest }: Screen) => latest.profiles?.profiles.map(({ name }) => name);

async function runShortJob(screen: Screen): Promise<void> {
  const count = screen.latest.jobs?.runCount;
  await screen.send({ type: 'cycleStart' });
  await until(() => screen.latest.jobs?.runCount !== count && screen.latest.jobs?.runs[0].outcome === 'finished');
  await screen.reach('idle');
}

test('a change of machine keeps the program and the screens, and each machine its offsets and runs', async () => {
  const first = await startTestService();
  const [screen, other] = [await Screen.connect(first.url), await Screen.connect(first.url)];
  await screen.home();
  await screen.send({ type: 'setWorkPosition', axes: [0], position: -3 });
  await screen.open('corner.ngc', SHORT_PROGRAM);
  await runShortJob(screen);

  await screen.send({ type: 'saveProfile', json: quickMill('router') });
  expect([screen.latest.hello?.profile.name, screen.status.homed]).toEqual(['quick-mill', true]);
  const [selected, meanwhile] = await Promise.all([
    screen.request({ type: 'selectProfile', name: 'router' }),
    screen.request({ type: 'home' }),
  ]);
  expect([selected, meanwhile]).toEqual([undefined, expect.stringMatching(/^The machine is being changed/)]);
  await other.nextStatus();
  expect(other.latest.hello?.profile.name).toBe('router');
  expect(other.status).toMatchObject({ state: 'unhomed', offsets: { G54: [0, 0, 0, 0] } });
  await screen.home();
  await runShortJob(screen);
  expect(screen.status.machinePosition[0]).toBeCloseTo(2, 6);

  await screen.send({ type: 'selectProfile', name: 'quick-mill' });
  await screen.send({ type: 'saveProfile', json: edited('mill', { pathTolerance: 0.02 }), replaces: 'quick-mill' });
  expect(screen.latest.hello?.profile).toMatchObject({ name: 'mill', pathTolerance: 0.02 });
  await screen.send({ type: 'deleteProfile', name: 'router' });
  await first.shutDown();

  const again = await Screen.connect(
    (await startTestService({ dataFolder: first.dataFolder, profileJson: undefined })).url,
  );
  expect([again.latest.hello?.profile.name, names(again)]).toEqual(['mill', ['mill']]);
  expect(again.status.offsets.G54[0]).toBeCloseTo(3, 9);
  expect(again.latest.jobs?.runs.map((run) => run.machineName)).toEqual(['router', 'mill']);
});

test('what cannot be saved, selected or deleted says why, and changes nothing', async () => {
  const screen = await Screen.connect((await startTestService()).url);
  await screen.send({ type: 'saveProfile', json: quickMill('router') });
  for (const [command, reason] of [
    [{ type: 'saveProfile', json: edited('x', { period: -1 }) }, /not saved: period: must be/],
    [{ type: 'saveProfile', json: quickMill('router') }, /already a machine profile called router/],
    [{ type: 'saveProfile', json: quickMill('router'), replaces: 'quick-mill' }, /already a machine profile/],
    [{ type: 'saveProfile', json: quickMill('x'), replaces: 'lathe' }, /no machine profile called lathe/],
    [{ type: 'selectProfile', name: 'lathe' }, /no machine profile called lathe/],
    [{ type: 'deleteProfile', name: 'quick-mill' }, /is in use/],
  ] as const) {
    expect(await screen.request(command)).toMatch(reason);
  }

  await screen.home();
  const select = { type: 'selectProfile', name: 'router' };
  const [, behindJog] = await Promise.all([
    screen.send({ type: 'jogStep', axis: 0, distance: 9, speed: 0.01 }),
    screen.request(select),
  ]);
  expect(behindJog).toMatch(/^The machine is moving/);
  await screen.send({ type: 'stop' });
  await screen.reach('idle');
  await screen.send({ type: 'setSpindle', direction: 'clockwise', rpm: 1000 });
  expect(await screen.request(select)).toMatch(/^Stop the spindle/);
  await screen.send({ type: 'stopSpindle' });
  await screen.startSlowJob();
  await screen.send({ type: 'feedHold' });
  await screen.reach('held');
  expect(await screen.request(select)).toMatch(/^A job is under way/);
  expect(await screen.request({ type: 'saveProfile', json: quickMill('x'), replaces: 'quick-mill' })).toMatch(/^A job/);
  expect([screen.latest.hello?.profile.name, names(screen)]).toEqual(['quick-mill', ['quick-mill', 'router']]);
});

test('a machine that cannot start leaves the old one homed and working, and is not stored', async () => {
  const service = await startTestService({
    startMotion: (setup) =>
      setup.profile.name === 'broken'
        ? new Worker('throw new Error("the drive does not answer")', { eval: true })
        : startWorker('motion/motion-thread', setup),
  });
  const screen = await Screen.connect(service.url);
  await screen.home();
  await screen.open('corner.ngc', SHORT_PROGRAM);
  expect(await screen.request({ type: 'saveProfile', json: quickMill('broken'), replaces: 'quick-mill' })).toBe(
    'broken could not be started, so nothing has changed: the drive does not answer',
  );
  await runShortJob(screen);
  expect([screen.latest.hello?.profile.name, names(screen)]).toEqual(['quick-mill', ['quick-mill']]);
  expect(await service.shutDown()).toBeUndefined();
});

test('--machine does not wipe out what was written on the screen', async () => {
  const first = await startTestService();
  const json = edited('quick-mill', { pathTolerance: 0.02 });
  await (await Screen.connect(first.url)).send({ type: 'saveProfile', json, replaces: 'quick-mill' });
  await first.shutDown();

  const screen = await Screen.connect((await startTestService({ dataFolder: first.dataFolder })).url);
  expect(screen.latest.hello?.profile.pathTolerance).toBe(0.01);
  expect(screen.latest.problem?.message).toContain('kept as quick-mill (edited 1).');
  await screen.send({ type: 'selectProfile', name: 'quick-mill (edited 1)' });
  expect(screen.latest.hello?.profile.pathTolerance).toBe(0.02);
});
