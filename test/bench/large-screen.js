// Long programs on the real screen, in Chromium: how soon the path shows, and how long the page's main thread ever stalls.
// Usage: node test/bench/large-screen.js [--webgl | --no-webgl] [--trace]. By default it runs with WebGL and then without, and the
// difference is what drawing adds. Without a graphics card, that is software rendering, which the main thread waits for.
// --trace also gives the main thread's processor time, and what took it.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Application } from '../e2e/support/application.ts';
import { launchBrowser } from '../e2e/support/browser.ts';
import { surfacingProgram } from '../support/surfacing.js';

const PATH_SECONDS = 3;
const STALL_MS = 100;
const RUN_MS = 12_000;
const PLAY_MS = 2000;
const PATIENCE_MS = 90_000;
const TRACED_NAMES = 6;

const folder = mkdtempSync(join(tmpdir(), 'fairpath-bench-'));
const files = { million: join(folder, 'surface.ngc'), zigzag: join(folder, 'zigzag.ngc') };
writeFileSync(files.million, surfacingProgram(1_000_000));
writeFileSync(files.zigzag, `G91 F3000\n${'G1 X0.1\nG1 X-0.1\n'.repeat(1_000_000)}`);

const print = (label, figure) => console.log(`  ${label.padEnd(46)}${figure}`);
const verdict = (isMet) => (isMet ? '' : '  OVER');

/** Runs in the page. It notes the times itself, so that the debugger's delays are not counted. */
function watchPage() {
  const seen = (window.seen = { longestTask: 0, longestGap: 0, steps: new Set() });
  new PerformanceObserver((tasks) => {
    for (const { duration } of tasks.getEntries()) seen.longestTask = Math.max(seen.longestTask, duration);
  }).observe({ type: 'longtask' });
  addEventListener('change', () => Object.assign(seen, { chosenAt: performance.now(), pathAt: 0, wholeAt: 0 }), true);
  let lastFrame;
  const onFrame = () => {
    const now = performance.now();
    seen.longestGap = Math.max(seen.longestGap, now - (lastFrame ?? now));
    lastFrame = now;
    seen.steps.add(document.querySelector('.speed progress')?.ariaLabel);
    if (document.querySelector('[role=status]')?.textContent.includes('No connection')) seen.wasLost = true;
    // The size comes straight after the path, whose first part is drawn in the same frame.
    if (seen.chosenAt && document.querySelector('[aria-label="Size of the cuts"]')) {
      seen.pathAt ||= now;
      if (now > seen.pathAt && !document.querySelector('canvas[aria-busy=true]')) seen.wholeAt ||= now;
    }
    requestAnimationFrame(onFrame);
  };
  requestAnimationFrame(onFrame);
}

/**
 * Playwright has the page copy every frame of its socket to the debugger, in base64, which for these programs takes longer
 * than opening them. It has no public way to stop that.
 */
function stopCopyingFrames(page) {
  return page._connection.toImpl(page).delegate._mainFrameSession._client.send('Network.disable');
}

/** Processor time, which other work on the computer hardly changes. */
function printTrace({ traceEvents }) {
  const isPage = ({ name, args }) => name === 'thread_name' && args.name === 'CrRendererMain';
  const threads = new Set(traceEvents.filter(isPage).map(({ tid }) => tid));
  const events = traceEvents.filter(({ tid, tdur }) => threads.has(tid) && tdur > 0);
  const tasks = events.filter(({ name }) => name === 'RunTask').sort((a, b) => b.tdur - a.tdur);
  const inMs = (microseconds) => `${(microseconds / 1000).toFixed(0)} ms`;
  const describe = (some) => {
    const byName = Object.entries(Object.groupBy(some, ({ name, args }) => args.data?.functionName || name));
    const sums = byName.map(([name, each]) => [name, each.reduce((sum, { tdur }) => sum + tdur, 0)]);
    return sums
      .sort(([, a], [, b]) => b - a)
      .slice(0, TRACED_NAMES)
      .map(([name, sum]) => `${name} ${inMs(sum)}`)
      .join(', ');
  };
  print('    processor time in all', describe(events));
  for (const task of tasks.slice(0, 2)) {
    print('    and in a longest task', describe(events.filter(({ ts }) => ts >= task.ts && ts < task.ts + task.dur)));
  }
}

async function measure(page, hasWebGl) {
  const tracer = process.argv.includes('--trace') ? page.context().browser() : undefined;
  const button = (name) => page.locator(`button[aria-label="${name}"], button:text-is("${name}")`);
  const state = (name) => page.locator('[role=status]', { hasText: name }).waitFor();
  const choose = (file) => page.locator('input[type=file]').setInputFiles(file);
  const untilClosed = () => page.getByText('Open a file…').waitFor();

  async function stalls(label, work) {
    await page.evaluate(() => Object.assign(window.seen, { longestTask: 0, longestGap: 0, wasLost: false }));
    await tracer?.startTracing(page, { categories: ['devtools.timeline', 'disabled-by-default-devtools.timeline'] });
    await work();
    const { longestTask, longestGap, wasLost } = await page.evaluate(() => window.seen);
    const task = longestTask === 0 ? 'under 50' : longestTask.toFixed(0);
    const figures = `longest task ${task} ms, longest gap between frames ${longestGap.toFixed(0)} ms`;
    print(label, `${figures}${verdict(Math.max(longestTask, longestGap) <= STALL_MS)}`);
    if (wasLost) print('', 'The screen showed "No connection" meanwhile.');
    if (tracer) printTrace(JSON.parse(await tracer.stopTracing()));
  }

  async function load(label, file, { mostSeconds = Infinity, untilEstimated = false } = {}) {
    await page.evaluate(() => window.seen.steps.clear());
    await stalls(`${label}: loading`, async () => {
      await choose(file);
      await page.waitForFunction(() => window.seen.wholeAt, undefined, { polling: 200 });
      if (untilEstimated) await page.getByText('Rough cycle time').waitFor();
    });
    const { chosenAt, pathAt, wholeAt } = await page.evaluate(() => window.seen);
    const [first, whole] = [pathAt, wholeAt].map((at) => (at - chosenAt) / 1000);
    print(
      '  path',
      `shows after ${first.toFixed(2)} s, whole after ${whole.toFixed(2)} s${verdict(whole <= mostSeconds)}`,
    );
    print('  progress shown', await page.evaluate(() => [...window.seen.steps].filter(Boolean).join('; ')));
  }

  await button('Home machine').click();
  await state('Ready');
  await load('A million lines', files.million, { mostSeconds: PATH_SECONDS, untilEstimated: true });

  const { x, y, width, height } = await page.locator('.toolpath').boundingBox();
  const [middleX, middleY] = [x + width / 2, y + height / 2];
  await stalls('  orbiting, zooming and touching the path', async () => {
    await page.mouse.move(middleX, middleY);
    await page.mouse.down();
    await page.mouse.move(middleX + 60, middleY + 30, { steps: 20 });
    await page.mouse.up();
    for (let notch = 0; notch < 10; notch++) await page.mouse.wheel(0, -400);
    await page.mouse.click(middleX, middleY);
    await page.locator('.row').nth(3).click();
    await page.locator('canvas[aria-busy=false]').waitFor();
  });
  await stalls('  running', async () => {
    await button('Cycle start').click();
    await state('Running');
    await page.waitForTimeout(RUN_MS);
    await button('Stop').click();
    await state('Ready');
  });
  await stalls('  planning, colouring and scrubbing', async () => {
    await page.locator('[role=slider]').click();
    if (hasWebGl) await page.locator('.views select').selectOption('limit');
    await button('Preview').click();
    await page.waitForTimeout(PLAY_MS);
  });
  await stalls('  opening the editor, and typing', async () => {
    await button('Edit').click();
    await page.locator('.cm-content').pressSequentially('(checked)');
    await page.getByText('Unsaved edits. No faults.').waitFor();
  });
  await button('Discard').click();
  await button('Discard the edits').click();
  await button('Close the program').click();
  await untilClosed();

  await load('Two million lines', files.zigzag);
  await button('Cancel and close').click();
  await untilClosed();
  await stalls('  the same, cancelled while it is read', async () => {
    await choose(files.zigzag);
    await page.getByText('Reading the program').waitFor();
    await button('Cancel and close').click();
    await untilClosed();
  });
}

try {
  for (const hasWebGl of [true, false].filter((has) => !process.argv.includes(has ? '--no-webgl' : '--webgl'))) {
    const application = new Application();
    const browser = await launchBrowser(...(hasWebGl ? [] : ['--disable-3d-apis']));
    try {
      const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
      page.setDefaultTimeout(PATIENCE_MS);
      await page.addInitScript(watchPage);
      await page.goto(await application.start());
      await stopCopyingFrames(page);
      const renderer = await page.evaluate(() => {
        const context = new OffscreenCanvas(1, 1).getContext('webgl2');
        return context?.getParameter(context.getExtension('WEBGL_debug_renderer_info').UNMASKED_RENDERER_WEBGL);
      });
      console.log(hasWebGl ? `With WebGL: ${renderer}` : 'Without WebGL, so with everything but the drawing');
      await measure(page, hasWebGl);
    } finally {
      await browser.close();
      await application.remove();
    }
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
