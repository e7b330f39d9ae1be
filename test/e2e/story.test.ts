import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { eventually, Screen } from './support/screen.ts';
import { setUp } from './support/set-up.ts';

const EXAMPLE = readFileSync(new URL('../../resources/examples/first-cut.ngc', import.meta.url), 'utf8');

test('a machinist homes, jogs, sets zero, runs a job with a hold, and finds it after a restart', async () => {
  const { application, browser, screen } = await setUp();
  const { page } = screen;
  await page.goto(await application.start());

  await screen.untilState('Not homed');
  expect(await page.getByTestId('machine-X').innerText()).toBe('unknown');
  expect(await screen.region('Simulator').isVisible()).toBe(true);
  await screen.button('Cycle start').tap({ force: true });
  await eventually(() => screen.message()).toMatch(/home/i);
  await screen.home();
  expect(await screen.position('machine')).toEqual([0, 0, 60]);

  await screen.chooseJog('step', '10');
  await screen.chooseJog('speed', '6000');
  await screen.button('Jog X+').tap();
  await eventually(() => screen.position('machine')).toEqual([10, 0, 60]);
  await page.keyboard.press('PageDown');
  await eventually(() => screen.position('machine')).toEqual([10, 0, 50]);
  await screen.untilState('Ready');

  await screen.button('Zero all').click();
  await eventually(() => screen.position('work')).toEqual([0, 0, 0]);
  await page.getByTestId('work-Z').click();
  await page.getByRole('dialog').getByRole('textbox').fill('32,5');
  await page.keyboard.press('Enter');
  await eventually(() => screen.position('work')).toEqual([0, 0, 32.5]);

  expect(await screen.toolpathPixels('path')).toBeLessThan(20);
  await screen.open('plate.ngc', EXAMPLE);
  await screen.untilPlanned();
  await eventually(() => screen.toolpathPixels('path')).toBeGreaterThan(300);
  expect(await screen.toolpathPixels('go')).toBe(0);

  await screen.button('Cycle start').click();
  await eventually(async () => (await screen.position('work'))[2]).toBeLessThan(0);
  await screen.button('Feed hold').click();
  await screen.untilState('Feed hold');
  const heldAt = await screen.position('machine');
  await eventually(() => screen.toolpathPixels('go')).toBeGreaterThan(20);
  expect(await page.getByTestId('spindle').innerText()).toContain('8000');
  expect(await screen.group('Program text').locator('[aria-current]').innerText()).toMatch(/G\d/);
  expect(await screen.group('Time left').innerText()).toMatch(/0:\d\d/);
  expect(await page.getByTestId('speed-cursor').isVisible()).toBe(true);
  expect(await screen.position('machine')).toEqual(heldAt);

  await screen.button('Cycle start').click();
  await screen.untilState('Running');
  await screen.untilState('Ready');
  expect(await screen.position('work')).toEqual([-30, -25, 15]);
  expect(await screen.position('machine')).toEqual([-20, -25, 32.5]);
  expect(screen.errors).toEqual([]);

  await application.stop();
  await screen.untilState('No connection');
  await page.close();

  const restarted = await Screen.create(browser);
  await restarted.page.goto(await application.start());
  await restarted.untilState('Not homed');
  await restarted.button('Jobs').click();
  const runs = restarted.region('Runs').locator('tbody tr');
  await eventually(() => runs.allInnerTexts()).toEqual([
    expect.stringMatching(/plate\.ngc.*Finished\s+0:\d\d\s+\d:\d\d/s),
  ]);
  await restarted.home();
  expect(await restarted.position('work')).toEqual([-10, 0, 42.5]);
  await restarted.button('Open plate.ngc').click();
  await restarted.group('Program text').waitFor();
  await restarted.untilPlanned();
  expect(restarted.errors).toEqual([]);
});
