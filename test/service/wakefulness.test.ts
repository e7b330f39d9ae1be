import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import type { MachineStatus } from '../../core/control/status.ts';
import { followService } from '../../core/service/launcher-link.ts';
import { inhibitorFor, Wakefulness } from '../../core/service/wakefulness.ts';
import { temporaryFolder } from '../store/temporary-folder.ts';
import { Screen, until } from './screen.ts';
import { startTestService } from './test-service.ts';

/** Behaves as the real helpers do, and holds a file where they hold the computer. */
function standIn(): { inhibitor: string[]; isHeld(): boolean } {
  const file = join(temporaryFolder(), 'held');
  return { inhibitor: ['sh', '-c', 'touch "$0"; cat; rm "$0"', file], isHeld: () => existsSync(file) };
}

test('the computer is held from Cycle start to the end of the job, without a screen too', async () => {
  const { inhibitor, isHeld } = standIn();
  const { url } = await startTestService({ inhibitor });
  const screen = await Screen.connect(url);
  expect(isHeld()).toBe(false);
  await screen.startSlowJob();
  await until(isHeld);
  await screen.send({ type: 'feedHold' });
  await screen.reach('held');
  await screen.send({ type: 'jogStep', axis: 1, distance: 5, speed: 0.01 });
  expect(await screen.request({ type: 'openFile', name: 'other.ngc', base64: '' })).toMatch(/^A job is under way/);
  await screen.close();

  const next = await Screen.connect(url);
  expect([isHeld(), next.latest.awake]).toEqual([true, undefined]);
  await next.send({ type: 'stop' });
  await until(() => !isHeld());
});

test('the shell hears each status, and that the service has gone', async () => {
  const service = await startTestService();
  const heard: (MachineStatus | undefined)[] = [];
  followService(service.url, (status) => heard.push(status));
  await until(() => heard.length > 1);
  await service.shutDown();
  await until(() => heard.at(-1) === undefined);
  expect(heard[0]?.state).toBe('unhomed');
});

test('a service that is killed lets the computer go', async () => {
  const { inhibitor, isHeld } = standIn();
  const module = new URL('../../core/service/wakefulness.ts', import.meta.url).href;
  const script = `import { Wakefulness } from ${JSON.stringify(module)};
    new Wakefulness(${JSON.stringify(inhibitor)}, console.error).want(true);`;
  const service = spawn(process.execPath, ['--input-type=module', '-e', script]);
  onTestFinished(() => void service.kill());
  await until(isHeld);
  service.kill('SIGKILL');
  await until(() => !isHeld());
});

test.each([
  [['fairpath-no-such-helper'], 'fairpath-no-such-helper is not installed'],
  [['sh', '-c', 'echo Access denied >&2'], 'sh has ended: Access denied'],
  ['this system does not run systemd', 'this system does not run systemd'],
])('a failure is reported with its cause, until the job ends (%#)', async (inhibitor, cause) => {
  const reports: (string | null)[] = [];
  const wakefulness = new Wakefulness(inhibitor, (failure) => reports.push(failure));
  wakefulness.want(true);
  await until(() => reports.length > 0);
  for (const isWanted of [true, false, false]) wakefulness.want(isWanted);
  expect(reports).toEqual([cause, null]);
});

test("the operator's helper counts before the platform's", () => {
  expect(inhibitorFor('darwin', {})).toEqual(['caffeinate', '-i', 'cat']);
  expect(inhibitorFor('linux', { FAIRPATH_INHIBITOR: ' elogind-inhibit  --what=sleep' })).toEqual([
    'elogind-inhibit',
    '--what=sleep',
    'cat',
  ]);
});
