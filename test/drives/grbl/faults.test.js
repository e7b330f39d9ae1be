import { describe, expect, it } from 'vitest';
import { monkeyWith } from './monkey.js';
import { FIRMWARES, homedRig, STEP } from './rig.js';

/** The corners keep its lines from being merged. */
const ZIGZAG = `M3 S8000\nF1200\n${Array.from({ length: 18 }, (_, i) => `G1 X${i + 1} Y${-2 * (i % 2)}`).join('\n')}`;
const lineAt = (x) => 3 + Math.floor(x);

function expectStillAndOff(rig) {
  rig.wait(0.1);
  const place = rig.iron.truePosition;
  rig.wait(1);
  expect([rig.iron.truePosition, rig.iron.outputs.spindleOn]).toEqual([place, false]);
}

describe.each(FIRMWARES)('on %s', (firmware) => {
  it.each([false, true])('complaint 27: offers the line that was being cut (silent link: %s)', (silently) => {
    const rig = homedRig({ firmware });
    rig.start('M3 S8000 G1 X-10 F600\nX-20\nX-30');
    rig.until(() => rig.x < -15);
    rig.cable.pull({ silently });
    expect(rig.until('alarm')).toBeLessThan(1);
    expect(rig.status).toMatchObject({ homed: false, interruptedLine: 2, link: { state: 'lost' } });
    rig.cable.plugIn();
    rig.send('resetAlarm');
    expect(rig.connect().state).toBe('unhomed');
    expectStillAndOff(rig);
    rig.recover().send('setStartLine', { line: 2 });
    rig.send('confirmApproach', { line: 2 });
    rig.carryOut('cycleStart');
    rig.expectAt([-30, 0, 0]);
  });

  it.each([
    ['loses its power', (rig) => rig.cable.resetDevice(), /was reset|stopped answering/],
    ['has its emergency stop pressed', (rig) => rig.iron.setEmergencyStop(true), /reset while|emergency stop/],
    ['trips a limit', (rig) => rig.iron.jamHomeSwitch(1, 'first', true), /limit switch tripped \(alarm 1\)/],
  ])('ends the job within 1 s when the board %s', (_, upset, message) => {
    const rig = homedRig({ firmware, settings: { 21: 1, 20: 0 } }).cutUntil(ZIGZAG, 7.7);
    upset(rig);
    expect(rig.until('alarm')).toBeLessThan(1);
    expect(rig.status).toMatchObject({ homed: false, notice: expect.stringMatching(message) });
    expect(rig.result).toMatchObject({ outcome: 'alarm', line: lineAt(7.7) });
    expectStillAndOff(rig);
    rig.iron.setEmergencyStop(false);
    rig.iron.jamHomeSwitch(1, 'first', undefined);
    rig.wait(0.2);
    rig.recover().expectAt([0, 0, 0]);
  });

  it('holds at once after an error, and so never runs the lines behind it', () => {
    const rig = homedRig({ firmware });
    rig.board.refuses = (line) => (line.includes(firmware === 'FluidNC' ? 'X16' : 'X-5') ? 20 : undefined);
    rig.start(ZIGZAG);
    rig.until(() => rig.board.errors.some(({ line }) => line !== '$N'));
    const refusedAt = rig.x;
    expect(rig.finish().outcome).toBe('failed');
    expect([lineAt(rig.x - 0.02), lineAt(rig.x)]).toContain(rig.result.line);
    expect(rig.status).toMatchObject({
      homed: true,
      notice: expect.stringMatching(/refused "X.*: it does not have that code \(error 20\)/),
    });
    expect(rig.result.line).toBeLessThan(lineAt(15.5));
    expect(rig.status.notice).toContain(`from line ${lineAt(15.5)}. The tool has stopped, at line ${rig.result.line}.`);
    expect(rig.x - refusedAt).toBeLessThan(1);
    expectStillAndOff(rig);
    rig.mdi('G0 X-1 Y-1');
    rig.expectAt([-1, -1, 0]);
  });
});

it('names every line of a refused block, but none for MDI', () => {
  const rig = homedRig();
  rig.board.refuses = (line) => (line.includes('Y-24') ? 20 : undefined);
  rig.start('G1 X-9 F600\nY-1\nY-2\nY-3');
  expect(rig.finish().reason).toMatch(/made from lines 2 to 4/);
  expect(rig.mdi('G1 Y-3 F600').notice).toMatch(/\(error 20\)\.$/);
});

it.each([
  ['an alarm', {}, (rig) => rig.drive.cut('A test')],
  ['an alarm of a board that reports inches', { 13: 1, 10: 0, G54: [5, 6, 7] }, (rig) => rig.drive.cut('A test')],
  ['a lost link', {}, (rig) => (rig.cable.pull(), rig.wait(0.1), rig.cable.plugIn())],
  ['a restart of the board', {}, (rig) => rig.cable.resetDevice()],
])('shows the same position all through the reset after %s', (_, settings, upset) => {
  const rig = homedRig({ settings });
  rig.mdi('G0 X-7 Y-8 Z-9');
  upset(rig);
  rig.until('alarm');
  rig.send('resetAlarm');
  const shown = new Set();
  rig.until(({ state, machinePosition }) => (shown.add(machinePosition.join()), state === 'unhomed'));
  expect([...shown]).toEqual(['-7,-8,-9,0']);
  rig.recover().expectAt([0, 0, 0]);
});

it.each(FIRMWARES)('stops G-code that comes from elsewhere, and never resumes it after a hold, on %s', (firmware) => {
  const rig = homedRig({ firmware });
  rig.board.receive(Buffer.from('G91G1X-50F600\n'));
  rig.wait(0.2);
  [true, false].forEach((isPressed) => rig.iron.setButton('hold', isPressed));
  rig.wait(0.5);
  expectStillAndOff(rig);
  expect(rig.status).toMatchObject({
    state: 'alarm',
    notice: expect.stringMatching(/other than Fairpath.*ran G-code/),
  });
});

it.each([
  ['strokes', 'G1 X-4\nX0\n', 4],
  ['circles', 'G2 I-1\nG2 I-1\n', 4],
])('never names a line ahead of the tool, though the same %s are cut over and over', (_, twoLines, mmOfXEach) => {
  const rig = homedRig();
  const before = rig.iron.edges(0);
  const lags = new Set();
  rig.start(`F1800 ${twoLines.repeat(8)}`);
  rig.until(({ job }) => {
    const line = 1 + Math.floor(((rig.iron.edges(0) - before) * STEP) / mmOfXEach + 0.02);
    if (job) lags.add(line - job.line);
    return rig.result;
  });
  expect([...lags].sort()).toEqual([0, 1]);
});

it('leaves the board little more than a second of short moves to run by itself', () => {
  const rig = homedRig({ firmware: 'grblHAL' }).cutUntil(ZIGZAG.replace('F1200', 'F600'), 3);
  rig.stall(20);
  expect(rig.x).toBeGreaterThan(6);
  expect(rig.x).toBeLessThanOrEqual(10.01);
});

/** Changes what the board hears, as noise would. */
function garble(rig, from, to) {
  const { board } = rig;
  const receive = board.receive.bind(board);
  board.receive = (bytes) => receive(Buffer.from(Buffer.from(bytes).toString('latin1').replace(from, to), 'latin1'));
}

it('stops when a garbled figure takes the tool off its path', () => {
  const rig = homedRig();
  garble(rig, '7', '9');
  rig.start('G1 X-6 F600\nY-56');
  expect(rig.finish()).toMatchObject({ outcome: 'failed', reason: expect.stringMatching(/not where the board was/) });
  expect(rig.iron.truePosition[1]).toBeGreaterThan(-3);
});

it('does not wait for ever for a line whose end was lost', () => {
  const rig = homedRig();
  garble(rig, '\n', '');
  rig.start('G1 X-6 F600');
  expect(rig.finish()).toMatchObject({ outcome: 'alarm', reason: expect.stringMatching(/never answered/) });
});

it('repeats a reset that noise has eaten', () => {
  const rig = homedRig().cutUntil(ZIGZAG, 2);
  garble(rig, '\x18', '');
  rig.drive.cut('A test');
  rig.wait(0.01);
  delete rig.board.receive;
  expectStillAndOff(rig);
  expect(rig.x).toBeLessThan(4);
});

it('stops the spindle though the board still waits for it, and one that it has not started', () => {
  const rig = homedRig({ firmware: 'grblHAL' });
  const { board } = rig;
  board.say = (...lines) => lines[0] !== 'ok' && Object.getPrototypeOf(board).say.apply(board, lines);
  rig.start(ZIGZAG);
  rig.until(() => rig.iron.outputs.spindleOn);
  rig.wait(0.1);
  delete board.say;
  rig.carryOut('stop');
  rig.wait(0.3);
  expect(rig.iron.outputs.spindleOn).toBe(false);
  board.receive(Buffer.from('M3S1000M8\n'));
  rig.until(() => rig.iron.outputs.spindleOn);
  rig.wait(0.2);
  expect([rig.status.state, rig.iron.outputs.spindleOn, rig.iron.outputs.flood]).toEqual(['idle', false, false]);
});

it('does not go on with a job once a pendant has moved the machine', () => {
  const rig = homedRig();
  rig.start('G1 X-6 F600\nM0\nY-5');
  rig.until('paused');
  rig.board.receive(Buffer.from('$J=G91Z-3F3000\n'));
  rig.wait(0.5);
  expect(rig.carryOut('cycleStart').notice).toMatch(/Something other than Fairpath has moved/);
  expect(rig.iron.truePosition[1]).toBeCloseTo(0, 2);
});

it.each([
  ['hold button', (iron, isOn) => iron.setButton('hold', isOn), 'V'],
  ['door', (iron, isOn) => iron.setDoorOpen(isOn), 'V+'],
])('comes through a Stop, and through connecting, wherever its %s interrupts them', (_, work, build) => {
  const rig = homedRig({ board: { build } });
  function interruptAfter(seconds) {
    rig.wait(seconds);
    work(rig.iron, true);
    rig.wait(0.01);
    work(rig.iron, false);
    rig.wait(0.4);
  }
  for (let seconds = 0; seconds < 0.06; seconds += 0.004) {
    const { resets } = rig.board.counts;
    rig.start('G1 X-9 F300');
    rig.wait(0.05);
    rig.send('stop');
    rig.until(() => rig.board.counts.resets > resets);
    interruptAfter(seconds);
    expect(rig.mdi('G0 X0').notice).toBeUndefined();
  }
  rig.drive.cut('A test');
  rig.send('resetAlarm');
  rig.until(() => rig.board.lines.at(-1) === '$$');
  interruptAfter(0);
  rig.connect();
  rig.recover();
});

it('switches everything off when it is closed', () => {
  const rig = homedRig();
  rig.mdi('M3 S5000 M8');
  rig.wait(0.1);
  expect(rig.iron.outputs).toMatchObject({ spindleOn: true, flood: true });
  rig.drive.close();
  rig.stall(0.1);
  expect(rig.iron.outputs).toMatchObject({ spindleOn: false, flood: false });
});

// test/bench/grbl-monkey.js tries many more.
it.each([
  { seed: 1, firmware: 'grbl' },
  { seed: 3, firmware: 'FluidNC', isLaser: true },
])('keeps the screen and the iron in agreement, whatever is pressed: %j', (options) => {
  monkeyWith({ ...options, presses: 150 });
});
