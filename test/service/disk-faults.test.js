// The real service on a small disk of the test's own, which fills up or turns read-only; and on a damaged store.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { listBackups } from '../../core/store/backups.ts';
import { temporaryFolder } from '../store/temporary-folder.ts';
import { ServiceProcess, until } from '../support/service-process.js';
import { quickMill } from './quick-mill.ts';
import { SLOW_PROGRAM } from './screen.ts';

const FIXTURE = new URL('../store/fixtures/version-5.sqlite', import.meta.url);
const OFFSET = { workSystem: 'G54', offset: [1, 2, 3, 0], rotation: 0 };

function starter(folder, wrapper) {
  writeFileSync(join(folder, 'mill.json'), quickMill());
  return (options = ['--machine', join(folder, 'mill.json')]) => {
    const service = new ServiceProcess(join(folder, 'data'), { options, wrapper });
    onTestFinished(() => service.end());
    return service;
  };
}

/** A tmpfs in a mount namespace that lasts as long as the test. */
async function smallDisk() {
  const folder = temporaryFolder();
  const data = join(folder, 'data');
  mkdirSync(data);
  const holder = spawn('unshare', ['-rm', 'sh', '-c', 'mount -t tmpfs -o size=4m none "$0" && echo && cat', data]);
  onTestFinished(() => void holder.stdin.end());
  const [mounted] = await Promise.race([once(holder.stdout, 'data'), once(holder.stderr, 'data')]);
  expect(String(mounted)).toBe('\n');
  const wrapper = ['nsenter', '--preserve-credentials', '-U', '-m', '-t', String(holder.pid)];
  const mount = (...words) => execFileSync(wrapper[0], [...wrapper.slice(1), 'mount', ...words]);
  const filler = join(`/proc/${holder.pid}/root`, data, 'filler');
  return {
    start: starter(folder, wrapper),
    fill: () => expect(() => writeFileSync(filler, Buffer.alloc(2 ** 22))).toThrow(/ENOSPC/),
    makeRoom: () => rmSync(filler),
    makeReadOnly: () => mount('--bind', '-o', 'ro', data, data),
  };
}

async function startSlowJob(service) {
  await service.send('cycleStart');
  await until(() => service.status.speed > 0);
}

const problemOf = (service, words) => until(() => service.problems.find((problem) => words.test(problem)));

test('on a full disk the machine stays under control, the screen says so, and what is owed is stored later', async () => {
  const disk = await smallDisk();
  const service = await disk.start().connect();
  await service.carryOut('home');
  await service.open('slow.ngc', SLOW_PROGRAM);
  await until(() => service.latest.analysis?.analysis.stage === 'done');
  disk.fill();

  await service.send('setWorkOffset', OFFSET);
  await problemOf(service, /^The work offsets and tools could not be stored\. The disk .* is full\./);
  expect((await service.request('saveProfile', { json: quickMill('other') })).error).toMatch(/is full/);
  const edit = { json: `${quickMill()}\n`, replaces: service.latest.hello.profile.name };
  expect((await service.request('saveProfile', edit)).error).toMatch(/a change of machine would lose/);
  await expect(service.open('other.ngc', 'M2')).rejects.toThrow(/not opened.*is full/);
  await startSlowJob(service);
  await problemOf(service, /^This run could not be stored.*is full.*cannot be resumed/);
  await service.carryOut('feedHold');
  expect(service.status).toMatchObject({ state: 'held', speed: 0 });
  await service.carryOut('stop');
  expect(service.status).toMatchObject({ state: 'idle', homed: true, speed: 0 });

  disk.makeRoom();
  await problemOf(service, /takes changes again/);
  await service.end('SIGTERM');
  disk.fill();
  const refused = await disk.start().ended;
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringMatching(/is full\. Make room on it\.\n$/) });

  disk.makeRoom();
  const { latest, status } = await disk.start().connect();
  expect([latest.damage, status.offsets.G54]).toEqual([undefined, OFFSET.offset]);
  expect(latest.jobs.runs).toMatchObject([{ programName: 'slow.ngc', outcome: 'stopped' }]);
});

test('a folder that turns read-only in a job is reported and stops nothing, and the next start is refused', async () => {
  const disk = await smallDisk();
  const service = await disk.start().connect();
  await service.carryOut('home');
  await service.open('slow.ngc', SLOW_PROGRAM);
  await startSlowJob(service);
  disk.makeReadOnly();
  await problemOf(service, /^The job's place is not being recorded\. The data folder .* is read-only\./);
  const { elapsed } = service.status.job;
  await until(() => service.status.job.elapsed > elapsed + 0.6);
  expect([service.status.state, service.problems.filter((words) => /place/.test(words)).length]).toEqual([
    'running',
    1,
  ]);

  await service.end('SIGTERM');
  expect(service.status).toMatchObject({ state: 'idle', speed: 0 });
  const refused = await disk.start().ended;
  expect(refused).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining('(it is read-only)') });
});

test('on a damaged store nothing moves until the backup is restored, with its machine, offsets and program', async () => {
  const folder = temporaryFolder();
  const [start, data] = [starter(folder), join(folder, 'data')];
  mkdirSync(join(data, 'backups'), { recursive: true });
  copyFileSync(FIXTURE, join(data, 'backups', '7-2026-01-05T08-00-00Z.sqlite'));
  writeFileSync(join(data, 'fairpath.sqlite'), 'garbage');

  const service = await start([]).connect();
  const { keptIn, backupMadeAt } = service.latest.damage.damage;
  expect(backupMadeAt).toBe('2026-01-05T08:00:00Z');
  expect((await service.request('home')).error).toMatch(/^The store was damaged/);
  await service.send('simulateEmergencyStop', { pressed: true });
  await until(() => service.status.state === 'alarm');
  await service.send('restoreBackup');
  await until(() => service.latest.damage.damage === null && service.latest.program.program);
  await service.send('home');
  expect(service.latest).toMatchObject({
    hello: { profile: { name: 'Fräse' } },
    program: { program: { name: 'Tasche Ø6.ngc' } },
    operator: { macros: [{ name: 'Warm up' }] },
  });
  expect(service.status).toMatchObject({ tool: 2, offsets: { G56: [-1.25, 0.5, 3, 0] } });
  expect((await service.request('restoreBackup')).error).toMatch(/only in place of a damaged store/);
  expect(readFileSync(join(keptIn, 'fairpath.sqlite'), 'utf8')).toBe('garbage');

  await service.end('SIGTERM');
  expect(listBackups(data).map(({ number }) => number)).toContain(8);
  for (const name of ['backups', 'fairpath.sqlite']) rmSync(join(data, name), { recursive: true });
  writeFileSync(join(data, 'fairpath.sqlite'), '');
  const last = await start().connect();
  expect((await last.request('restoreBackup')).error).toBe('There is no sound backup.');
  await last.send('keepEmptyStore');
  await last.send('home');
  expect(last.latest.damage.damage).toBeNull();
});
