import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { eventually } from './support/screen.ts';
import { setUp } from './support/set-up.ts';

const PRESET = new URL('../../resources/machines/simulated-4-axis-mill.json', import.meta.url);

/** The 4-axis mill without A's switch, as a file. */
function writeProfile(): string {
  const folder = mkdtempSync(join(tmpdir(), 'fairpath-profile-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const profile = JSON.parse(readFileSync(PRESET, 'utf8')) as { joints: { homing?: unknown }[] };
  delete profile.joints[3].homing;
  const file = join(folder, 'mill.json');
  writeFileSync(file, JSON.stringify(profile));
  return file;
}

test('a machinist is told to check A, jogs and sets it, and starts a rotary job', async () => {
  const { application, screen } = await setUp();
  const { page } = screen;
  const angle = async (kind: string): Promise<number> => Number(await page.getByTestId(`${kind}-A`).innerText());
  const banner = (): Promise<string> => screen.region('Machine state').innerText();
  await page.goto(await application.start('--machine', writeProfile()));
  await screen.home();
  expect(await banner()).toContain('Check its zero');
  expect(await screen.misfits()).toEqual([]);

  await screen.chooseJog('step', '10');
  await screen.button('Jog A+').tap();
  await eventually(() => angle('machine')).toBe(10);
  await screen.untilState('Ready');
  await screen.chooseJog('step', 'Held');
  await page.keyboard.down('[');
  await eventually(() => angle('machine')).toBeLessThan(5);
  await page.keyboard.up('[');
  await screen.untilState('Ready');

  await page.getByTestId('work-A').click();
  await page.getByRole('dialog').getByRole('textbox').fill('-90');
  await page.getByText('A will read -90.000 degrees.').waitFor();
  await page.keyboard.press('Enter');
  await eventually(() => angle('work')).toBe(-90);
  expect(await banner()).not.toContain('Check its zero');
  await screen.button('Zero A').click();
  await eventually(() => angle('work')).toBe(0);

  await screen.button('twisted-handle.ngc').click();
  await screen.untilPlanned();
  await page.getByText('Wrapped round A').waitFor();
  await eventually(() => screen.toolpathPixels('path')).toBeGreaterThan(1000);
  await screen.button('Cycle start').click();
  await eventually(() => angle('work')).toBeGreaterThan(20);
  await screen.button('Feed hold').click();
  await screen.untilState('Feed hold');
  expect(await screen.misfits()).toEqual([]);
  expect(screen.errors).toEqual([]);
});
