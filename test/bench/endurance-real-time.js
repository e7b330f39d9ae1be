// A surfacing job in real time through the built service, with the screen open in Chromium and one core kept busy.
// Usage: node test/bench/endurance-real-time.js [MINUTES]. It exits with 1 if a check fails. Memory is read from /proc.
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { loadavg } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { prepareProgram } from '../../core/control/preflight.ts';
import { scheduleProgram } from '../../core/control/job/schedule.ts';
import { PRESETS } from '../../core/machine/presets.ts';
import { readProfile } from '../../core/machine/read-profile.ts';
import { commandService, followService } from '../../core/service/launcher-link.ts';
import { Application } from '../e2e/support/application.ts';
import { launchBrowser } from '../e2e/support/browser.ts';
import { START } from '../support/machines.js';
import { surfacingProgram } from '../support/surfacing.js';
import { check, describeSpread, inMegabytes, numberArguments, print } from './support/figures.js';

const [MINUTES] = numberArguments({ MINUTES: 30 });
const BLOCKS_A_MINUTE = 9600;
const MEMORY_SAMPLES = 10;
/** A status is due every 31 ms. */
const STALL_SECONDS = 0.1;
const STALE_SECONDS = 0.25;
/** Waiting for the first window of the leg, and the reports' rounding. */
const MAX_LATENESS_SECONDS = 0.5;
/** It ends with its input, so it cannot outlive this process. */
const BUSY_CORE = `process.stdin.on('end', process.exit).resume();
  setInterval(() => { for (const end = Date.now() + 500; Date.now() < end; ); });`;

/** Runs in the page. Gaps are counted by the millisecond, so that the record does not grow. */
function instrumentPage() {
  const seen = { frames: {}, readings: {}, offline: 0 };
  const last = {};
  const state = document.querySelector('[role=status]');
  function mark(kind) {
    const now = performance.now();
    const gap = Math.round(now - last[kind]);
    if (gap >= 0) seen[kind][gap] = (seen[kind][gap] ?? 0) + 1;
    last[kind] = now;
  }
  const onChange = (elements, note) => {
    const observer = new MutationObserver(note);
    for (const element of elements) observer.observe(element, { characterData: true, childList: true, subtree: true });
  };
  onChange(document.querySelectorAll('[data-testid^=machine-]'), () => mark('readings'));
  onChange([state], () => (seen.offline += Number(state.textContent.includes('No connection'))));
  requestAnimationFrame(function onFrame() {
    mark('frames');
    requestAnimationFrame(onFrame);
  });
  window.seen = seen;
}

/** Hears every status as a launcher, which does not count as a screen. */
class Observer {
  status;
  motionGaps = [];
  serviceGaps = [];
  underruns = 0;
  interruptions = 0;
  hasMoved = false;
  isLost = false;
  /** Of the one long leg, in seconds from Cycle start. */
  legStart;
  legEnd;
  #heardAt;

  constructor(url) {
    followService(url, (status) => (status ? this.#hear(status) : (this.isLost = true)));
  }

  async until(condition) {
    while (!this.status || !condition(this.status)) {
      if (this.isLost) throw new Error('The service has gone.');
      await sleep(20);
    }
  }

  #hear(status) {
    const [before, now] = [this.status, performance.now() / 1000];
    if (this.hasMoved && status.job && before.job) {
      this.motionGaps.push(status.job.elapsed - before.job.elapsed);
      this.serviceGaps.push(now - this.#heardAt);
      if (status.job.waitingFor === 'planner' && before.job.waitingFor !== 'planner') this.underruns++;
      if (status.state !== 'running' && before.state === 'running') this.interruptions++;
    }
    if (status.job?.waitingFor === 'spindle' && !this.hasMoved) this.legStart = status.job.elapsed;
    if (status.job && status.speed > 0) this.legEnd = status.job.elapsed;
    // Line 7 is the first of the one long leg, after the spindle's wait.
    this.hasMoved ||= status.job?.line >= 7;
    [this.status, this.#heardAt] = [status, now];
  }
}

const residentBytes = (pid) => 1024 * /VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1];
const inSeconds = (counts) => Object.entries(counts).flatMap(([gap, count]) => Array(count).fill(gap / 1000));

function printGaps(label, gaps, limit) {
  print(label, `${gaps.filter((gap) => gap > limit).length} over ${1000 * limit} ms; ${describeSpread(gaps)}`);
}

/** Without the waits, which a spindle may end sooner than planned. */
function secondsOfLongestLeg(program, profile) {
  let [longest, leg] = [0, 0];
  for (const { start, end, window } of scheduleProgram(program, profile)) {
    leg = window ? leg + end - start : 0;
    longest = Math.max(longest, leg);
  }
  return longest;
}

async function measure(application, browser) {
  const text = surfacingProgram(MINUTES * BLOCKS_A_MINUTE);
  const url = await application.start();
  const observer = new Observer(url);
  await commandService(url, { type: 'openFile', name: 'surface.ngc', base64: Buffer.from(text).toString('base64') });
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  page.setDefaultTimeout(120_000);
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  const [pageTools, browserTools] = [await page.context().newCDPSession(page), await browser.newBrowserCDPSession()];
  await page.goto(url);
  await page.getByRole('button', { name: 'Home machine' }).click();
  await observer.until(({ state }) => state === 'idle');
  const profile = readProfile(PRESETS.get('simulated-mill'));
  const program = prepareProgram(text, { ...START, position: observer.status.machinePosition }, profile);
  const cycleTime = secondsOfLongestLeg(program, profile);
  console.log(`${program.moves.length} moves, planned at ${(cycleTime / 60).toFixed(2)} min, on simulated-mill`);

  async function printMemory(label) {
    const { processInfo } = await browserTools.send('SystemInfo.getProcessInfo');
    const pageBytes = Math.max(
      ...processInfo.filter(({ type }) => type === 'renderer').map(({ id }) => residentBytes(id)),
    );
    const { usedSize } = await pageTools.send('Runtime.getHeapUsage');
    const { nodes } = await pageTools.send('Memory.getDOMCounters');
    const ofPage = `page ${inMegabytes(pageBytes)} (heap ${inMegabytes(usedSize)}, ${nodes} nodes)`;
    print(label, `service ${inMegabytes(residentBytes(application.pid))}, ${ofPage}, load ${loadavg()[0].toFixed(1)}`);
  }

  async function collectPage() {
    // Nodes are freed only once their wrappers have been.
    for (let pass = 0; pass < 3; pass++) await pageTools.send('HeapProfiler.collectGarbage');
  }

  await collectPage();
  await printMemory('Before, with the page collected');
  const busy = spawn(process.execPath, ['-e', BUSY_CORE], { stdio: ['pipe', 'inherit', 'inherit'] });
  let elapsed = 0;
  try {
    await page.getByRole('button', { name: 'Cycle start', disabled: false }).click();
    await observer.until(({ state, notice }) => observer.hasMoved || (state === 'idle' && notice));
    await page.evaluate(instrumentPage);
    const isOver = ({ state }) => state !== 'running';
    for (let sample = 1; !isOver(observer.status); sample++) {
      await observer.until((status) => {
        elapsed = status.job?.elapsed ?? elapsed;
        return isOver(status) || elapsed > (sample * cycleTime) / MEMORY_SAMPLES;
      });
      if (!isOver(observer.status)) await printMemory(`At ${(elapsed / 60).toFixed(1)} min`);
    }
    check('The busy core was kept busy throughout', busy.exitCode === null, busy.exitCode === null);
  } finally {
    busy.kill();
  }

  const seen = await page.evaluate(() => window.seen);
  await collectPage();
  await printMemory('After, with the page collected');
  const { state, notice, machinePosition } = observer.status;
  const end = program.moves.poseAfter(program.moves.length);
  const endGap = Math.hypot(...end.map((value, axis) => value - machinePosition[axis]));
  printGaps('Stalls of the motion thread', observer.motionGaps, STALL_SECONDS);
  printGaps('Stalls of the statuses at a client', observer.serviceGaps, STALL_SECONDS);
  printGaps("Stalls of the page's frames", inSeconds(seen.frames), STALL_SECONDS);
  printGaps('Stale readings of the position', inSeconds(seen.readings), STALE_SECONDS);
  check('Times that the page showed No connection', seen.offline, seen.offline === 0);
  check('Errors in the page', `${errors.length} ${errors[0] ?? ''}`, errors.length === 0);
  check('Holds', `${observer.interruptions} ${notice ?? ''}`, state === 'idle' && observer.interruptions === 0);
  check('Underruns: standstills for the planner', observer.underruns, observer.underruns === 0);
  // A window that is only a little late slows the tool without stopping it.
  const lateness = observer.legEnd - observer.legStart - cycleTime;
  check('Time beyond the plan', `${lateness.toFixed(2)} s`, Math.abs(lateness) < MAX_LATENESS_SECONDS);
  check('From the end point', `${endGap} mm`, endGap < 1e-9);
}

const application = new Application();
const browser = await launchBrowser();
try {
  await measure(application, browser);
} finally {
  await browser.close();
  await application.remove();
}
