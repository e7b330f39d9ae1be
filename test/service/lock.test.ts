import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { lockDataFolder } from '../../core/service/lock.ts';
import { temporaryFolder } from '../store/temporary-folder.ts';

const CONTENDER = `
  import { lockDataFolder } from ${JSON.stringify(new URL('../../core/service/lock.ts', import.meta.url).href)};
  process.on('message', (folder) => process.send((globalThis.lock = lockDataFolder(folder)) !== undefined));
  process.send('ready');`;

async function startContender(): Promise<ChildProcess> {
  const child = spawn(process.execPath, ['--input-type=module', '-e', CONTENDER], { stdio: [0, 1, 2, 'ipc'] });
  onTestFinished(() => void child.kill('SIGKILL'));
  await once(child, 'message');
  return child;
}

test('the lock has one holder until it is released', () => {
  const folder = join(temporaryFolder(), 'new', 'folder');
  const first = lockDataFolder(folder);
  expect(lockDataFolder(folder)).toBeUndefined();
  first?.release();
  const second = lockDataFolder(folder);
  expect([first, second]).not.toContain(undefined);
  second?.release();
});

test('of processes that start together exactly one wins, and kill -9 frees the lock', async () => {
  const folder = temporaryFolder();
  const contenders = await Promise.all([1, 2, 3, 4].map(startContender));
  while (contenders.length > 0) {
    const answers = contenders.map(async (child) => (await once(child, 'message'))[0] as boolean);
    for (const child of contenders) child.send(folder);
    const won = await Promise.all(answers);
    expect(won.filter(Boolean)).toHaveLength(1);
    const [winner] = contenders.splice(won.indexOf(true), 1);
    winner.kill('SIGKILL');
    await once(winner, 'exit');
  }
});

test('a folder that cannot be written is named', () => {
  const file = join(temporaryFolder(), 'file');
  writeFileSync(file, '');
  expect(() => lockDataFolder(join(file, 'data'))).toThrow(`Cannot write to the data folder ${join(file, 'data')}`);
});
