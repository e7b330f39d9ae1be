import { expect, test } from 'vitest';
import { quickMill } from '../service/quick-mill.ts';
import { launchWith } from './support/bench-mill.ts';
import { download } from './support/downloads.ts';
import { eventually } from './support/screen.ts';
import { setUp } from './support/set-up.ts';

/** Its helix is more than Koren's generators can do, and its stop keeps the job under way. */
const PROGRAM = 'G1 X8 F3000\nY4\nM0\nG3 X0 Y4 Z3 I-4\nM2\n';

test('a machinist compares methods, reads the plots, asks what if, and runs the job by another method', async () => {
  const { application, screen } = await setUp();
  const { page } = screen;
  const row = (name: string): Promise<string> => page.getByRole('row', { name: new RegExp(`^${name}`) }).innerText();
  const untilComputed = (): Promise<void> => screen.group('Computing').waitFor({ state: 'detached' });
  const url = await application.startOn(quickMill());
  await page.goto(url);
  // The Run page's 3D view is costly without a graphics card, so it is shown as little as can be.
  await screen.goTo('Motion lab');
  await screen.home();
  await launchWith(url, 'hook.ngc', PROGRAM);
  await page.getByRole('heading', { name: 'hook.ngc' }).waitFor();
  await screen.button('Only Fairpath').click();
  for (const name of [/^Hu/, /^Koren/]) await page.getByRole('checkbox', { name }).click();
  await screen.button('Compare 3 methods').click();
  await untilComputed();
  expect(await row('Fairpath')).toMatch(/^Fairpath\s+(\d\.\d\d)\s+\1\s[^▲]+$/);
  expect(await row('Hu')).toMatch(/by [XYZ] jerk.*▲/s);
  expect(await row('Koren')).toContain('It does not apply (line 4)');
  await screen.expectSound();
  expect((await download(screen, 'Save CSV')).text).toMatch(/\noptimal,0\.\d+.*\nhu,.*\nkoren,/s);

  await screen.button('Hu').click();
  await screen.confirm('Use for this job');
  await screen.button('Plot it').click();
  const place = (): Promise<string> => page.getByTestId('lab-place').innerText();
  await page.getByRole('slider', { name: 'Cursor on Feed', exact: true }).press('End');
  expect(await place()).toContain('Hu: line 4');
  const path = page.getByRole('img', { name: /^The toolpath/ });
  await path.click({ position: { x: 100, y: Number((await path.boundingBox())?.height) - 5 } });
  expect(await place()).toContain('Hu: line 1');
  expect(await screen.group('Feed').innerText()).toMatch(/Hu\s+3000/);
  expect(await page.getByTestId('lab-cursor').count()).toBe(3);
  expect(await screen.misfits()).toEqual([]);
  expect((await download(screen, 'Save PNG')).text.slice(1, 4)).toBe('PNG');
  expect((await download(screen, 'Save CSV')).name).toBe('hook-hu-traces.csv');
  // Over time, another method changes the lines and the axis at once.
  await screen.button('Time').click();
  await screen.button('2 methods').click();
  for (const name of ['Fairpath', 'Fairpath']) await screen.button(name).click();
  await screen.group('Feed').getByText("Fairpath's limit").waitFor();

  await screen.button('Pulses').click();
  await page.getByLabel('Radius of the circle').fill('100');
  await eventually(() => row('Stairs')).toContain('200');

  // A worker whose code is held back is still computing when the job starts.
  const held = Promise.withResolvers<undefined>();
  await page.route(/lab-worker/, (route) => held.promise.then(() => route.continue()));
  await screen.button('What if').click();
  await screen.button('Work out the savings').click();
  await screen.button('Cycle start').click();
  await screen.group('Computing').getByText('Paused while the machine runs').waitFor();
  held.resolve(undefined);
  await screen.goTo('Run');
  await screen.group('Method of this job').getByText("Running by Hu's method").waitFor();
  await screen.button('Stop').click();
  await screen.button("Use Fairpath's own planner").click();
  await screen.group('Method of this job').waitFor({ state: 'detached' });
  await screen.goTo('Motion lab');
  await eventually(() => row('All four')).toMatch(/ s\s+\d+\.\d %/);
  expect(await screen.group('Out of date').innerText()).toContain("The job's method");
  expect(screen.errors).toEqual([]);
});
