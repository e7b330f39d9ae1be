// What an operator does in the middle of a job, and on a machine that is not homed.
import { expect, test } from 'vitest';
import { UNHOMED_JOG_SPEED } from '../../core/control/command-limits.ts';
import { trueToolLength } from '../../core/control/probing/simulated-table.ts';
import { benchMill, launchWith, observe } from './support/bench-mill.ts';
import { eventually } from './support/screen.ts';
import { setUp } from './support/set-up.ts';

/** Slow enough to outlast any test. */
const LONG_CUT = 'G21 G90\nM3 S9000 M8\nG1 Z3 F600\nX9 F5\nM2\n';
const TWO_TOOLS = 'G21 G90\nM3 S9000\nT2 M6 (6 mm flat)\nM3 S12000\nG0 X1 Y1\nZ5\nX2\nM2\n';

test('complaints 8 and 23: a job is left and resumed, held by the door, given a measured tool, and stepped', async () => {
  const { application, screen } = await setUp();
  const { page } = screen;
  const url = await application.startOn(benchMill());
  await page.goto(url);
  await screen.home();
  const { observer, trail } = await observe(url);
  const spindle = (): Promise<string> => page.getByTestId('spindle').innerText();
  const cycleStart = (): Promise<void> => page.getByRole('button', { name: 'Cycle start', disabled: false }).click();

  await screen.open('cut.ngc', LONG_CUT);
  await cycleStart();
  await eventually(() => screen.x()).toBeGreaterThan(0);
  await page.keyboard.press('Space');
  await screen.untilState('Feed hold');
  const [heldX] = observer.status.machinePosition;
  await screen.button('Stop spindle').tap();
  await screen.button('Stop coolant').tap();
  await eventually(spindle).toContain('Off');
  await screen.chooseJog('step', '1');
  await page.keyboard.press('PageUp');
  await page.keyboard.press('ArrowUp');
  await eventually(async () => (await screen.position('machine')).slice(1)).toEqual([1, 4]);
  await eventually(() => screen.banner()).toMatch(/goes up, starts the spindle.*comes down last/);
  expect([await screen.misfits(), await screen.accessibilityFindings()]).toEqual([[], []]);
  // It is quicker without the 3D view.
  await screen.goTo('Set-up');
  trail.length = 0;
  await cycleStart();
  await eventually(() => observer.status.machinePosition[0]).toBeGreaterThan(heldX);
  const descent = trail.filter(({ machinePosition }) => machinePosition[2] < 4);
  expect(descent.length).toBeGreaterThan(0);
  for (const status of descent) {
    expect(status.machinePosition[1]).toBeCloseTo(0, 9);
    expect(status).toMatchObject({ actualRpm: 9000, coolant: { flood: true } });
  }

  await observer.send({ type: 'simulateInput', input: 'door', active: true });
  await screen.untilState('Door open');
  await eventually(spindle).toContain('Off');
  await screen.button('Cycle start').tap({ force: true });
  await eventually(() => screen.message()).toContain('Close the door');
  await observer.send({ type: 'simulateInput', input: 'door', active: false });
  await screen.untilState('Feed hold');
  expect(observer.status).toMatchObject({ speed: 0, actualRpm: 0 });
  await cycleStart();
  await screen.untilState('Running');
  expect(await spindle()).toContain('9000');
  await screen.button('Stop').tap();
  await screen.untilState('Ready');

  await launchWith(url, 'two-tools.ngc', TWO_TOOLS);
  await cycleStart();
  await screen.untilState('Tool change');
  expect(await screen.banner()).toContain('Put in T2: 6 mm flat');
  expect(observer.status).toMatchObject({ actualRpm: 0, machinePosition: [-8, 8, 8, 0] });
  await screen.button('Single block').tap();
  await screen.button('T2 is in the spindle').tap();
  await eventually(() => screen.banner()).toContain('Cycle start measures T2');
  expect(observer.status).toMatchObject({ actualRpm: 0, machinePosition: [-8, 8, 8, 0] });
  trail.length = 0;
  await cycleStart();
  await screen.untilState('Single block');
  expect(new Set(trail.filter(({ manual }) => manual?.isProbing).map(({ actualRpm }) => actualRpm))).toEqual(
    new Set([0]),
  );
  const length = trueToolLength(JSON.parse(benchMill()), 2);
  expect(observer.status.changedTools).toMatchObject([{ number: 2, offset: [0, 0, expect.closeTo(length, 1)] }]);
  expect(await page.getByTestId('tool-length').innerText()).toContain(observer.status.toolLength.toFixed(3));

  const stops = [];
  while (observer.status.workPosition[2].toFixed(3) !== '5.000') {
    stops.push(observer.status.job?.line);
    await cycleStart();
    await eventually(() => observer.status.state === 'paused' && observer.status.job?.line !== stops.at(-1)).toBe(true);
  }
  await eventually(() => screen.position('work')).toEqual([1, 1, 5]);
  await screen.button('Single block').tap();
  await cycleStart();
  await screen.untilState('Ready');
  expect(await screen.position('work')).toEqual([2, 1, 5]);
  expect((await screen.position('machine'))[2]).toBeCloseTo(5 + length, 1);

  await page.getByRole('textbox', { name: 'MDI line' }).fill('T0 M6');
  await page.keyboard.press('Enter');
  await screen.button('The spindle is empty').tap();
  await cycleStart();
  await screen.untilState('Ready');
  expect(observer.status.tool).toBe(0);
  expect(screen.errors).toEqual([]);
});

test('an unhomed axis is jogged on to its limit switch and off it, and a machine without switches is homed here', async () => {
  const { application, screen } = await setUp();
  const { page } = screen;
  const { joints } = JSON.parse(benchMill());
  // With so little travel, and so slow a search, the switch is near.
  joints[0] = { ...joints[0], min: -2, max: 2, homing: { ...joints[0].homing, switchPosition: 2, seekSpeed: 6 } };
  const small = { joints, toolSetter: undefined, toolChangePosition: undefined };
  const url = await application.startOn(benchMill(small));
  await page.goto(url);
  await screen.goTo('Set-up');
  const { observer, trail } = await observe(url);
  await eventually(() => screen.region('Jog').innerText()).toContain('at most 600 mm/min');
  await screen.chooseJog('step', '10');
  await page.keyboard.press('ArrowRight');
  await page.keyboard.press('ArrowRight');
  await screen.untilState('Alarm');
  expect(Math.max(...trail.map(({ speed }) => speed))).toBeLessThan(UNHOMED_JOG_SPEED + 0.001);
  expect(await screen.banner()).toContain('jog X− off the switch');
  await screen.button('Reset alarm').tap();
  await screen.untilState('On limit switch');
  await screen.chooseJog('step', '1');
  await screen.button('Jog X+').tap();
  await eventually(() => screen.message()).toContain('the other way');
  await screen.button('Jog X−').tap();
  await screen.untilState('Not homed');
  await screen.home();
  expect(await screen.position('machine')).toEqual([0, 0, 4]);

  const { observer: script } = await observe(url);
  await script.send({ type: 'takeCommand' });
  await script.send({ type: 'saveProfile', json: benchMill({ name: 'no switches', homeSwitches: false }) });
  await script.send({ type: 'selectProfile', name: 'no switches' });
  await script.close();
  await eventually(() => screen.message()).toBe('This window is now in command.');
  await eventually(() => screen.banner()).toContain('park position, machine X0.000 Y0.000 Z4.000 mm');
  const [, y] = (await observer.nextStatus()).machinePosition;
  await screen.button('Jog Y+').tap();
  await eventually(() => observer.status.machinePosition[1]).toBeCloseTo(y + 1, 6);
  await observer.reach('unhomed');
  await screen.region('Machine state').getByRole('button', { name: 'Home here' }).tap();
  expect(await page.getByRole('dialog').innerText()).toContain('Nothing moves');
  await screen.button('It is parked').tap();
  await screen.untilState('Ready');
  expect(await screen.position('machine')).toEqual([0, 0, 4]);
  expect([await screen.misfits(), await screen.accessibilityFindings(), screen.errors]).toEqual([[], [], []]);
});
