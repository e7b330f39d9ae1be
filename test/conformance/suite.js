// What every drive must do. It is worked through the Controller, and judged by where the iron truly is and what is truly on.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { IRON, PLATE_TOP } from './machines.ts';
import { Operator } from './operator.js';

/** A few steps, and what a switch's sampling adds at the latch speed. */
const TOLERANCE = 0.02;
/** Less than a step, and more than the simulator's servos have left to settle. */
const STILL = 0.002;
/** For an output to follow its command, a Klipper board's lead included. */
const SWITCHING_SECONDS = 0.3;

const CUTTING = 'G21 G90 M3 S5000 M8';
/** Lines 2 to 4 are all in a board's buffer long before the first has been cut. */
const THREE_CUTS = `${CUTTING}\nG1 X-14 F600\nX-18\nX-22\nM2\n`;
const LONG_CUT = `${CUTTING}\nG1 X-29 F600\nM2\n`;

function expectAt(position, wanted, tolerance = TOLERANCE) {
  const error = Math.max(...wanted.map((value, axis) => Math.abs(position[axis] - value)));
  expect(error, `${position} should be ${wanted}`).toBeLessThanOrEqual(tolerance);
}

/** `stopsUnaided`: the board stops its motors and the spindle when it hears nothing more. GRBL's firmware does not. */
export function conforms(makeBench, { firmware, stopsUnaided = true } = {}) {
  let bench, operator;
  const position = async () => (await bench.iron()).position;
  const passX = (x) => operator.untilIron(({ position }) => position[0] <= x);

  async function expectShownTruly() {
    expectAt(await position(), operator.status.machinePosition.slice(0, 3));
  }

  async function expectStill(seconds = 0.3) {
    const before = await position();
    await operator.wait(seconds);
    expectAt(await position(), before, STILL);
  }

  async function expectOutputsOff() {
    await operator.wait(SWITCHING_SECONDS);
    expect(await bench.iron()).toMatchObject({ spindleOn: false, flood: false });
  }

  async function speedOfX() {
    const [from, start] = [(await position())[0], bench.clock.now()];
    await operator.wait(0.2);
    return Math.abs((await position())[0] - from) / (bench.clock.now() - start);
  }

  async function restartFrom(line) {
    operator.send('setStartLine', { line });
    operator.send('confirmApproach', { line });
    await operator.carryOut('cycleStart');
  }

  beforeAll(async () => {
    bench = await makeBench();
    operator = new Operator(bench);
  });
  afterAll(() => bench?.end());

  test('connects unhomed, with nothing moved and nothing on', async () => {
    const { state, notice, homed, link } = await operator.settle();
    expect({ state, notice, homed }).toEqual({ state: 'unhomed', notice: undefined, homed: false });
    if (firmware) expect(link).toMatchObject({ state: 'connected', firmware: expect.stringMatching(firmware) });
    else expect(link).toBeUndefined();
    expect(await bench.iron()).toMatchObject({ spindleOn: false, flood: false });
    expectAt(await position(), IRON.position.slice(0, 3), 1e-9);
  });

  test('homes, and then shows where the iron is', async () => {
    await operator.settle();
    expect(await operator.carryOut('home')).toMatchObject({ state: 'idle', homed: true });
    expectAt(await position(), [0, 0, 0]);
    await expectShownTruly();
  });

  test('jogs a step exactly, and no further than the travel', async () => {
    await operator.getReady();
    await operator.carryOut('jogStep', { axis: 1, distance: -1.5, speed: 20 });
    expectAt(await position(), [-10, -11.5, -2]);
    await operator.carryOut('jogStep', { axis: 2, distance: 5, speed: 20 });
    expectAt(await position(), [-10, -11.5, 0]);
    await expectShownTruly();
  });

  test('ends a held jog when the key is let go, or is no longer heard of', async () => {
    await operator.getReady();
    operator.send('jogStart', { axis: 0, direction: -1, speed: 10 });
    await operator.untilIron(({ position }) => {
      operator.send('jogRenew', { axis: 0 });
      return position[0] <= -14;
    });
    await operator.carryOut('jogEnd', { axis: 0 });
    expectAt(await position(), [-15.5], 1.5);
    await operator.carryOut('jogStart', { axis: 1, direction: -1, speed: 10 });
    expectAt([(await position())[1]], [-13], 2.9);
    await expectShownTruly();
    await expectStill();
  });

  test('probes the touch plate, and gives the program its height', async () => {
    await operator.getReady();
    operator.start('G21 G90\nG0 Z-7\nG38.2 Z-12 F120\nG1 Z[#5063 + 2] F1200\nM2\n');
    await operator.settle();
    expect(operator.result).toMatchObject({ outcome: 'finished' });
    expectAt(await position(), [-10, -10, PLATE_TOP + 2]);
    await expectShownTruly();
  });

  test('ends the job, and keeps its position, when a probe finds nothing', async () => {
    await operator.getReady();
    operator.start('G21 G90\nG38.2 Z-3 F120\nG0 X-20\nM2\n');
    expect(await operator.settle()).toMatchObject({ state: 'idle', homed: true });
    expect(operator.result).toMatchObject({ outcome: 'failed', line: 2 });
    expectAt(await position(), [-10, -10, -3]);
  });

  test('runs a job along its path, cutting only with the spindle and coolant on', async () => {
    await operator.getReady();
    operator.start(`${CUTTING}\nG1 Z-3 F1800\nG2 X-20 I-5\nG1 Y-6\nG81 X-18 Y-5 Z-4 R-2\nG80 M5 M9\nG0 Z-1\nM2\n`);
    const onArc = [];
    await operator.until(async ({ state }) => {
      const iron = await bench.iron();
      if (iron.position[1] < -10.1) onArc.push(iron);
      return state === 'idle' || state === 'alarm';
    });
    expect(operator.result).toMatchObject({ outcome: 'finished', fallbacks: 0 });
    expect(onArc.length).toBeGreaterThan(40);
    for (const { position, spindleOn, spindleDuty, flood } of onArc) {
      expectAt([Math.hypot(position[0] + 15, position[1] + 10), position[2]], [5, -3], 2 * TOLERANCE);
      expect([spindleOn, flood, spindleDuty]).toEqual([true, true, expect.closeTo(0.5, 1)]);
    }
    expectAt(await position(), [-18, -5, -1]);
    await expectOutputsOff();
  });

  test('holds on the path with the spindle on, and resumes', async () => {
    await operator.getReady();
    operator.start(THREE_CUTS);
    await passX(-12);
    expect(await operator.carryOut('feedHold')).toMatchObject({ state: 'held' });
    expectAt(await position(), [-13.5], 1.5);
    await expectStill();
    await expectShownTruly();
    expect(await bench.iron()).toMatchObject({ spindleOn: true, flood: true });
    await operator.carryOut('cycleStart');
    expect(operator.result).toMatchObject({ outcome: 'finished' });
    expectAt(await position(), [-22, -10, -2]);
  });

  test('runs a published method through a hold, or refuses it if it plans for itself', async () => {
    await operator.getReady();
    operator.start(`${CUTTING}\nG1 X-12 F1200\nG2 X-18 I-3\nG1 X-20\nM2\n`, { method: 'du' });
    if (bench.profile.connection?.type === 'grbl') {
      expect((await operator.settle()).notice).toMatch(/plans for itself/);
      return expectAt(await position(), [-10, -10, -2]);
    }
    await passX(-12.3);
    expect(await operator.carryOut('feedHold')).toMatchObject({ state: 'held' });
    await operator.wait(0.05);
    const [x, y] = await position();
    expectAt([Math.hypot(x + 15, y + 10)], [3]);
    await operator.carryOut('cycleStart');
    expect(operator.result).toMatchObject({ outcome: 'finished' });
    expectAt(await position(), [-20, -10, -2]);
  });

  test('follows the feed and spindle overrides', async () => {
    await operator.getReady();
    operator.start(LONG_CUT);
    await passX(-11);
    expect(await speedOfX()).toBeCloseTo(10, 0);
    operator.send('setFeedOverride', { percent: 50 });
    operator.send('setSpindleOverride', { percent: 120 });
    await operator.wait(0.5);
    expect(await speedOfX()).toBeCloseTo(5, 0);
    expect((await bench.iron()).spindleDuty).toBeCloseTo(0.6, 1);
    operator.send('setFeedOverride', { percent: 150 });
    await operator.wait(0.4);
    expect(await speedOfX()).toBeCloseTo(15, 0);
    await operator.settle();
    expectAt(await position(), [-29, -10, -2]);
  });

  test('comes back to the cut after a jog in a hold', async () => {
    await operator.getReady();
    operator.start(THREE_CUTS);
    await passX(-12);
    await operator.carryOut('feedHold');
    const [heldX] = await position();
    await operator.carryOut('jogStep', { axis: 2, distance: 1, speed: 20 });
    await operator.carryOut('jogStep', { axis: 1, distance: 3, speed: 20 });
    expectAt(await position(), [heldX, -7, -1]);
    operator.send('cycleStart');
    await operator.untilIron(({ position }) => position[2] < -1.5);
    expectAt(await position(), [heldX, -10]);
    expect(await bench.iron()).toMatchObject({ spindleOn: true });
    await operator.until('idle');
    expect(operator.result).toMatchObject({ outcome: 'finished' });
    expectAt(await position(), [-22, -10, -2]);
  });

  test('reports no line before the iron has reached it, since a crash resumes from that line', async () => {
    await operator.getReady();
    operator.start(THREE_CUTS);
    for (const [line, beginsAtX] of [
      [3, -14],
      [4, -18],
    ]) {
      await operator.until(({ job }) => !job || job.line >= line);
      // A servo is behind its setpoint.
      expect((await position())[0]).toBeLessThan(beginsAtX + 0.3);
    }
    await operator.until('idle');
  });

  test('stops with everything off and its position kept, and starts again from that line', async () => {
    await operator.getReady();
    operator.start(THREE_CUTS);
    await passX(-14.5);
    expect(await operator.carryOut('stop')).toMatchObject({ state: 'idle', homed: true, interruptedLine: 3 });
    expect(operator.result).toMatchObject({ outcome: 'stopped', line: 3 });
    expectAt(await position(), [-16], 1.5);
    await expectOutputsOff();
    await expectShownTruly();
    await restartFrom(3);
    expect(operator.result).toMatchObject({ outcome: 'finished' });
    expectAt(await position(), [-22, -10, -2]);
  });

  test('cuts motion and outputs at the emergency stop, and must then be homed', async () => {
    await operator.getReady();
    operator.start(LONG_CUT);
    await passX(-12);
    await bench.work('setEmergencyStop', true);
    await operator.wait(0.05);
    await expectStill();
    expect(await bench.iron()).toMatchObject({ spindleOn: false, flood: false });
    expect(operator.status).toMatchObject({ state: 'alarm', homed: false, interruptedLine: 2 });
    await bench.work('setEmergencyStop', false);
    await operator.until(({ refusals }) => refusals.resetAlarm === undefined);
    expect(await operator.carryOut('resetAlarm')).toMatchObject({ state: 'unhomed', job: undefined });
    await expectStill();
  });

  test.each([
    ['the port goes', { silently: false }],
    ['the board falls silent', { silently: true }],
  ])('names the line being cut when %s, and goes on only after reconnecting and homing', async (_, how) => {
    await operator.getReady();
    operator.start(THREE_CUTS);
    await passX(-16);
    await bench.pull(how);
    const pulledAt = bench.clock.now();
    expect(operator.status.abilities.stopsUnaided).toBe(stopsUnaided);
    if (stopsUnaided) {
      await operator.wait(0.5);
      expect(await bench.iron()).toMatchObject({ spindleOn: false, flood: false });
      await expectStill(0.1);
    }
    await operator.until('alarm');
    expect(bench.clock.now() - pulledAt).toBeLessThanOrEqual(1);
    expect(operator.status).toMatchObject({ homed: false, interruptedLine: 3 });
    expect(operator.status.link?.state).toBe(firmware && 'lost');
    expect(operator.result).toMatchObject({ outcome: 'alarm', line: 3 });

    if (firmware && !how.silently) {
      operator.send('resetAlarm');
      await operator.until('alarm');
      expect(operator.status.notice).toMatch(/cable/);
    }
    await bench.plugIn();
    await operator.wait(0.3);
    expect(operator.status.state).toBe('alarm');
    expect(await operator.carryOut('resetAlarm')).toMatchObject({ state: 'unhomed', job: undefined });
    expect(operator.status.refusals.cycleStart).toBe('Home the machine first.');
    await expectOutputsOff();
    await expectStill();

    await operator.carryOut('home');
    await expectShownTruly();
    await restartFrom(3);
    expect(operator.result).toMatchObject({ outcome: 'finished' });
    expectAt(await position(), [-22, -10, -2]);
  });
}
