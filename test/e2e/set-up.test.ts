// One homed machine serves every test. Each leaves it at rest, with G54 at the machine's zero.
import type { Browser } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from 'vitest';
import { Application } from './support/application.ts';
import { benchMill, launchWith, observe } from './support/bench-mill.ts';
import { launchBrowser } from './support/browser.ts';
import { setGamepad } from './support/gamepad.ts';
import { download } from './support/downloads.ts';
import { eventually, Screen } from './support/screen.ts';

const [PAD_STOP, PAD_ENABLE, PAD_RIGHT] = [1, 4, 15];

const application = new Application();
let browser: Browser;
let url: string;
let screen: Screen;

beforeAll(async () => {
  browser = await launchBrowser();
  url = await application.startOn(benchMill());
  screen = await Screen.create(browser);
  await screen.page.goto(url);
  await screen.goTo('Set-up');
  await screen.confirm('Home');
});

beforeEach(() => screen.untilState('Ready'));
afterEach(() => expect(screen.errors.splice(0)).toEqual([]));

afterAll(async () => {
  await browser?.close();
  await application.remove();
});

const mdiField = () => screen.page.getByRole('textbox', { name: 'MDI line' });

async function enter(line: string): Promise<void> {
  await mdiField().fill(line);
  await mdiField().press('Enter');
}

async function untilAt(...position: number[]): Promise<void> {
  await eventually(() => screen.position('machine')).toEqual(position);
  await screen.untilState('Ready');
}

test('MDI by the keys on the screen, from the history, and with a fault', async () => {
  const { page } = screen;
  for (const key of 'G0X2') await screen.group('G-code keys').getByRole('button', { name: key, exact: true }).tap();
  await screen.button('Run this line').tap();
  const question = page.getByRole('dialog');
  expect(await question.innerText()).toContain('G0 X2');
  await question.getByRole('button', { name: 'Run' }).hover();
  const [asking, position] = await Promise.all([question, screen.region('Position')].map((part) => part.boundingBox()));
  expect(asking && position && asking.x + asking.width <= position.x).toBe(true);
  await question.getByRole('button', { name: 'Run' }).click();
  await untilAt(2, 0, 4);
  await enter('G91 X1 (MSG, <b>moved</b>)');
  await untilAt(3, 0, 4);
  expect(await page.getByTestId('mdi-modes').innerText()).toContain('G91');
  expect(await page.getByTestId('mdi-answer').innerText()).toContain('<b>moved</b>');

  await screen.group('Earlier lines').getByRole('button', { name: 'G0 X2' }).tap();
  expect(await mdiField().inputValue()).toBe('G0 X2');
  await mdiField().press('ArrowUp');
  expect(await mdiField().inputValue()).toMatch(/^G91 X1/);
  await screen.settle();
  await untilAt(3, 0, 4);

  await enter('G90 X500');
  await eventually(() => page.getByTestId('mdi-answer').innerText()).toMatch(/Not run.*travel/);
  expect([await screen.misfits(), await screen.accessibilityFindings()]).toEqual([[], []]);
});

test('a space between words does not hold MDI, and one in the empty field does', async () => {
  await enter('G90 G1 X9 F2');
  await screen.untilState('MDI');
  await screen.page.keyboard.type('G0 X0');
  await screen.page.keyboard.press('Enter');
  await eventually(() => screen.page.getByTestId('mdi-answer').innerText()).toContain('under way');
  expect([await screen.state(), await mdiField().inputValue()]).toEqual(['MDI', 'G0 X0']);
  await mdiField().fill('');
  await screen.page.keyboard.press('Space');
  await screen.untilState('Feed hold');
  await screen.page.keyboard.press('Escape');
  await screen.untilState('Ready');
});

test('an offset is typed, chosen, gone to, cleared and brought back', async () => {
  const { observer, trail } = await observe(url);
  await screen.button('Work offsets').tap();
  await screen.page.getByTestId('offset-G55').tap();
  await screen.button('Edit G55').tap();
  for (const [name, typed] of Object.entries({ X: '-3', Y: '2,5', Z: '6' })) {
    await screen.page.getByRole('textbox', { name, exact: true }).fill(typed);
  }
  await screen.button('Save G55').tap();
  await screen.button('Use G55').tap();
  await eventually(() => screen.page.getByTestId('offset-G55').innerText()).toMatch(/in use\s+-3.000\s+2.500\s+6.000/);

  const x = await screen.x();
  await screen.button('Go to work zero').dblclick();
  await screen.settle();
  expect(await screen.x()).toBe(x);
  expect(await screen.accessibilityFindings()).toEqual([]);
  await screen.button('Cancel').tap();
  expect(await screen.confirm('Go to work zero')).toContain('comes down to Z0');
  await untilAt(-3, 2.5, 6);
  const crossing = trail.filter(({ machinePosition: [, y] }) => y > 0 && y < 2.5);
  expect(crossing.filter(({ machinePosition }) => machinePosition[2] !== 8)).toEqual([]);

  await screen.confirm('Clear G55');
  await eventually(() => screen.position('work')).toEqual([-3, 2.5, 6]);
  await screen.button('Undo the last offset change').tap();
  await eventually(() => screen.position('work')).toEqual([0, 0, 0]);
  expect(observer.status.offsets.G55).toEqual([-3, 2.5, 6, 0]);
  for (const [place, ...position] of [
    ['safe height', -3, 2.5, 8],
    ['tool change', -8, 8, 8],
    ['X0 Y0', -3, 2.5, 8],
    ['park', 0, 0, 8],
  ] as const) {
    await screen.confirm(`Go to ${place}`);
    await untilAt(...position);
  }
  await screen.page.getByTestId('offset-G54').tap();
  await screen.button('Use G54').tap();
  expect(await screen.misfits()).toEqual([]);
});

test('the outline is traced round the cuts, and above them', async () => {
  const { observer, trail } = await observe(url);
  await launchWith(url, 'square.ngc', 'G21 G90\nG0 X-4 Y-4\nG1 Z-1 F600\nX4\nY4\nX-4\nY-4\nM2\n');
  await screen.confirm('Trace outline');
  await eventually(() => trail.some(({ manual }) => manual?.name === 'Tracing the outline')).toBe(true);
  await observer.reach('idle');
  await untilAt(0, 0, 8);
  expect(Math.max(...trail.flatMap(({ machinePosition: [x, y] }) => [Math.abs(x), Math.abs(y)]))).toBeCloseTo(4, 1);
  expect(Math.min(...trail.map(({ machinePosition }) => machinePosition[2]))).toBe(8);
});

test('the spindle starts only once that is confirmed, follows its override, and stops', async () => {
  const spindle = (): Promise<string> => screen.page.getByTestId('spindle').innerText();
  await screen.page.getByRole('textbox', { name: 'Spindle speed' }).fill('10000');
  await screen.button('Done').tap();
  await screen.button('CCW, M4').tap();
  expect(await screen.confirm('Start spindle')).toContain('anticlockwise at 10000 rpm');
  await eventually(spindle).toMatch(/CCW\s+10000/);
  await screen.button('Raise the spindle override').tap();
  await eventually(spindle).toContain('10500');
  await screen.button('Spindle override: 105 %').tap();
  await screen.button('100 %').tap();
  await eventually(spindle).toContain('10000');
  await screen.button('Flood').tap();
  await eventually(() => screen.group('Coolant').innerText()).toContain('Flood');
  await screen.button('Flood').tap();
  await screen.region('Spindle and coolant').getByRole('button', { name: 'Stop spindle' }).tap();
  await eventually(spindle).toContain('Off');
  await eventually(() => screen.group('Coolant').innerText()).toContain('Off');
});

test('inch MDI leaves a jog in mm, and the units switch changes the figures and the steps', async () => {
  await screen.button('MDI').tap();
  await enter('G20 G90 G0 X-0.1');
  await untilAt(-2.54, 0, 8);
  await screen.chooseJog('step', '1');
  await screen.button('Jog X+').tap();
  await untilAt(-1.54, 0, 8);

  await screen.chooseUnits('inch');
  await screen.page.getByTestId('work-X').getByText('-0.0606').waitFor();
  await screen.chooseJog('step', '0.1');
  await screen.button('Jog X+').tap();
  await untilAt(0.0394, 0, 0.315);
  await screen.button('Other step').tap();
  await screen.page.getByRole('textbox', { name: 'Jog step, in' }).fill('0.05');
  await screen.button('Use this step').tap();
  await screen.button('Jog Y+').tap();
  await untilAt(0.0394, 0.05, 0.315);
  await screen.chooseUnits('mm');
  await untilAt(1, 1.27, 8);
});

test('a gamepad steps and jogs only while enabled, and never through a Stop or a disconnection', async () => {
  const { page } = screen;
  const hint = (): Promise<string> => screen.region('Jog').innerText();
  // A stall of the page disarms the pad, as it should, so the operator may have to centre it and try again.
  async function push(state: { down?: number[]; axes?: number[] }): Promise<void> {
    const x = await screen.x();
    await eventually(async () => {
      await setGamepad(page, { down: [PAD_ENABLE] });
      await setGamepad(page, { ...state, down: [PAD_ENABLE, ...(state.down ?? [])] });
      await screen.settle();
      return screen.x();
    }).toBeGreaterThan(x);
  }
  await screen.chooseJog('speed', '100');
  await screen.chooseJog('step', '0.01');
  await setGamepad(page, { axes: [1, 0, 0, 0], down: [PAD_RIGHT] });
  await eventually(hint).toContain('Gamepad connected');
  await setGamepad(page, { axes: [1, 0, 0, 0], down: [PAD_ENABLE] });
  await eventually(hint).toContain('let the sticks');
  await screen.settle();
  await untilAt(1, 1.27, 8);
  await push({ down: [PAD_RIGHT] });
  await screen.untilState('Ready');
  expect(await screen.x()).toBeLessThan(1.1);

  // At this deflection the axis would take longer than the test's patience to reach the end of its travel.
  for (const interrupt of [
    () => setGamepad(page, { axes: [0.22, 0, 0, 0], down: [PAD_ENABLE, PAD_STOP] }),
    () => page.keyboard.press('Escape'),
    () => setGamepad(page, undefined),
  ]) {
    await push({ axes: [0.22, 0, 0, 0] });
    await interrupt();
    await screen.untilState('Ready');
    const x = await screen.x();
    await setGamepad(page, { axes: [1, 0, 0, 0], down: [PAD_ENABLE] });
    await screen.settle();
    await untilAt(x, 1.27, 8);
  }
  expect(await screen.misfits()).toEqual([]);
  await setGamepad(page, undefined);
});

// Last, since it starts the application again.
test('a macro is written without jogging, run, kept with the history, units and theme, deleted and imported', async () => {
  const name = 'To the <i>vice</i>';
  const before = await screen.position('machine');
  await screen.button('Macros').tap();
  await screen.button('New macro').tap();
  await screen.page.getByRole('textbox', { name: 'Name' }).fill(name);
  await screen.page.getByRole('textbox', { name: 'G-code of the macro' }).click();
  await screen.page.keyboard.type('G0 X5 Y-5');
  for (const key of ['ArrowLeft', 'PageDown']) await screen.page.keyboard.press(key);
  await screen.settle();
  await untilAt(...before);
  await screen.button('Save macro').tap();
  await screen.chooseUnits('inch');
  await screen.button('Light').tap();
  expect(await screen.confirm(`Run ${name}`)).toContain('G0 X5 Y-5');
  await untilAt(0.1969, -0.1969, 0.315);
  expect([await screen.misfits(), await screen.accessibilityFindings(), screen.errors]).toEqual([[], [], []]);

  await screen.page.close();
  await application.stop();
  screen = await Screen.create(browser);
  await screen.page.goto(await application.start());
  await screen.goTo('Set-up');
  await screen.button('mm / inch: showing inch').waitFor();
  expect(await screen.page.locator('html').getAttribute('data-theme')).toBe('light');
  expect(await screen.group('Earlier lines').innerText()).toContain('G20 G90 G0 X-0.1');
  await screen.button('Macros').tap();
  const exported = await download(screen, 'Export');
  await screen.button(`Edit ${name}`).tap();
  await screen.confirm('Delete macro');
  await screen.page.getByText('No macros yet').waitFor();

  await screen.page.getByTestId('macro-files').setInputFiles([
    { name: exported.name, mimeType: 'application/json', buffer: exported.bytes },
    { name: 'Warm up.nc', mimeType: 'text/plain', buffer: Buffer.from('\uFEFFM3 S6000\r\nG4 P60', 'utf16le') },
  ]);
  await screen.button('Import 2 macros').tap();
  const stored = screen.page.getByRole('list', { name: 'Stored macros' });
  await eventually(() => stored.innerText()).toMatch(/<i>vice<\/i>\s+G0 X5 Y-5.*Warm up\s+M3 S6000 · G4 P60/s);
});
