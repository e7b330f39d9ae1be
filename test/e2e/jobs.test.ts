import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect, onTestFinished, test, vi } from 'vitest';
import { quickMill } from '../service/quick-mill.ts';
import { temporaryFolder } from '../store/temporary-folder.ts';
import { download } from './support/downloads.ts';
import { eventually, Screen } from './support/screen.ts';
import { setUp } from './support/set-up.ts';

const NAME = '=SUM(A1) <i>.ngc';
/** Its moves count from where the tool stood, and it waits at line 3. */
const STEPS = 'G21 G91\nG1 Z-2 F3000\nM0\nX3\nY2\nM2\n';

test(
  'a job is reloaded, cut off by a killed service, resumed from the Jobs page and exported',
  { timeout: 300_000 },
  async () => {
    const { application, browser, screen: first } = await setUp();
    const folder = temporaryFolder();
    const [file, profile] = [join(folder, NAME), join(folder, 'mill.json')];
    writeFileSync(file, 'G21 G0 X1\nM2\n');
    writeFileSync(profile, quickMill());
    vi.stubEnv('FAIRPATH_INHIBITOR', 'false');
    onTestFinished(() => void vi.unstubAllEnvs());
    await first.page.addInitScript(() => (navigator.wakeLock.request = () => Promise.reject(new Error('Not allowed'))));
    await first.page.goto(await application.start(file, '--machine', profile));
    writeFileSync(file, STEPS);
    await first.home();
    await first.chooseJog('step', '1');
    await first.button('Jog X+').tap();
    await eventually(() => first.position('machine')).toEqual([1, 0, 4]);
    await first.button('Reload').click();
    await eventually(() => first.group('Program text').innerText()).toContain('G21 G91');
    await first.untilPlanned();

    await first.button('Cycle start').click();
    await eventually(() => first.message()).toMatch(/cannot keep this computer awake \(false has ended\)/);
    await first.untilState('Program stop');
    writeFileSync(file, 'M2\n');
    await eventually(() => first.group('Elapsed').innerText()).toMatch(/0:(0[2-9]|[1-5]\d)/);
    expect(await first.group('Changed file').count()).toBe(0);
    expect(first.errors).toEqual([]);
    await application.stop('SIGKILL');
    await first.page.close();

    const screen = await Screen.create(browser);
    const { page } = screen;
    await page.goto(await application.start());
    await eventually(() => screen.region('Interrupted job').innerText()).toContain(`${NAME} had reached line 3`);
    expect(await screen.button('Preview the restart').getAttribute('title')).toBe('Home the machine first.');
    await screen.home();
    await screen.button('Keep this text').click();
    expect(await screen.button('Cycle start').getAttribute('title')).toMatch(/^The last job was interrupted/);
    await screen.expectSound();
    await screen.button('Preview the restart').click();
    await screen.region('Approach').getByText('Run from line 3').waitFor();
    await screen.open('other.ngc', 'G21 G90 G0 X0\nM2\n');
    await screen.untilPlanned();
    await screen.button('Cycle start').click();
    await screen.goTo('Jobs');
    const runs = () => screen.region('Runs').locator('tbody tr').allInnerTexts();
    await eventually(runs).toEqual([
      expect.stringMatching(/other\.ngc.*Finished/s),
      expect.stringMatching(
        /^=SUM\(A1\) <i>\.ngc.*quick-mill\s+Interrupted\s+Fairpath ended during the job, at or after line 3/s,
      ),
    ]);

    await screen.button(`Resume ${NAME} from line 3`).click();
    await eventually(() => screen.group('Resume').innerText()).toContain('are as they were');
    await screen.button('Zero Z').click();
    await eventually(() => screen.group('Resume').innerText()).toContain('G54 has moved: Z +4.000 mm.');
    expect([await screen.accessibilityFindings(), await screen.misfits()]).toEqual([[], []]);
    await page.getByRole('button', { name: /^Undo/ }).click();
    await screen.button('Open it at line 3').click();
    await page.getByRole('button', { name: 'Confirm the approach', disabled: false }).click();
    await screen.region('Approach').getByText('Confirmed.').waitFor();
    expect(await screen.position('machine')).toEqual([0, 0, 4]);
    await screen.button('Cycle start').click();
    await screen.untilState('Program stop');
    await screen.button('Cycle start').click();
    await screen.untilState('Ready');
    expect(await screen.position('machine')).toEqual([4, 2, 2]);

    await screen.goTo('Jobs');
    const exported = async () =>
      Papa.parse((await download(screen, 'Export CSV')).text, { header: true, skipEmptyLines: true }).data;
    const ofJob = [
      { Program: `'${NAME}`, Outcome: 'finished', 'Start line': '3' },
      { Program: `'${NAME}`, Outcome: 'interrupted', 'Start line': '', 'Last line': '3' },
    ];
    expect(await exported()).toMatchObject([ofJob[0], { Program: 'other.ngc' }, ofJob[1]]);
    const programs = screen.region('Stored programs').getByRole('listitem');
    await page.getByRole('textbox', { name: 'Search the programs' }).fill('sum');
    await eventually(() => programs.allInnerTexts()).toEqual([
      expect.stringMatching(/Cycle 0:00\n/),
      expect.stringContaining('older text'),
    ]);
    await programs.first().locator('canvas').click();
    await eventually(runs).toEqual([expect.stringContaining('Started from line 3.'), expect.any(String)]);
    expect(await exported()).toMatchObject(ofJob);
    const isInked = (canvas: HTMLCanvasElement) => canvas.getContext('2d')?.getImageData(64, 104, 1, 1).data[3];
    expect(await programs.first().locator('canvas').evaluate(isInked)).toBe(255);

    await page.getByRole('textbox', { name: 'Search the programs' }).fill('other');
    await programs.first().locator('canvas').click();
    await screen.confirm('Remove from the list');
    await screen.region('Stored programs').getByText('No program has that in its name.').waitFor();
    await eventually(runs).toHaveLength(3);
    expect(screen.errors).toEqual([]);
  },
);

test('a file that was chosen or dropped on the page offers to reload', async () => {
  const { application, screen } = await setUp();
  const { page } = screen;
  await page.goto(await application.startOn(quickMill()));
  await screen.untilState('Not homed');
  const text = () => screen.group('Program text').innerText();

  const file = join(temporaryFolder(), 'plain.ngc');
  writeFileSync(file, 'G0 X1\n');
  await page.locator('input[type=file]').setInputFiles(file);
  await eventually(text).toContain('X1');
  writeFileSync(file, 'G0 X2 Y2\n');
  await eventually(() => screen.group('Changed file').innerText()).toContain('Open it again');

  // The system's dialog cannot be driven, so the dialog and the drop give a real handle from the page's own storage.
  const save = (program: string) =>
    page.evaluate(async (content) => {
      const handle = await (await navigator.storage.getDirectory()).getFileHandle('handle.ngc', { create: true });
      const writer = await handle.createWritable();
      await writer.write(content);
      await writer.close();
      Object.assign(window, { showOpenFilePicker: async () => [handle] });
      Object.assign(DataTransferItem.prototype, { getAsFileSystemHandle: async () => handle });
    }, program);
  await save('G0 X3\n');
  await screen.button('Open').click();
  await eventually(text).toContain('X3');
  await save('G0 X4 Y4\n');
  await screen.button('Reload').waitFor();
  expect(await screen.accessibilityFindings()).toEqual([]);
  await screen.button('Reload').click();
  await eventually(text).toContain('X4');

  await screen.open('between.ngc', 'M2\n');
  await page.evaluate(async () => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(
      await (await (await navigator.storage.getDirectory()).getFileHandle('handle.ngc')).getFile(),
    );
    window.dispatchEvent(new DragEvent('drop', { dataTransfer }));
  });
  await eventually(text).toContain('X4');
  await save('G0 X5\n');
  await screen.button('Reload').click();
  await eventually(text).toContain('X5');
  expect(screen.errors).toEqual([]);
});
