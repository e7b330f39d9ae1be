import { expect, test } from 'vitest';
import { machineCommandSchema } from '../../core/control/commands.ts';
import { commandService } from '../../core/service/launcher-link.ts';
import { isForAnyWindow, JOG_IN_OTHER_WINDOW, ONLY_WATCHING } from '../../core/service/protocol/authority.ts';
import { encodeFilePiece } from '../../core/service/protocol/pieces.ts';
import { RELOAD_SECONDS } from '../../core/service/server/helm.ts';
import { Screen, until } from './screen.ts';
import { startTestService } from './test-service.ts';

async function setUp() {
  const clock = { seconds: 0, now: () => clock.seconds };
  const { url } = await startTestService({ clock });
  return { url, clock, open: (window: string) => Screen.connect(`${url}&window=${window}`) };
}

const authorityOf = (screen: Screen) => screen.latest.authority?.authority;

test('of the commands to the machine, a watcher has only those that stop something', () => {
  const types = machineCommandSchema.options.map(({ shape }) => shape.type.value);
  expect(types.filter(isForAnyWindow).sort()).toEqual(['feedHold', 'stop', 'stopSpindle']);
});

test('a second window watches, holds and stops, and changes nothing else', async () => {
  const { url, open } = await setUp();
  const [first, second, unnamed] = [await open('a'), await open('b'), await Screen.connect(url)];
  expect([first, second, unnamed].map(authorityOf)).toEqual(['commanding', 'watching', undefined]);
  await first.startSlowJob();

  for (const watcher of [second, unnamed]) {
    for (const command of [
      { type: 'setFeedOverride', percent: 200 },
      { type: 'setPreferences', preferences: { units: 'inch' } },
      { type: 'saveMacro', name: 'a', text: 'G0 X1' },
      { type: 'closeProgram' },
      { type: 'endWhenUnused' },
    ]) {
      expect(await watcher.request(command)).toBe(ONLY_WATCHING);
    }
    await watcher.send({ type: 'listRuns' });
    await watcher.send({ type: 'feedHold' });
    await watcher.reach('held');
    expect(await watcher.request({ type: 'cycleStart' })).toBe(ONLY_WATCHING);
    await first.send({ type: 'cycleStart' });
    await watcher.reach('running');
  }
  second.socket.send(encodeFilePiece({ id: 999, offset: 0, bytes: Buffer.from('M2') }));
  await until(() => second.latest.reply?.id === 999);
  expect(second.latest.reply?.error).toBe(ONLY_WATCHING);

  await second.send({ type: 'stop' });
  expect(await first.reach('idle')).toMatchObject({ feedPercent: 100 });
  await commandService(url, { type: 'openFile', name: 'next.ngc', base64: btoa('M2') });
  await second.send({ type: 'simulateEmergencyStop', pressed: true });
  await first.reach('alarm');
  expect(await second.request({ type: 'simulateEmergencyStop', pressed: false })).toBe(ONLY_WATCHING);
});

test('command is not taken from a window that jogs, and a watcher that comes and goes ends no jog', async () => {
  const { open } = await setUp();
  const [first, second, third] = [await open('a'), await open('b'), await open('c')];
  await first.send({ type: 'jogStep', axis: 0, distance: -5, speed: 0.01 });
  await second.reach('jogging');
  expect(await second.request({ type: 'takeCommand' })).toBe(JOG_IN_OTHER_WINDOW);
  expect(await third.request({ type: 'jogEnd' })).toBe(ONLY_WATCHING);
  await third.close();
  await first.send({ type: 'setOptionalStop', enabled: true });
  expect((await first.nextStatus()).state).toBe('jogging');
  await first.send({ type: 'jogEnd' });
  await second.reach('unhomed');

  // Held, though nothing moves, as at the end of the travel.
  await first.request({ type: 'jogRenew', axis: 0 });
  expect(await second.request({ type: 'takeCommand' })).toBe(JOG_IN_OTHER_WINDOW);
  await first.send({ type: 'jogEnd' });
  await second.send({ type: 'takeCommand' });
  await until(() => authorityOf(first) === 'watching');
  expect(authorityOf(second)).toBe('commanding');
  expect(await first.request({ type: 'home' })).toBe(ONLY_WATCHING);
  await until(() => first.latest.log?.entries.some(({ text }) => text === 'Command went to another window.'));
});

test('command outlasts a reload, and then passes to the window that has watched longest', async () => {
  const { url, clock, open } = await setUp();
  const [first, second, third] = [await open('a'), await open('b'), await Screen.connect(url)];
  await first.close();
  await until(() => authorityOf(second) === 'awaiting');
  clock.seconds += RELOAD_SECONDS - 0.1;
  const newcomer = await open('d');
  const reloaded = await open('a');
  await second.nextStatus();
  expect([reloaded, second, newcomer].map(authorityOf)).toEqual(['commanding', 'watching', 'watching']);

  await reloaded.close();
  await until(() => authorityOf(second) === 'awaiting');
  clock.seconds += RELOAD_SECONDS + 0.1;
  await until(() => authorityOf(second) === 'commanding');
  const returned = await open('a');
  expect(authorityOf(returned)).toBe('watching');

  // A client without a name cannot come back, so nobody waits for it.
  await third.send({ type: 'takeCommand' });
  await third.close();
  await until(() => authorityOf(second) === 'commanding');

  // One that is alone commands at once, whoever has just left.
  for (const screen of [newcomer, returned, second]) await screen.close();
  for (let round = 0; round < 3; round++) {
    const client = await Screen.connect(url);
    await client.send({ type: 'setOptionalStop', enabled: true });
    client.socket.terminate();
  }
});
