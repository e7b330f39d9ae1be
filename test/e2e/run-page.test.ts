import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { quickMill } from '../service/quick-mill.ts';
import { eventually, type Screen } from './support/screen.ts';
import { setUp } from './support/set-up.ts';

const MARKUP = '<img src=x onerror=alert(1)>';

/** It parks at X0 Y0 Z50, a little below its switch. */
function tallMill(): string {
  const profile = JSON.parse(quickMill());
  profile.spindle = { maxRpm: 24_000, spinUpTime: 0.5 };
  profile.joints[0].max = 60;
  Object.assign(profile.joints[0].homing, { towards: 'min', switchPosition: -10 });
  Object.assign(profile.joints[2], { min: -5, max: 55 });
  Object.assign(profile.joints[2].homing, { switchPosition: 55, parkPosition: 50, seekSpeed: 100 });
  return JSON.stringify(profile);
}

function row(screen: Screen, text: string) {
  return screen.group('Program text').getByText(text, { exact: true });
}

async function expectTidy(screen: Screen): Promise<void> {
  expect(await screen.misfits()).toEqual([]);
  expect(await screen.accessibilityFindings()).toEqual([]);
}

test('a machinist looks through a job, edits it, and starts it from a line', { timeout: 300_000 }, async () => {
  const { application, screen } = await setUp();
  const { page } = screen;
  const place = (): Promise<string> => page.getByTestId('place').innerText();
  const steps = (): Promise<string[]> => screen.region('Approach').getByRole('listitem').allInnerTexts();
  const press = (name: string): Promise<void> =>
    page.getByRole('button', { name, exact: true, disabled: false }).click();
  await page.goto(await application.startOn(tallMill()));
  await screen.home();

  // Text, path and timeline show the same place, and nothing moves.
  await screen.open(`${MARKUP}.ngc`, `M3 S9000 (${MARKUP})\r\nG0 Z45\r\nG0 X10 Y10\r\nG1 Z38 F200\r\nX50\r\nT2 M6\r\n`);
  await screen.untilPlanned();
  expect(await screen.group('Size of the cuts').innerText()).toMatch(
    /X 40\.000\s+10\.000 to 50\.000.*38\.000 to 45\.000/s,
  );
  expect(await screen.group('Change to T2 in').innerText()).toContain('0:15');
  expect(await page.getByTestId('tool-change').innerText()).toBe('T2');
  await screen.button('Front').click();
  await row(screen, 'X50').click();
  expect(await place()).toBe('0:09, line 5: 200 mm/min, at the programmed feed');
  const lit = await page.getByTestId('lit-path').evaluate((path) => path.getBoundingClientRect().toJSON());
  await page.getByRole('slider', { name: 'Timeline' }).press('Home');
  expect(await place()).toMatch(/line 2: waiting/);
  await page.keyboard.press('PageUp');
  expect(await place()).toMatch(/^0:01, line 4/);
  await page.touchscreen.tap(lit.x + lit.width * 0.75, lit.y + lit.height / 2 + 10);
  await eventually(place).toMatch(/^0:1[12], line 5/);
  await page.getByRole('button', { name: 'Preview speed' }).click();
  await screen.button('Preview').click();
  await eventually(place).toMatch(/^0:15/);
  expect(await page.getByTestId('ghost').textContent()).toContain('Preview');
  await page.getByLabel('Colour the path').selectOption('limit');
  expect(await screen.group('Share of the time by limit').innerText()).toMatch(/^Feed\s+9\d %/);
  await expectTidy(screen);
  await page.getByLabel('Colour the path').selectOption('plain');

  // Edits outlast a change of page and a reload, and the old text does not start from behind them.
  const editor = page.getByRole('textbox', { name: 'Program being edited' });
  await screen.button('Edit').click();
  await editor.press('Control+End');
  for (const key of ['ArrowUp', 'Shift+ArrowDown']) await page.keyboard.press(key);
  await page.keyboard.type('X999 F6000');
  await eventually(() => screen.region('Findings').innerText()).toMatch(/Line 6, fault/);
  await screen.goTo('Jobs');
  await screen.goTo('Run');
  await press('Find and replace');
  await page.keyboard.type('X999');
  await page.getByRole('textbox', { name: 'Replace' }).pressSequentially('X0');
  await screen.button('Replace all').click();
  await eventually(() => page.getByTestId('editing').innerText()).toBe('Unsaved edits. No faults.');
  await expectTidy(screen);
  await page.reload();
  await eventually(() => editor.innerText()).toContain('X0 F6000');
  await screen.button('Cycle start').click({ force: true });
  expect(await screen.message()).toContain('unsaved edits');
  await editor.getByText('X50').click();
  await page.keyboard.press('End');
  await page.keyboard.type(' F3000');
  const [download] = await Promise.all([page.waitForEvent('download'), screen.button('Save a copy').click()]);
  expect(readFileSync(await download.path(), 'utf8')).toBe(
    `M3 S9000 (${MARKUP})\nG0 Z45\nG0 X10 Y10\nG1 Z38 F200\nX50 F3000\nX0 F6000`,
  );
  await page.getByLabel('Program name').fill('edited.ngc');
  await screen.button('Save').click();
  await row(screen, 'X50 F3000').waitFor();
  await screen.button('Edit').click();
  await editor.press('x');
  await screen.confirm('Discard');
  expect(await screen.position('machine')).toEqual([0, 0, 50]);
  expect(await page.locator('main img').count()).toBe(0);

  // Z0 is the stock's underside: the way in stays above it, and needs confirming again after a jog.
  await row(screen, 'X50 F3000').click();
  await press('Start from line');
  await eventually(steps).toEqual([
    expect.stringMatching(/^(Up to|Stay at) machine Z5\d\.000$/),
    'Spindle to S9000 clockwise, and wait',
    'Across to X10.000 Y10.000',
    'Down to Z38.000, ending at 200 mm/min',
    'Run from line 5',
  ]);
  await screen.button('Cycle start').click({ force: true });
  expect(await screen.message()).toContain('confirm');
  await expectTidy(screen);
  await press('Confirm the approach');
  await page.getByText('Confirmed.').waitFor();
  await screen.button('Jog X+').tap();
  await eventually(() => screen.position('machine')).toEqual([1, 0, 50]);
  await press('Confirm the approach');
  await press('Cycle start');
  await eventually(() => screen.position('machine')).toEqual([0, 10, 38]);
  await screen.untilState('Ready');

  // An arc that counts from the lines before it, stopped on the way and taken up again.
  await screen.open('arcs.ngc', 'G0 Y0 Z49\nG1 X30 F600\nG2 X40 I5\nX50 I5\n');
  await page.getByLabel('Line number').fill('9');
  await screen.button('Start from line').click({ force: true });
  expect(await screen.message()).toContain('from 1 to 4');
  await page.getByLabel('Line number').fill('4');
  await press('Start from line');
  await screen.chooseUnits('inch');
  await eventually(steps).toContain('Across to X1.5748 Y0.0000');
  await page.getByTestId('approach').getByText('Line 4').waitFor();
  await screen.chooseUnits('mm');
  await press('Confirm the approach');
  await press('Cycle start');
  await eventually(() => screen.x()).toBeGreaterThan(1);
  await page.keyboard.press('Space');
  await screen.untilState('Feed hold');
  await screen.button('Jog Y+').tap();
  await page.getByTestId('way-back').getByText('Resumes here').waitFor();
  await page.keyboard.press('Escape');
  await press('Start where it stopped: line 4');
  await press('Confirm the approach');
  await press('Cycle start');
  await eventually(() => screen.position('machine')).toEqual([50, 0, 49]);
  await screen.untilState('Ready');

  // Escape stops the machine from inside the editor too.
  await screen.chooseJog('speed', '100');
  await screen.chooseJog('step', '10');
  for (let step = 0; step < 2; step++) await screen.button('Jog X−').tap();
  await screen.button('Edit').click();
  await editor.press('Escape');
  await screen.untilState('Ready');
  expect(await screen.x()).toBeGreaterThan(30.5);

  await screen.goTo('Jobs');
  expect(await screen.region('Runs').locator('tbody tr').allInnerTexts()).toEqual([
    expect.stringMatching(/arcs\.ngc.*Finished/s),
    expect.stringMatching(/arcs\.ngc.*Stopped/s),
    expect.stringMatching(/edited\.ngc.*Finished/s),
  ]);
  await page.getByText(`${MARKUP}.ngc`).first().waitFor();
  expect(screen.errors).toEqual([]);
});
