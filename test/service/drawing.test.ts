import { expect, test } from 'vitest';
import { MAX_DRAWING_BYTES } from '../../core/drawing/limits.ts';
import { Screen, SHORT_PROGRAM, until } from './screen.ts';
import { startTestService } from './test-service.ts';

test('a drawing takes the place of the program, waits for every screen, and is not stored', async () => {
  const { url } = await startTestService();
  const first = await Screen.connect(url);
  await first.open('corner.ngc', SHORT_PROGRAM);
  await first.open('part.svg', '<svg/>');

  const second = await Screen.connect(url);
  expect(await until(() => second.latest.drawing?.drawing)).toEqual({ name: 'part.svg', base64: btoa('<svg/>') });
  expect(second.latest.program?.program).toBeNull();
  expect((await until(() => second.latest.jobs)).programs).toMatchObject([{ name: 'corner.ngc' }]);
  await second.send({ type: 'takeCommand' });
  await second.home();
  expect(await second.request({ type: 'cycleStart' })).toBe('Open a program first.');

  await second.open('part.svg.ngc', SHORT_PROGRAM);
  await until(() => first.latest.drawing?.drawing === null);
});

test('a drawing is refused if it is too large, or during a job', async () => {
  const screen = await Screen.connect((await startTestService()).url);
  const open = (bytes: number) =>
    screen.request({ type: 'openFile', name: 'part.dxf', base64: Buffer.alloc(bytes).toString('base64') });
  expect(await open(MAX_DRAWING_BYTES + 1)).toMatch(/^part.dxf was not opened: the drawing is larger than 32 MB/);
  await screen.startSlowJob();
  expect(await open(1)).toMatch(/^A job is under way/);
  expect(screen.latest.drawing?.drawing).toBeNull();
});
