import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { LOG_FILE } from '../../core/service/log.ts';
import { quickMill } from './quick-mill.ts';
import { Screen, until } from './screen.ts';
import { startTestService } from './test-service.ts';

test('preferences, macros and MDI lines reach every screen, outlast a restart, and macros stay out of the log', async () => {
  const first = await startTestService();
  const [screen, other] = [await Screen.connect(first.url), await Screen.connect(first.url)];
  await screen.send({ type: 'setPreferences', preferences: { units: 'inch', probing: { diameter: 6, feed: 1 } } });
  await screen.send({ type: 'setPreferences', preferences: { theme: 'light', probing: { feed: 2 } } });
  for (const name of ['Park', 'Spare', "Tom's"]) await screen.send({ type: 'saveMacro', name, text: '(private)' });
  await screen.send({ type: 'saveMacro', id: 1, name: 'Park high', text: 'G53 G0 Z9 (private)' });
  await screen.send({ type: 'deleteMacro', id: 2 });
  expect(await screen.request({ type: 'saveMacro', id: 2, name: 'Spare', text: '' })).toMatch(/has been deleted/);
  expect(await screen.request({ type: 'saveMacro', name: "Tom's", text: '' })).toMatch(/already a macro called Tom's/);
  expect(await screen.request({ type: 'mdi', text: 'G0 X1', units: 'mm' })).toMatch(/^Home/);
  await screen.home();
  await screen.send({ type: 'mdi', text: 'G0 X2', units: 'mm' });
  await screen.reach('idle');
  await screen.send({ type: 'runMacro', name: 'Park high', text: '(private)' });
  await screen.send({ type: 'saveProfile', json: quickMill('router') });
  const expected = {
    type: 'operator',
    preferences: { units: 'inch', theme: 'light', probing: { diameter: 6, feed: 2 } },
    macros: [
      { id: 1, name: 'Park high', text: 'G53 G0 Z9 (private)' },
      { id: 3, name: "Tom's", text: '(private)' },
    ],
    mdiHistory: ['G0 X2'],
  };
  await other.nextStatus();
  expect(other.latest.operator).toEqual(expected);
  await first.shutDown();

  const log = readFileSync(join(first.dataFolder, LOG_FILE), 'utf8');
  expect(log).toContain('"type":"runMacro","name":"Park high"');
  expect(log).not.toMatch(/private|maxVelocity/);
  const again = await Screen.connect((await startTestService({ dataFolder: first.dataFolder })).url);
  expect(again.latest.operator).toEqual(expected);
});

test('the log tells what happened, and nothing of jogs', async () => {
  const screen = await Screen.connect((await startTestService()).url);
  const refusal = await screen.request({ type: 'setWorkPosition', axes: [0], position: 0 });
  await screen.request({ type: 'setWorkPosition', axes: [0], position: 0 });
  await screen.home();
  await screen.send({ type: 'jogStep', axis: 0, distance: 1, speed: 50 });
  await screen.reach('idle');
  await screen.send({ type: 'setWorkPosition', axes: [0], position: 0 });
  await screen.open('slow.ngc', 'G21 G90\nG1 X5 F5\n');
  await screen.send({ type: 'cycleStart' });
  await until(() => screen.status.speed > 0);
  await screen.send({ type: 'feedHold' });
  await screen.reach('held');
  await screen.send({ type: 'simulateEmergencyStop', pressed: true });
  const entries = await until(
    () => screen.latest.log?.entries[0].text.startsWith('Alarm') && screen.latest.log.entries,
  );
  expect(entries.map(({ level, text }) => `${level}: ${text}`).reverse()).toEqual([
    'info: The machine is quick-mill.',
    `warning: Refused: ${refusal}`,
    'info: Homing.',
    'info: The machine is homed.',
    'info: G54 offset: X 1 mm (was 0 mm).',
    'info: Opened slow.ngc.',
    'info: slow.ngc started, in G54.',
    'info: Feed hold at line 2.',
    'error: slow.ngc ended in an alarm at line 2.',
    `error: Alarm. ${screen.status.notice}`,
  ]);
});
