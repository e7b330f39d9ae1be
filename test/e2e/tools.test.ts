import { expect, test } from 'vitest';
import { trueToolLength } from '../../core/control/probing/simulated-table.ts';
import { readProfile } from '../../core/machine/read-profile.ts';
import { quickMill } from '../service/quick-mill.ts';
import { download } from './support/downloads.ts';
import { eventually, Screen } from './support/screen.ts';
import { setUp } from './support/set-up.ts';

const PROFILE = JSON.stringify({
  ...JSON.parse(quickMill()),
  tools: [{ number: 1, length: 2, diameter: 6, comment: 'flat' }],
  safeZ: 9,
  toolSetter: { x: 5, y: -5, z: 3, maxToolLength: 3, atEveryChange: false },
});

test('tools are added, measured, imported, removed and exported, and are there after a restart', async () => {
  const { application, browser, screen } = await setUp();
  const { page } = screen;
  await page.goto(await application.startOn(PROFILE));
  await screen.home();
  await screen.open('two.ngc', 'G21\nT1 M6\nT5 M6 (<b>drill</b>)\nM2\n');
  await screen.goTo('Tools');
  const rows = async () =>
    (await screen.region('Tool table').locator('tbody tr').allInnerTexts()).map((row) =>
      row.replace(/\s+/g, ' ').replace(/( Set)? ?$/, ''),
    );
  const field = (name: string) => page.getByRole('textbox', { name, exact: true });

  await screen.button('Add T5').click();
  await screen.chooseUnits('inch');
  await field('Diameter').fill('1/8');
  expect(await screen.button('Save').getAttribute('aria-disabled')).toBe('true');
  await field('Diameter').fill('0,125');
  await page.keyboard.press('Enter');
  expect([await screen.accessibilityFindings(), await screen.misfits()]).toEqual([[], []]);
  await screen.button('Save').click();
  await screen.chooseUnits('mm');
  await eventually(rows).toEqual(['T1 flat From the profile 2.000 6.000', 'T5 <b>drill</b> 0.000 3.175']);
  await eventually(() => screen.region('Tools of the job').innerText()).toContain('Its length is 0');

  await screen.button('Set T5 as in the spindle').click();
  expect(await screen.confirm('Measure length')).toContain('X 5.000 Y -5.000');
  await page.getByTestId('measured').waitFor();
  await screen.untilState('Ready');
  expect(await screen.position('machine')).toEqual([5, -5, 9]);
  const measured = (await rows())[1].split(' ')[2];
  expect(Number(measured)).toBeCloseTo(trueToolLength(readProfile(PROFILE), 5), 2);

  const choose = (text: string) =>
    page
      .locator('input[type=file]')
      .setInputFiles({ name: 'rack.csv', mimeType: 'text/csv', buffer: Buffer.from(text, 'latin1') });
  await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File(['Tool;Length\r\n1;2,5\r\n7;long\r\n'], 'dropped.csv'));
    window.dispatchEvent(new DragEvent('drop', { dataTransfer }));
  });
  await eventually(() => screen.region('Import').innerText()).toMatch(
    /Nothing can be imported.*Line 3: "long" is not a number/s,
  );
  await screen.button('Cancel').click();
  await choose('Tool;Name;Length\r\n1;flat;2,5\r\n7;=Ø7;-1\r\n8;spare;1\r\n');
  await eventually(() => screen.region('Import').innerText()).toMatch(/2 new, 1 changed.*2\.500\s+was 2\.000/s);
  expect(await screen.accessibilityFindings()).toEqual([]);
  await screen.button('Import 3 tools').click();
  await eventually(rows).toContain("T1 flat In place of the profile's 2.500 6.000");
  for (const [tool, button] of [
    ['T1', "Back to the profile's figures"],
    ['T8', 'Remove this tool'],
  ]) {
    await screen.button(`Edit ${tool}`).click();
    await screen.confirm(button);
    await screen.region('In the spindle').waitFor();
  }
  expect([await screen.accessibilityFindings(), screen.errors]).toEqual([[], []]);
  await application.stop();
  await page.close();

  const again = await Screen.create(browser);
  await again.page.goto(await application.start());
  await again.untilState('Not homed');
  await again.goTo('Tools');
  await eventually(() => again.region('In the spindle').innerText()).toMatch(
    new RegExp(`T5.*Length ${measured} mm`, 's'),
  );
  await again.button('Export').click();
  expect(await download(again, 'LinuxCNC table, in mm')).toMatchObject({
    name: 'quick-mill-tools.tbl',
    text: expect.stringMatching(
      /^;Lengths in mm\nT1 P1 Z2 D6 ;flat\nT5 P2 Z[\d.]+ D3.175 ;<b>drill<\/b>\nT7 P3 Z-1 D0 ;=Ø7\n$/,
    ),
  });
  await again.button('Export').click();
  expect((await download(again, 'CSV, in mm')).text).toContain(`\r\n7,"'=Ø7",-1,0,0,0\r\n`);
  expect(again.errors).toEqual([]);
});
