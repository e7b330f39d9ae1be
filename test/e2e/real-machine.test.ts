import { expect, onTestFinished, test } from 'vitest';
import { GRBL_MILL, IRON, KLIPPER_MILL, SIMULATED_MILL } from '../conformance/machines.ts';
import { PtyBoard } from '../emulators/pty-board.ts';
import { eventually, type Screen } from './support/screen.ts';
import { setUp } from './support/set-up.ts';

async function plugIn(written: { connection: object }, options = {}): Promise<PtyBoard> {
  const board = await PtyBoard.start(written, true, { iron: IRON, ...options });
  onTestFinished(() => board.end());
  return board;
}

async function testPort(screen: Screen, port: string, result: RegExp): Promise<void> {
  await screen.page.getByLabel('Port', { exact: true }).fill(port);
  await screen.page.keyboard.press('Enter');
  await screen.button('Test connection').click();
  await eventually(() => screen.group('Connection test').innerText()).toMatch(result);
}

async function saveAndUse(screen: Screen, port: string): Promise<void> {
  await screen.button('Save').click();
  await screen.region('Profiles').waitFor();
  expect(await screen.confirm('Use')).toMatch(new RegExp(`This is a real machine: .* on ${port}`));
  await eventually(() => screen.region('Real machine').innerText()).toContain('Connected');
  expect(await screen.region('Simulator').count()).toBe(0);
}

test('a machinist connects a GRBL board and runs it, and then wires a Klipper board', async () => {
  const [{ application, screen }, grbl, klipper] = await Promise.all([
    setUp(),
    // A pty has no line by which opening it could reset a board.
    plugIn(GRBL_MILL, { settings: { 110: 2400 }, board: { resetsOnOpen: false } }),
    plugIn(KLIPPER_MILL),
  ]);
  const { page } = screen;
  const input = (name: string): Promise<string> => page.getByTestId(`input-${name}`).innerText();
  const ironX = async (): Promise<number> => (await grbl.iron()).position[0];
  await page.goto(await application.startOn(JSON.stringify(SIMULATED_MILL)));
  await screen.goTo('Machine');
  await screen.button('Connection').click();
  await screen.choose('Drives', 'GRBL board');
  expect(await screen.region('Connection').innerText()).toContain('jerk limiting is lost');
  await screen.button('Set up a GRBL board').click();
  await testPort(screen, `${grbl.path}-none`, /There is no port/);
  await testPort(screen, grbl.path, /Grbl 1\.1h answers/);
  await screen.button("Take the board's figures").click();
  expect(await page.getByRole('table', { name: 'Figures taken' }).innerText()).toMatch(
    /X axis: Top speed\s+3000 mm\/min\s+2400 mm\/min/,
  );
  await screen.expectSound();
  await saveAndUse(screen, grbl.path);
  expect(await screen.region('Real machine').innerText()).toContain('no jerk limit');

  await screen.home();
  await screen.button('Rapid override: 100 %').click();
  const offered = await page.getByRole('dialog', { name: 'Rapid override' }).getByRole('button').allInnerTexts();
  expect(offered).toEqual(['0 %', '25 %', '50 %', '100 %']);
  await screen.button('50 %').click();
  await screen.goTo('Run');
  await screen.open('cut.nc', 'G21 G90\nG1 X-3 F1200\nX-29 F6\nM2\n');
  await screen.goTo('Tools');
  await screen.untilPlanned();
  await screen.button('Cycle start').click();
  await eventually(() => screen.x()).toBeLessThan(-3.02);
  expect(await ironX()).toBeLessThan(-3);

  await grbl.pull();
  await screen.untilState('Link lost');
  expect(await screen.banner()).toMatch(/may run on.*port has gone.*got to line 3/s);
  expect(await screen.region('Speed, spindle, coolant and tool').innerText()).toMatch(/Spindle\s+Unknown/);
  await screen.region('Real machine').getByRole('button').click();
  expect([await input('Probe'), await screen.button('Open the door').count()]).toEqual(['Unknown', 0]);
  await screen.expectSound();
  await grbl.plugIn();
  await screen.button('Reconnect').click();
  await screen.untilState('Not homed');
  const stoppedAt = await ironX();

  await screen.choose('Drives', 'Klipper board');
  await screen.button('Set up a Klipper board').click();
  await screen.choose('Sections', 'Wiring');
  for (const [joint, { step, dir, home }] of KLIPPER_MILL.connection.motors.entries()) {
    const motor = screen.group(`${'XYZ'[joint]} axis`);
    const typed = {
      'Steps per mm': '400',
      'Step pin': step,
      'Direction pin': dir,
      'Home switch': home,
    };
    for (const [label, text] of Object.entries(typed)) await motor.getByLabel(label, { exact: true }).fill(text);
  }
  await screen.group('Inputs').getByLabel('Emergency stop').fill('PA0');
  expect(await screen.group('Inputs').innerText()).toContain('PA0 is already the pin of X axis, Step pin.');
  await screen.group('Inputs').getByLabel('Emergency stop').fill('^PA5');
  await screen.expectSound();
  await screen.choose('Sections', 'Connection');
  await testPort(screen, grbl.path, /is in use on this port/);
  await klipper.work('setEmergencyStop', true);
  await testPort(screen, klipper.path, /Klipper .* answers.*X home\s+Clear.*Emergency stop\s+Active/s);
  expect(await page.getByLabel('Processor').inputValue()).toMatch(/^stm32/);
  await saveAndUse(screen, klipper.path);
  // Nothing here moves it: a board in real time would rightly shut down on a loaded computer.
  await eventually(() => input('Emergency stop')).toBe('Pressed');
  await klipper.work('setEmergencyStop', false);
  await eventually(() => input('Emergency stop')).toBe('Released');
  expect([await input('Door'), await ironX()]).toEqual(['None', stoppedAt]);

  await screen.choose('Stored profiles', 'small-mill \\(GRBL');
  expect(await screen.group('Summary').innerText()).toContain('2400 mm/min');
  await screen.button('Connection').click();
  await screen.choose('Drives', 'Simulator');
  await screen.button('Simulate a copy').click();
  await screen.button('Save').click();
  await screen.region('Profiles').waitFor();
  expect(await screen.confirm('Use')).toMatch(/small-mill \(Simulator\)\s+It runs on the simulator/);
  await screen.region('Simulator').waitFor();
  expect([await screen.region('Real machine').count(), screen.errors]).toEqual([0, []]);
}, 300_000);
