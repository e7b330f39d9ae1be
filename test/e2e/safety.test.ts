// One homed machine serves every test, since homing takes longer than any of them. Each leaves it at rest.
import { readdirSync } from 'node:fs';
import { unzipSync } from 'fflate';
import type { Browser } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { flood, sending } from '../service/flood.ts';
import { Application } from './support/application.ts';
import { launchBrowser } from './support/browser.ts';
import { download } from './support/downloads.ts';
import { eventually, Screen } from './support/screen.ts';

/** Slow enough to outlast any test. */
const LONG_JOB = 'G21 G91\nG1 X100 F30\nM30\n';
const EXAMPLES = readdirSync(new URL('../../resources/examples', import.meta.url));

const application = new Application();
let browser: Browser;
let url: string;
let screen: Screen;

beforeAll(async () => {
  browser = await launchBrowser();
  url = await application.start();
  screen = await Screen.create(browser);
  await screen.page.goto(url);
  await screen.home();
});

beforeEach(() => screen.untilState('Ready'));

afterEach(async () => {
  await screen.page.keyboard.press('Escape');
  expect(screen.errors.splice(0)).toEqual([]);
});

afterAll(async () => {
  await browser?.close();
  await application.remove();
});

async function closeProgram(): Promise<void> {
  await screen.button('Close the program').click();
  await screen.button('Open a file…').waitFor();
}

async function untilMovedFrom(x: number): Promise<void> {
  await eventually(() => screen.x()).toBeGreaterThan(x);
}

async function startLongJob(name: string): Promise<void> {
  await screen.open(name, LONG_JOB);
  await screen.untilPlanned();
  const x = await screen.x();
  await screen.button('Cycle start').click();
  await untilMovedFrom(x);
}

async function expectNothingMoves(during: () => Promise<void>): Promise<void> {
  const before = [await screen.state(), await screen.position('machine')];
  await during();
  await screen.settle();
  expect([await screen.state(), await screen.position('machine')]).toEqual(before);
}

test('the rapid override slows a rapid, holds it at 0 %, and time left follows', async () => {
  const { page } = screen;
  const step = async (button: string, percents: number[]): Promise<void> => {
    for (const percent of percents) {
      await screen.button(`${button} the rapid override`).tap();
      await eventually(() => page.getByTestId('rapid-percent').innerText()).toBe(`${percent} %`);
    }
  };
  for (const button of await page.locator('footer button').all()) {
    const { x = -1, width = 0, height = 0 } = (await button.boundingBox()) ?? {};
    expect([x >= 0, x + width <= 1366, Math.round(width) >= 44, Math.round(height) >= 44]).toEqual([
      true,
      true,
      true,
      true,
    ]);
  }
  await screen.open('rapids.ngc', `G21 G91\n${'G0 X50\nX-50\n'.repeat(30)}M30\n`);
  await screen.untilPlanned();
  await step('Lower', [50, 25, 10, 5, 0]);
  const x = await screen.x();
  await screen.button('Cycle start').click();
  await page.getByText('The rapid override is at 0 %').waitFor();
  expect(await screen.x()).toBe(x);
  expect(await screen.group('Time left').innerText()).toMatch(/–/);

  await step('Raise', [5]);
  await eventually(() => screen.group('Speed').innerText()).toMatch(/\b300\s*mm/);
  // 3,000 mm at 5 mm/s.
  await eventually(() => screen.group('Time left').innerText()).toMatch(/9:\d\d/);
  await screen.button('Feed hold').click();
  await step('Raise', [10, 25, 50, 100]);
  expect(await screen.group('Time left').innerText()).toMatch(/\b0:\d\d/);
  await screen.button('Stop').click();
  await screen.untilState('Ready');
  await closeProgram();
});

describe('programs', () => {
  test.each(EXAMPLES)('the example %s opens with one click and has no findings', async (name) => {
    await screen.button(name).click();
    await screen.untilPlanned();
    expect(await screen.region('Findings').count()).toBe(0);
    await closeProgram();
  });

  test('a long program has a rough cycle time and time left while it is planned', async () => {
    const zigzag = 'X0.5 Y0.5\nX-0.5 Y0.1\nX0.5 Y-0.5\nX-0.5 Y-0.1\n';
    await screen.open('long.ngc', `G21 G91 G1 F600\n${zigzag.repeat(50_000)}M30\n`);
    await eventually(() => screen.group('Rough cycle time').innerText()).toMatch(/≈\d:\d\d:\d\d/);
    await screen.button('Cycle start').click();
    await eventually(() => screen.group('Time left').innerText()).toMatch(/≈\d:\d\d:\d\d/);
    await screen.button('Stop').click();
    await screen.untilState('Ready');
    await closeProgram();
  });

  test('a bad program shows its line, and nothing moves', async () => {
    await screen.open('bad.ngc', `G21 G90 F600\n${'G1 X1\nG1 X0\n'.repeat(500)}G2 X10 Y0 I4 J0\nM30\n`);
    await screen.untilState('Program refused');
    expect(await screen.region('Findings').innerText()).toContain('Line 1002');
    await screen.group('Program text').getByText('G2 X10 Y0 I4 J0').waitFor();
    await expectNothingMoves(() => screen.button('Cycle start').click({ force: true }));
    await closeProgram();
  });

  test('a dropped file opens, and markup in its name and comments stays text', async () => {
    const name = '<img src=x onerror=alert(1)>.ngc';
    const dataTransfer = await screen.page.evaluateHandle((fileName) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File(['(<img src=y><b>bold</b>)\nG4 P0.1\nM30\n'], fileName));
      return transfer;
    }, name);
    await screen.region('Toolpath').dispatchEvent('drop', { dataTransfer });
    await screen.untilPlanned();
    expect(await screen.region('Program').innerText()).toContain(name);
    expect(await screen.group('Program text').innerText()).toContain('<img src=y><b>bold</b>');
    expect(await screen.page.locator('img').count()).toBe(0);

    await screen.button('Cycle start').click();
    await screen.button('Jobs').click();
    await eventually(() => screen.region('Runs').innerText()).toContain('Finished');
    expect(await screen.region('Runs').innerText()).toContain(name);
    expect(await screen.region('Stored programs').innerText()).toContain(name);
    expect(await screen.page.locator('img').count()).toBe(0);
    await screen.button('Run').click();
  });
});

describe('jogging', () => {
  beforeAll(() => screen.open('jogging.ngc', LONG_JOB));

  async function holdRight(): Promise<void> {
    await screen.chooseJog('step', 'Held');
    await screen.chooseJog('speed', '100');
    const x = await screen.x();
    await screen.page.keyboard.down('ArrowRight');
    await untilMovedFrom(x);
  }

  test('complaint 11: one press with thirty repeats is one step', async () => {
    await screen.chooseJog('step', '1');
    const x = await screen.x();
    for (let event = 0; event <= 30; event++) await screen.page.keyboard.down('ArrowRight');
    await screen.page.keyboard.up('ArrowRight');
    await screen.settle();
    await screen.untilState('Ready');
    expect(await screen.x()).toBeCloseTo(x + 1, 3);
  });

  // At this speed the axis would take longer than the test's patience to reach the end of its travel.
  async function expectJogEndsOn(interrupt: () => Promise<unknown>): Promise<void> {
    await holdRight();
    await interrupt();
    await screen.untilState('Ready');
    await screen.page.keyboard.up('ArrowRight');
  }

  function freeze(): void {
    for (const end = performance.now() + 400; performance.now() < end;);
  }

  test.each<[string, () => Promise<unknown>]>([
    ['the key is released', () => screen.page.keyboard.up('ArrowRight')],
    ['the window loses focus', () => screen.page.evaluate(() => window.dispatchEvent(new Event('blur')))],
    ['the window is hidden', () => screen.page.evaluate(() => document.dispatchEvent(new Event('visibilitychange')))],
    ['focus moves to the program text', () => screen.group('Program text').focus()],
    ['the window freezes', () => screen.page.evaluate(freeze)],
  ])('complaint 9: a held jog ends when %s', (_, interrupt) => expectJogEndsOn(interrupt));

  test.each<[string, () => Promise<unknown>, (() => Promise<unknown>)?]>([
    ['mode and step', () => screen.chooseJog('step', '10')],
    ['speed', () => screen.chooseJog('speed', '300')],
    ['units', () => screen.chooseUnits('inch'), () => screen.chooseUnits('mm')],
    ['page, to one that jogs too', () => screen.goTo('Set-up'), () => screen.goTo('Run')],
    ['page, to one that does not', () => screen.goTo('Jobs'), () => screen.goTo('Run')],
  ])('complaint 10: a held jog ends on a change of %s', async (_, change, changeBack) => {
    await expectJogEndsOn(change);
    await changeBack?.();
  });

  test('complaint 10: a step under way ends when another is chosen', async () => {
    await screen.chooseJog('step', '10');
    await screen.chooseJog('speed', '100');
    const x = await screen.x();
    for (let press = 0; press < 10; press++) await screen.page.keyboard.press('ArrowRight');
    await untilMovedFrom(x);
    await screen.chooseJog('step', '1');
    await screen.untilState('Ready');
    expect(await screen.x()).toBeLessThan(x + 99);
  });

  test('complaint 12: after an inch program, a jog of 1 mm is 1 mm', async () => {
    await screen.open('inch.ngc', 'G20\nG0 X1\nM2\n');
    await screen.page.getByRole('button', { name: 'Cycle start', disabled: false }).click();
    await eventually(() => screen.x()).toBe(25.4);
    await screen.untilState('Ready');
    await screen.chooseJog('step', '1');
    await screen.chooseJog('speed', '1000');
    await screen.button('Jog X+').tap();
    await eventually(() => screen.x()).toBe(26.4);
  });

  test('a held jog ends when the pointer slides off the button', async () => {
    await screen.chooseJog('step', 'Held');
    const x = await screen.x();
    await screen.button('Jog X+').hover();
    await screen.page.mouse.down();
    await untilMovedFrom(x);
    await screen.region('Toolpath').hover();
    await screen.untilState('Ready');
    await screen.page.mouse.up();
  });

  test('keys in a field or in the program text never jog', async () => {
    await screen.chooseJog('step', '1');
    await expectNothingMoves(async () => {
      await screen.group('Program text').press('PageDown');
      await screen.page.getByTestId('work-X').click();
      for (const key of ['1', 'ArrowLeft', 'ArrowUp', 'PageDown'])
        await screen.page.getByRole('dialog').getByRole('textbox').press(key);
      expect(await screen.region('Jog').innerText()).toContain('do not jog');
      await screen.button('Cancel').click();
    });
    await eventually(() => screen.region('Jog').innerText()).toContain('arrow keys jog');
  });
});

describe('a job', () => {
  test('Space holds and Escape stops; they and Enter never start, even on a focused Cycle start', async () => {
    async function pressKeysOnCycleStart(...keys: string[]): Promise<void> {
      for (const key of keys) await screen.button('Cycle start').press(key);
    }
    await startLongJob('keys.ngc');
    await screen.page.keyboard.press('Space');
    await screen.untilState('Feed hold');
    await expectNothingMoves(() => pressKeysOnCycleStart('Space', 'Enter'));
    await pressKeysOnCycleStart('Control+Enter');
    await screen.untilState('Running');
    await screen.page.keyboard.press('Escape');
    await screen.untilState('Ready');
    await expectNothingMoves(() => pressKeysOnCycleStart('Space', 'Enter', 'Escape'));
  });

  test('complaint 2: goes on through a reload, and the screen catches up', async () => {
    await startLongJob('reload.ngc');
    await screen.button('Raise the feed override').click();
    await eventually(() => screen.page.getByTestId('feed-percent').innerText()).toBe('110 %');
    await screen.page.reload();
    await screen.untilState('Running');
    await untilMovedFrom(await screen.x());
    expect(await screen.region('Program').innerText()).toContain('reload.ngc');
    expect(await screen.page.getByTestId('feed-percent').innerText()).toBe('110 %');
    await eventually(() => screen.group('Time left').innerText()).toMatch(/\d:\d\d/);
    await screen.button('Stop').tap();
    await screen.untilState('Ready');
  });

  test('is stopped from the screen in the middle of a flood', async () => {
    await startLongJob('flood.ngc');
    let floods = 0;
    let isOver = false;
    const flooding = (async () => {
      for (; !isOver; floods++) await flood(url, sending({ type: 'listRuns' }));
    })();
    try {
      await eventually(() => floods).toBeGreaterThan(0);
      expect(await screen.state()).toBe('Running');
      await screen.button('Stop').tap();
      await screen.untilState('Ready');
    } finally {
      isOver = true;
      await flooding;
    }
  });
});

describe('the screen', () => {
  test.each([
    [1920, 1080],
    [1366, 768],
  ])('fits %d by %d without scrolling, with targets of 44 px', async (width, height) => {
    await screen.page.setViewportSize({ width, height });
    await eventually(() => screen.misfits()).toEqual([]);
  });

  test.each(['Light', 'Dark'])('has no serious accessibility finding in the theme %s', async (theme) => {
    await screen.button(theme).click();
    expect(await screen.accessibilityFindings()).toEqual([]);
  });

  test('greys its figures when the service falls silent or hangs up, and comes back by itself', async () => {
    const other = await Screen.create(browser);
    onTestFinished(() => other.page.close());
    let silent = false;
    let hangUp = async (): Promise<void> => {};
    await other.page.routeWebSocket(/socket/, (socket) => {
      socket.connectToServer().onMessage((message) => silent || socket.send(message));
      hangUp = () => socket.close();
    });
    await other.page.goto(url);
    await other.untilState('Ready');
    const opacity = (): Promise<number> =>
      other.page.getByTestId('work-X').evaluate((figure) => Number(getComputedStyle(figure).opacity));

    silent = true;
    await other.untilState('No connection');
    expect(await opacity()).toBeLessThan(0.5);
    await expectNothingMoves(() => other.button('Cycle start').click({ force: true }));
    expect(await other.message()).toContain('no connection');

    await hangUp();
    silent = false;
    await other.untilState('Ready');
    expect(await opacity()).toBe(1);
  });

  test('saves a support bundle', async () => {
    await screen.goTo('Machine');
    await screen.button('Log').click();
    const { name, bytes } = await download(screen, 'Save support bundle');
    expect([name.slice(-4), Object.keys(unzipSync(bytes))]).toEqual([
      '.zip',
      expect.arrayContaining(['logs/service.log']),
    ]);
    await screen.goTo('Run');
  });

  test('in a second window, without WebGL, watches and holds, and commands once it has taken over', async () => {
    const plainBrowser = await launchBrowser('--disable-3d-apis');
    onTestFinished(() => plainBrowser.close());
    const other = await Screen.create(plainBrowser);
    await other.page.goto(url);
    await other.untilState('Ready');
    expect(await other.region('Toolpath').innerText()).toContain('WebGL');

    await screen.page.reload();
    await startLongJob('watched.ngc');
    await other.page.keyboard.press('Space');
    await other.untilState('Feed hold');
    expect(await other.group('Watching only').innerText()).toContain('Another window commands');
    expect(await other.button('Cycle start').getAttribute('title')).toContain('only watches');
    await other.expectSound();

    await other.confirm('Take command');
    await eventually(() => screen.message()).toContain('Another window has taken command');
    await other.button('Cycle start').click();
    await screen.untilState('Running');
    await screen.button('Stop').tap();
    await other.untilState('Ready');
    await screen.confirm('Take command');
    await eventually(() => screen.message()).toBe('This window is now in command.');
  });
});

// Last, since it leaves the machine unhomed.
test('the emergency stop ends a job, and the machine must be reset and homed', async () => {
  await startLongJob('alarm.ngc');
  await screen.button('Press simulated emergency stop').click();
  await screen.untilState('Alarm');
  expect(await screen.region('Machine state').innerText()).toMatch(/emergency.stop/i);
  expect(await screen.page.getByTestId('machine-X').innerText()).toBe('unknown');
  expect(await screen.button('Reset alarm').isDisabled()).toBe(true);

  await screen.button('Release simulated emergency stop').click();
  // The second tap lands on Home machine, which takes this button's place.
  await screen.button('Reset alarm').dblclick({ delay: 150 });
  await screen.settle();
  await screen.untilState('Not homed');
  await screen.button('Jobs').click();
  expect(await screen.region('Runs').locator('tbody tr').first().innerText()).toMatch(/alarm\.ngc.*Alarm/s);
});
