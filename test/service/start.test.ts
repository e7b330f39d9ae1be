// The built application, through its command.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { commandService } from '../../core/service/launcher-link.ts';
import { spawnService, unpacked } from '../../electron/service-process.ts';
import { temporaryFolder } from '../store/temporary-folder.ts';
import { quickMill } from './quick-mill.ts';
import { Screen, SHORT_PROGRAM, until } from './screen.ts';

const BIN = fileURLToPath(new URL('../../core/cli/launch.js', import.meta.url));

function setUp() {
  const folder = temporaryFolder();
  const data = join(folder, 'data');
  writeFileSync(join(folder, 'quick.json'), quickMill());
  writeFileSync(join(folder, 'part.ngc'), SHORT_PROGRAM);

  function fairpath(...args: string[]) {
    const child = spawn(process.execPath, [BIN, '--data', data, '--no-open', ...args], { cwd: folder });
    const output = { stdout: '', stderr: '' };
    child.stdout.on('data', (chunk) => (output.stdout += chunk));
    child.stderr.on('data', (chunk) => (output.stderr += chunk));
    const ended = once(child, 'close').then(([code]) => ({ code, ...output }));
    onTestFinished(async () => {
      child.kill('SIGKILL');
      await ended;
    });
    async function url(): Promise<string> {
      await Promise.race([ended, until(() => output.stdout.endsWith('\n') || child.exitCode !== null)]);
      expect(output.stdout, output.stderr).toMatch(/^http:\S+\n$/);
      return output.stdout.trim();
    }
    return { child, ended, url };
  }
  return { folder, data, fairpath };
}

test('a second start finds the service, opens its program there and prints the same URL', async () => {
  const { fairpath } = setUp();
  const url = await fairpath('--machine', 'quick.json').url();
  const screen = await Screen.connect(url);
  expect(await fairpath('part.ngc', '--machine', 'quick-mill').ended).toMatchObject({ code: 0, stdout: `${url}\n` });
  expect((await until(() => screen.latest.program?.program)).name).toBe('part.ngc');

  const otherMachine = await fairpath('--machine', 'simulated-mill').ended;
  expect(otherMachine).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining('another profile') });
  await screen.startSlowJob();
  const duringJob = await fairpath('part.ngc').ended;
  expect(duringJob).toMatchObject({ code: 1, stderr: expect.stringContaining('Cannot open part.ngc: A job is') });
  expect((await screen.nextStatus()).state).toBe('running');
});

test('starts at the same instant all come to one service', async () => {
  const { fairpath } = setUp();
  const urls = await Promise.all([1, 2, 3].map(() => fairpath().url()));
  expect(new Set(urls).size).toBe(1);
});

test.each([
  ['SIGINT', 0, 'stopped'],
  ['SIGTERM', 0, 'stopped'],
  ['SIGKILL', null, 'interrupted'],
] as const)('after %s during a job, the next start lists the run', async (signal, code, outcome) => {
  const { fairpath } = setUp();
  const first = fairpath('--machine', 'quick.json');
  await (await Screen.connect(await first.url())).startSlowJob();
  first.child.kill(signal);
  expect(await first.ended).toMatchObject({ code, stderr: '' });

  const screen = await Screen.connect(await fairpath().url());
  expect((await until(() => screen.latest.jobs)).runs).toMatchObject([{ programName: 'slow.ngc', outcome }]);
  expect(screen.latest.hello?.profile.name).toBe('quick-mill');
  expect(screen.status.state).toBe('unhomed');
});

test.each([
  [['absent.ngc'], /^Cannot open absent\.ngc: there is no such file\.\n$/],
  [['.'], /^Cannot open \.: it is not a file\.\n$/],
  [['--machine', 'bad.json'], /^bad\.json: .*period/],
  [['--data', 'part.ngc/data'], /^Cannot write to the data folder .*--data\.\n$/],
])('%j is refused in words, and creates nothing', async (args, message) => {
  const { folder, data, fairpath } = setUp();
  writeFileSync(join(folder, 'bad.json'), quickMill().replace('"period":0.001', '"period":-1'));
  expect(await fairpath(...args).ended).toEqual({ code: 1, stdout: '', stderr: expect.stringMatching(message) });
  expect(existsSync(data)).toBe(false);
});

test("the window's shell starts a service that outlives its pipes, or learns why it cannot", async () => {
  const { folder, data } = setUp();
  const url = await spawnService(process.execPath, BIN, data);
  onTestFinished(async () => {
    await commandService(url, { type: 'endWhenUnused' });
    await until(() => !existsSync(join(data, 'fairpath.sqlite-wal')));
  });
  expect(await spawnService(process.execPath, BIN, data)).toBe(url);
  await expect(spawnService(process.execPath, BIN, join(folder, 'part.ngc'))).rejects.toThrow(/^Cannot write to/);
  expect(unpacked('/opt/app.asar/dist/cli.js')).toBe('/opt/app.asar.unpacked/dist/cli.js');
});
