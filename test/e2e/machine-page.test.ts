import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { GRBL, INI, KLIPPER } from '../machine/importers/samples.ts';
import { quickMill } from '../service/quick-mill.ts';
import { eventually, type Screen } from './support/screen.ts';
import { setUp } from './support/set-up.ts';

const NAME = 'Shed <b>router</b>';

async function fill(screen: Screen, group: string, label: string, text: string): Promise<void> {
  await screen.group(group).getByLabel(label, { exact: true }).fill(text);
  await screen.page.keyboard.press('Enter');
}

async function open(screen: Screen, section: string): Promise<void> {
  await screen.group('Sections').getByRole('button', { name: section, exact: true }).click();
}

async function save(screen: Screen): Promise<void> {
  await screen.button('Save').click();
  await screen.region('Profiles').waitFor();
}

async function exported(screen: Screen): Promise<unknown> {
  const [download] = await Promise.all([screen.page.waitForEvent('download'), screen.button('Export').click()]);
  return JSON.parse(readFileSync(await download.path(), 'utf8'));
}

async function jogTenInX(screen: Screen): Promise<void> {
  await screen.goTo('Set-up');
  await screen.chooseJog('step', '10');
  await screen.page.keyboard.press('ArrowRight');
}

test('a machinist makes a profile from a preset, imports three more, and finds them after a restart', async () => {
  const { application, screen } = await setUp();
  const { page } = screen;
  const form = screen.region('Profile form');
  const input = (name: string): Promise<string> => page.getByTestId(`input-${name}`).innerText();
  await page.goto(await application.startOn(quickMill()));
  await screen.goTo('Machine');

  await screen.button('New').click();
  await screen
    .group('Presets')
    .getByRole('button', { name: /^desktop-router/ })
    .click();
  await screen.button('Start from this').click();
  await fill(screen, 'Name', 'Profile name', 'quick-mill');
  expect(await form.innerText()).toContain('Another profile has this name.');
  await fill(screen, 'Name', 'Profile name', NAME);
  await open(screen, 'Axes');
  await fill(screen, 'X axis', 'Travel to', '-1');
  expect(await screen.group('X axis').innerText()).toContain('Must be above the other end (0 mm).');
  await screen.button('Save').click({ force: true });
  await eventually(() => screen.message()).toContain('Correct the 1 problem first.');
  expect(await screen.accessibilityFindings()).toEqual([]);
  expect(await screen.misfits()).toEqual([]);

  // The draft outlasts another page, and a reload.
  await screen.goTo('Jobs');
  await page.reload();
  await screen.goTo('Machine');
  await screen.button('Show 1 problem').click();
  await screen.chooseUnits('inch');
  await fill(screen, 'X axis', 'Travel to', '0.25');
  await screen.chooseUnits('mm');
  await save(screen);
  expect(await screen.confirm('Use')).toContain('must then be homed');
  await eventually(() => page.getByTestId('in-use').innerText()).toBe(NAME);
  await screen.confirm('Home here');
  await screen.untilState('Ready');
  await jogTenInX(screen);
  await eventually(() => screen.position('machine')).toEqual([6.35, 0, 0]);

  await screen.goTo('Machine');
  await screen.untilState('Ready');
  await screen.button('Edit').click();
  await open(screen, 'Spindle or laser');
  await fill(screen, 'Spindle', 'Lowest speed', '3000');
  expect(await form.innerText()).toContain('it must be homed again');
  await save(screen);
  await screen.untilState('Not homed');

  await screen.button('Import').click();
  await page.getByLabel('Pasted settings').fill(GRBL.replace('4800.000', 'fast'));
  await screen.button('Read pasted text').click();
  expect(await page.getByTestId('import-fault').innerText()).toContain('line 20: $111 must be a number');
  // The faulty line is selected, so typing replaces it.
  await page.keyboard.insertText('$111=4800');
  await page.getByLabel('Pasted settings').press('Control+End');
  await page.keyboard.insertText('$130=8\n$131=8\n$132=8\n$24=600');
  await screen.button('Read pasted text').click();
  expect(await screen.group('Assumed').innerText()).toContain('Jerk.');
  expect(await screen.group('Not carried over').innerText()).toContain('$100, $101, $102');
  await screen.button('Connect it to the board').click();
  await screen.button('Show 1 problem').waitFor();
  await screen.group('Connected through').getByRole('button', { name: 'Simulator' }).click();
  expect(await screen.accessibilityFindings()).toEqual([]);
  await save(screen);
  await screen.confirm('Use');
  await eventually(() => page.getByTestId('in-use').innerText()).toBe('GRBL machine');
  await screen.home();
  expect(await screen.position('machine')).toEqual([-6, -6, -2]);
  await jogTenInX(screen);
  await eventually(() => screen.position('machine')).toEqual([0, -6, -2]);
  await screen.goTo('Machine');

  const files = [
    ['router.ini', Buffer.from(`\uFEFF${INI}`, 'utf16le'), 'Tool table.'],
    ['printer.cfg', Buffer.from(KLIPPER), 'macros.cfg'],
  ] as const;
  for (const [name, buffer, leftOut] of files) {
    await screen.button('Import').click();
    await page.getByTestId('import-files').setInputFiles({ name, mimeType: 'text/plain', buffer });
    expect(await screen.group('Not carried over').innerText()).toContain(leftOut);
    await save(screen);
  }
  await screen.button('Duplicate').click();
  await save(screen);
  await screen
    .group('Stored profiles')
    .getByRole('button', { name: /^quick-mill/ })
    .click();
  expect(await screen.confirm('Delete')).toContain('quick-mill');

  await screen.button('Connection').click();
  for (const action of ['Open the door', 'Fault the spindle', 'Stall the spindle']) await screen.button(action).click();
  await screen.button('Free the spindle').waitFor();
  expect([await input('Door'), await input('Spindle fault')]).toEqual(['Open', 'Fault']);
  await screen.button('Press simulated emergency stop').click();
  await eventually(() => input('Emergency stop')).toBe('Pressed');
  await screen.button('Log').click();
  await eventually(() => screen.region('Log').innerText()).toContain(`Saved the machine profile ${NAME}.`);
  await page.getByRole('button', { name: /^Problems/ }).click();
  await eventually(() => screen.region('Log').innerText()).toMatch(/emergency stop/i);
  expect(await screen.region('Log').innerText()).not.toContain('Saved');
  expect(await screen.accessibilityFindings()).toEqual([]);

  await page.goto('about:blank');
  await application.stop();
  await page.goto(await application.start());
  await screen.goTo('Machine');
  await eventually(() => screen.group('Stored profiles').locator('.name').allInnerTexts()).toEqual([
    'GRBL machine',
    'Klipper machine',
    'Klipper machine 2',
    'Plank router',
    NAME,
  ]);
  expect(await page.getByTestId('in-use').innerText()).toBe('GRBL machine');
  await screen.group('Stored profiles').getByRole('button', { name: /^Shed/ }).click();
  expect(await exported(screen)).toMatchObject({
    name: NAME,
    homeSwitches: false,
    spindle: { minRpm: 3000, maxRpm: 12000 },
    joints: [{ min: 0, max: 6.35 }, { max: 180 }, { min: -45 }],
  });
  expect(await screen.accessibilityFindings()).toEqual([]);
  expect(await screen.misfits()).toEqual([]);
  expect(screen.errors).toEqual([]);
});
