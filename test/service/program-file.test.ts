import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { commandService } from '../../core/service/launcher-link.ts';
import { readProgramFile } from '../../core/service/program-file.ts';
import { temporaryFolder } from '../store/temporary-folder.ts';
import { Screen, SHORT_PROGRAM, SLOW_PROGRAM, until } from './screen.ts';
import { startTestService } from './test-service.ts';

test('a file that a launcher opened can be reloaded once it has changed: after a restart too, never in a job', async () => {
  const file = join(temporaryFolder(), 'part.ngc');
  writeFileSync(file, SLOW_PROGRAM);
  const first = await startTestService();
  await commandService(first.url, readProgramFile(file));
  await first.shutDown();

  const screen = await Screen.connect((await startTestService({ dataFolder: first.dataFolder })).url);
  writeFileSync(`${file}.new`, SHORT_PROGRAM);
  renameSync(`${file}.new`, file);
  await screen.home();
  await until(() => screen.latest.programFile?.hasChanged);
  await screen.send({ type: 'cycleStart' });
  expect(await screen.request({ type: 'reloadProgram' })).toMatch(/^A job is under way/);
  await screen.send({ type: 'stop' });
  await screen.reach('idle');
  expect(screen.latest.program?.program?.text).toBe(SLOW_PROGRAM);

  await screen.send({ type: 'reloadProgram' });
  expect(screen.latest).toMatchObject({
    program: { program: { name: 'part.ngc', text: SHORT_PROGRAM } },
    programFile: { hasChanged: false },
  });
  expect(await screen.request(readProgramFile(file))).toBe('Only the command line can name a path.');
  await screen.open('other.ngc', SHORT_PROGRAM);
  expect(await screen.request({ type: 'reloadProgram' })).toMatch(/did not come from a file/);
});
