import { spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Log, LOG_FILE, LOG_FILES, MAX_LOG_BYTES } from '../../core/service/log.ts';
import type { Answers } from '../../core/service/protocol/queries.ts';
import { temporaryFolder } from '../store/temporary-folder.ts';
import { quickMill } from './quick-mill.ts';
import { Screen, until } from './screen.ts';
import { startTestService } from './test-service.ts';

const PADDING = 'x'.repeat(MAX_LOG_BYTES / 10.5);

function setUp(folder = temporaryFolder()) {
  const complaints = vi.spyOn(console, 'error').mockImplementation(() => undefined);
  const log = new Log(folder);
  onTestFinished(() => {
    log.close();
    complaints.mockRestore();
  });
  const write = (from: number, to: number) => {
    for (let count = from; count < to; count++) log.logger.info({ count }, PADDING);
  };
  const countsIn = (name: string) =>
    readFileSync(join(folder, name), 'utf8')
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line).count);
  return { folder, log, complaints, write, countsIn };
}

test('the log rotates between lines, across a restart too, and keeps the newest', () => {
  const first = setUp();
  first.write(0, 25);
  first.log.close();
  const { folder, write, countsIn } = setUp(first.folder);
  write(25, 73);
  expect(readdirSync(folder).sort()).toEqual(LOG_FILES.toSorted());
  expect(LOG_FILES.toReversed().flatMap(countsIn)).toEqual(Array.from({ length: 43 }, (_, index) => 30 + index));
  for (const name of LOG_FILES) expect(statSync(join(folder, name)).size).toBeLessThanOrEqual(MAX_LOG_BYTES);
});

test('the line before a kill is there', () => {
  const folder = temporaryFolder();
  const script = `import { Log } from ${JSON.stringify(new URL('../../core/service/log.ts', import.meta.url).href)};
    new Log(process.argv[1]).logger.info('last words');
    process.kill(process.pid, 'SIGKILL');`;
  expect(spawnSync(process.execPath, ['--input-type=module', '-e', script, folder]).signal).toBe('SIGKILL');
  expect(readFileSync(join(folder, LOG_FILE), 'utf8')).toContain('last words');
});

test('a log that cannot be opened says so once, and begins when it can', () => {
  const { folder, log, complaints, write, countsIn } = setUp();
  mkdirSync(join(folder, LOG_FILE));
  write(0, 3);
  expect([complaints.mock.calls.length, log.failure]).toEqual([1, expect.stringContaining(LOG_FILE)]);
  rmSync(join(folder, LOG_FILE), { recursive: true });
  write(3, 4);
  expect([countsIn(LOG_FILE), log.failure]).toEqual([[3], undefined]);
});

test('a log that cannot be rotated goes on, and loses nothing', () => {
  const { folder, complaints, write, countsIn } = setUp();
  for (const name of LOG_FILES.slice(1, -1)) writeFileSync(join(folder, name), '{"count":-1}\n');
  mkdirSync(join(folder, LOG_FILES.at(-1) ?? '', 'in the way'), { recursive: true });
  write(0, 15);
  expect([countsIn(LOG_FILE).length, countsIn(LOG_FILES[1])]).toEqual([15, [-1]]);
  expect(complaints.mock.calls).toEqual([[expect.stringContaining('cannot be rotated')]]);
});

async function bundleOf(screen: Screen): Promise<Record<string, string>> {
  await screen.send({ type: 'makeSupportBundle' });
  const { name, base64 } = screen.latest.reply?.answer as Answers['makeSupportBundle'];
  expect(name).toMatch(/^fairpath-support-[\dT-]+Z\.zip$/);
  const files = Object.entries(unzipSync(Buffer.from(base64, 'base64')));
  return Object.fromEntries(files.map(([path, bytes]) => [path, strFromU8(bytes)]));
}

test.runIf(existsSync('/dev/full'))('the service works with its log on a full disk', async () => {
  const { folder: dataFolder, complaints } = setUp();
  symlinkSync('/dev/full', join(dataFolder, LOG_FILE));
  const screen = await Screen.connect((await startTestService({ dataFolder })).url);
  await screen.send({ type: 'setOptionalStop', enabled: true });
  expect(JSON.parse((await bundleOf(screen))['state.json']).logFailure).toContain('ENOSPC');
  expect(complaints).toHaveBeenCalledOnce();
});

test('a support bundle has what it says, and neither it nor the log has the token, whatever quotes it', async () => {
  const dataFolder = temporaryFolder();
  writeFileSync(join(dataFolder, LOG_FILES[1]), `${'old\n'.repeat(MAX_LOG_BYTES / 2)}newest\n`);
  mkdirSync(join(dataFolder, LOG_FILES[2]));
  const { url, shutDown } = await startTestService({ dataFolder });
  const token = new URL(url).hash.slice('#token='.length);
  const [screen, watcher] = [await Screen.connect(url), await Screen.connect(url)];
  await screen.send({ type: 'saveMacro', name: 'Park', text: '(private)' });
  await screen.home();
  await screen.request({ type: 'mdi', text: url, units: 'mm' });
  await screen.request({ type: 'mdi', text: `${' '.repeat(950)}${url}`, units: 'mm' });
  await screen.request({ type: 'selectProfile', name: token });
  expect(await screen.request({ type: 'openUpload', name: url, bytes: 1 })).toMatch(/could not be done/);
  await screen.reach('idle');
  await screen.open(url, 'G21 G1 X5 F5 (private)\nM2');
  await screen.send({ type: 'cycleStart' });
  await until(() => screen.status.speed > 0);

  const bundle = await bundleOf(watcher);
  expect(Object.keys(bundle)).toEqual([
    ...['versions', 'state', 'profile', 'runs', 'messages'].map((name) => `${name}.json`),
    ...['service.log', 'service.1.log', 'service.2.log.failed.txt'].map((name) => `logs/${name}`),
  ]);
  expect(JSON.parse(bundle['versions.json'])).toMatchObject({ fairpath: /^\d+\./, node: process.versions.node });
  expect(bundle['profile.json']).toBe(quickMill());
  expect(JSON.parse(bundle['state.json']).status.state).toBe('running');
  expect(JSON.parse(bundle['runs.json'])).toMatchObject([{ programName: url.replace(token, '[token]') }]);
  expect(bundle['logs/service.log']).toContain('command failed');
  expect([bundle['logs/service.1.log'].length, bundle['logs/service.1.log'].slice(-7)]).toEqual([
    MAX_LOG_BYTES,
    'newest\n',
  ]);
  expect((await screen.nextStatus()).state).toBe('running');

  await shutDown(`Fairpath has failed (cannot open ${url}).`);
  const log = readFileSync(join(dataFolder, LOG_FILE), 'utf8');
  expect(log).toContain('Fairpath has failed');
  for (const [name, text] of Object.entries({ ...bundle, log })) {
    expect([text.includes(token.slice(0, 12)), text.includes('private')], name).toEqual([false, false]);
  }
});
