import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { IRON, SIMULATED_MILL } from '../conformance/machines.ts';
import { FreeRunningBus } from '../emulators/ethercat/free-running.js';
import { wiringOf } from '../emulators/ethercat/index.js';
import { temporaryFolder } from '../store/temporary-folder.ts';
import { COUNTS_PER_UNIT, onEthercat, writtenOnEthercat } from '../support/ethercat-profiles.js';
import { eventually, type Screen } from './support/screen.ts';
import { setUp } from './support/set-up.ts';

const MILL = { ...SIMULATED_MILL, period: 0.004 };
const MARKUP = '<img src=x onerror=alert(1)>';
/** Its last move takes minutes, so whatever ends it comes in mid-move. */
const LONG_CUT = 'G21 G90\nM3 S5000\nM8\nG1 X-3 F1200\nX-29 F12\nM2\n';

/**
 * In lock-step the bridge is never late and asks for nothing. This puts into its notices what it tells on an ordinary
 * computer, and leaves the rest of them as they are.
 */
function asOnOrdinaryComputer(bridgePath: string): string {
  const path = join(temporaryFolder(), 'bridge');
  const edits = [
    's/"isLockStep":true/"isLockStep":false/',
    's/"lateness":[^]]*]/"lateness":[0,0,0,0,9000,40,0,0,0,0,0,0,0,1,0,0,0,0]/',
    's/"worstLateness":[^,}]*/"worstLateness":0.00512/',
  ];
  writeFileSync(path, `#!/bin/sh\n'${bridgePath}' | sed -u '${edits.join(';')}'\n`, { mode: 0o755 });
  return path;
}

async function wire(
  screen: Screen,
  group: string,
  signal: string,
  device: string | { label: string },
  bit: number,
): Promise<void> {
  const row = screen.group(group).getByRole('group', { name: signal, exact: true });
  await row.getByLabel('Device').selectOption(device);
  await row.getByLabel('Bit').fill(String(bit));
}

async function enterTheBus(screen: Screen): Promise<void> {
  const { page } = screen;
  await screen.goTo('Machine');
  await screen.button('Connection').click();
  await screen.choose('Drives', 'EtherCAT bus');
  await screen.button('Set up an EtherCAT bus').click();
  await page.getByLabel('Network port').fill('emulated');
  await screen.button('Scan the bus').click();
  expect(await page.getByRole('table', { name: 'Devices found' }).innerText()).toMatch(
    /3\s+Emulated servo\s+0x00000ABC\s+0x00000402\s+Not yet\s+4\s+<img src=x onerror=alert\(1\)>\s+0x00000ABC/,
  );
  await screen.button('Take the devices').click();
  await screen.group('Device 3').getByRole('button', { name: 'Add a start-up SDO' }).click();
  await screen.group('SDO 1').getByLabel('Value').fill('19');
  await screen
    .group('SDO 1')
    .getByLabel(/^Index/)
    .fill('6098');
  await screen.group('SDO 1').getByRole('button', { name: '1', exact: true }).click();
  await screen.expectSound();

  await screen.choose('Sections', 'Wiring');
  for (const [joint, name] of ['X axis', 'Y axis', 'Z axis'].entries()) {
    const axis = screen.group(name);
    await axis.getByLabel('Drive', { exact: true }).selectOption(`Emulated servo ${joint + 1}`);
    await axis.getByLabel('Counts per mm').fill(String(COUNTS_PER_UNIT));
    await axis.getByLabel('Following error allowed').fill('2');
    if (name !== 'Z axis') await wire(screen, name, 'Home switch', { label: 'Its own drive' }, 2);
  }
  await page.keyboard.press('Enter');
  await screen.group('Z axis').getByRole('button', { name: 'The drive' }).click();
  await screen.group('Spindle').getByRole('button', { name: 'On', exact: true }).click();
  await wire(screen, 'Spindle', 'Enable output', `${MARKUP} 4`, 0);
  await wire(screen, 'Coolant', 'Flood', `${MARKUP} 4`, 4);
  await wire(screen, 'Inputs', 'Emergency stop', `${MARKUP} 4`, 1);
  await page.keyboard.press('Enter');
  await screen.expectSound();

  await screen.choose('Sections', 'Connection');
  await screen.group('Device 2').getByLabel('Name').fill('<b>Cross</b>');
  await screen.button('Save').click();
  await screen.region('Profiles').waitFor();
  expect(await screen.confirm('Use')).toContain(
    'This is a real machine: EtherCAT bus on emulated. Connecting enables its drives.',
  );
}

test('a machinist sets up a bus and cuts, and each failure in mid-move ends at rest with its cause shown', async () => {
  const wiring = wiringOf(onEthercat(MILL));
  wiring[3].name = MARKUP;
  const [{ application, screen }, bus] = await Promise.all([
    setUp(),
    FreeRunningBus.start(writtenOnEthercat(MILL), wiring, { iron: IRON }),
  ]);
  onTestFinished(() => bus.end());
  const { page } = screen;
  const drives = (): Promise<string> => page.getByRole('table', { name: 'Servo drives' }).innerText();

  async function beginCut(): Promise<void> {
    await screen.home();
    await screen.untilPlanned();
    await screen.button('Cycle start').click();
    await eventually(() => screen.x()).toBeLessThan(-3.02);
    const { position, spindleOn, flood, servos } = await bus.state();
    expect([position[0] < -3, spindleOn, flood, servos[0].isAtRest]).toEqual([true, true, true, false]);
  }

  async function expectAtRest(): Promise<void> {
    const servos = Array(3).fill({ isAtRest: true });
    await eventually(() => bus.state()).toMatchObject({ servos, motorsEnabled: false, spindleOn: false, flood: false });
    expect((await bus.state()).position[0]).toBeGreaterThan(-28);
  }

  application.environment.FAIRPATH_ETHERCAT_BRIDGE = bus.bridgePath;
  await page.goto(await application.startOn(JSON.stringify(MILL)));
  await screen.open('cut.nc', LONG_CUT);
  await enterTheBus(screen);
  await screen.untilState('Not homed');
  await screen.button('Connection').click();
  await eventually(drives).toMatch(/Y <b>Cross<\/b>\s+Enabled\s+0\.000 of 2 mm\s+None/);
  expect(await screen.group('Timing').innerText()).toContain('An emulator paces this bus');

  await beginCut();
  await bus.work('servos.1.axis.fail', 0x2310);
  await screen.untilState('Alarm');
  expect(await screen.banner()).toContain("Y's drive has a fault (0x2310, continuous overcurrent)");
  await expectAtRest();
  await eventually(drives).toMatch(/Disabled.*Y <b>Cross<\/b>\s+Fault\s.*0x2310, continuous overcurrent.*Disabled/s);
  await screen.expectSound();
  await screen.button('Reset alarm').click();

  await beginCut();
  await bus.work('bus.dropFrames', 100);
  await screen.untilState('Link lost');
  expect(await screen.banner()).toMatch(/The bus has stopped answering.*got to line 5/s);
  await expectAtRest();
  expect(await drives()).not.toContain('Enabled');
  await bus.work('bus.dropFrames', 0);
  await screen.button('Reconnect').click();

  await beginCut();
  expect(screen.errors).toEqual([]);
  await application.stop('SIGKILL');
  await screen.untilState('No connection');
  expect(await screen.banner()).toContain('If Fairpath has ended, the machine stops by itself');
  expect(await drives()).not.toContain('Enabled');
  await expectAtRest();
  // The bridge braked and then disabled them: no drive was left to coast, or to its watchdog.
  await eventually(() => bus.state()).toMatchObject({
    isBridgeRunning: false,
    servos: Array(3).fill({ state: 'switchOnDisabled', speedWhenDisabled: expect.closeTo(0, -2) }),
  });

  application.environment.FAIRPATH_ETHERCAT_BRIDGE = asOnOrdinaryComputer(bus.bridgePath);
  await page.goto(await application.start());
  expect(screen.errors.splice(0).filter((error) => !error.includes('WebSocket connection'))).toEqual([]);
  await screen.untilState('Not homed');
  await eventually(() => screen.banner()).toMatch(/Fairpath ended during the last job/);
  await screen.region('Real machine').getByRole('button').click();
  await eventually(() => screen.group('Timing').innerText()).toMatch(
    /5\.12 ms\s+Period\s+4 ms.*No real-time priority\s+No locked memory\s+No real-time kernel.*sudo setcap/s,
  );
  await page.getByRole('img', { name: /8 µs to 16 µs: 9000; .*4\.1 ms to 8\.19 ms: 1$/ }).waitFor();
  await bus.work('iron.setEmergencyStop', true);
  await eventually(() => page.getByTestId('input-Emergency stop').innerText()).toBe('Pressed');
  await screen.expectSound();
  await screen.button('Edit the connection').click();
  await screen.button('Scan the bus').click();
  await eventually(() => screen.group('Scan').innerText()).toContain('is in use on emulated');
}, 300_000);
