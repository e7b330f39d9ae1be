import { describe, expect, it } from 'vitest';
import { kinematicsOf } from '../../../core/machine/kinematics/index.ts';
import { MIXED_PROGRAM } from '../../support/machines.js';
import { delayedBy } from '../../support/rig.js';
import { grblMill, homedRig, STEP } from './rig.js';

const CUT = 'M3 S8000\nM8\nG1 Z-1 F1200\nX10\nG3 X10 Y-10 J-5\nG1 X-10\nG0 Z5\nM2';
const STRAIGHT = 'M3 S8000\nM8\nG1 X18 F1200\nM2';

/** How far a point is from the path of CUT. */
function strayOf([x, y, z]) {
  const beyond = (value, min, max) => Math.max(0, min - value, value - max);
  return Math.min(
    Math.hypot(x, y, beyond(z, -1, 0)),
    Math.hypot(beyond(x, 0, 10), y, z + 1),
    Math.hypot(Math.hypot(x - 10, y + 5) - 5, beyond(x, 5, 10), z + 1),
    Math.hypot(beyond(x, -10, 10), y + 10, z + 1),
    Math.hypot(x + 10, y + 10, beyond(z, -1, 5)),
  );
}
const worstStrayOf = (points) => points.reduce((worst, point) => Math.max(worst, strayOf(point)), 0);

function speedOf(rig) {
  const from = rig.x;
  rig.wait(0.1);
  return Math.abs(rig.x - from) / 0.1;
}

describe.each(['grbl', 'grblHAL'])('on %s', (firmware) => {
  it('runs lines, arcs and a NURBS to their end point, with a slow planner and a stalling host', () => {
    const rig = homedRig({ firmware, wrapPlanner: delayedBy(() => 0.05) });
    rig.mdi('G0 X-30 Y-30');
    rig.send('setWorkPosition', { axes: [0, 1], position: 0 });
    rig.start(MIXED_PROGRAM);
    for (; !rig.result && rig.clock.now() < 60; rig.wait(0.2)) rig.stall(0.1);
    expect(rig.result).toMatchObject({ outcome: 'finished', fallbacks: 0 });
    rig.expectAt([-30, -20, 5]);
    rig.expectClean();
  });

  it('holds on the path with the spindle on, switches the coolant there, and resumes without a reset', () => {
    const rig = homedRig({ firmware });
    const [points, { resets }] = [rig.trace(), rig.board.counts];
    rig.cutUntil(CUT, 4);
    expect(rig.carryOut('feedHold')).toMatchObject({ state: 'held', job: { line: 4 } });
    expect([speedOf(rig), rig.iron.outputs.spindleDuty]).toEqual([0, expect.closeTo(0.8, 1)]);
    rig.send('setCoolant', { mist: false, flood: false });
    rig.wait(0.1);
    expect(rig.iron.outputs.flood).toBe(false);
    rig.send('setCoolant', { mist: false, flood: true });
    rig.carryOut('cycleStart');
    expect([rig.result.outcome, rig.board.counts.resets]).toEqual(['finished', resets]);
    expect(worstStrayOf(points)).toBeLessThan(0.015);
    rig.wait(0.1);
    expect(rig.iron.outputs).toMatchObject({ spindleOn: false, flood: false });
  });

  it('comes back into the middle of an arc after a jog, with the outputs and the override as they were', () => {
    const rig = homedRig({ firmware });
    rig.send('setFeedOverride', { percent: 70 });
    rig.cutUntil(CUT, 1).until(({ machinePosition }) => machinePosition[1] < -2);
    const { machinePosition: heldAt, job } = rig.carryOut('feedHold');
    rig.carryOut('jogStep', { axis: 2, distance: 8, speed: 50 });
    rig.carryOut('jogStep', { axis: 0, distance: -30, speed: 100 });
    rig.carryOut('stopSpindle');
    const points = rig.trace();
    rig.send('cycleStart');
    rig.until(() => heldAt.every((place, axis) => Math.abs(rig.iron.truePosition[axis] - place) <= STEP));
    expect(points.filter(([x, , z]) => z < 6.9 && Math.abs(x - heldAt[0]) > 0.01)).toEqual([]);
    const rest = rig.trace();
    rig.until(() => rig.x < 0);
    expect([job.line, speedOf(rig)]).toEqual([5, expect.closeTo(14, 0)]);
    expect(rig.iron.outputs).toMatchObject({ spindleOn: true, flood: true });
    expect(rig.finish().outcome).toBe('finished');
    expect(worstStrayOf(rest)).toBeLessThan(0.015);
    rig.expectClean();
  });

  it('stops with its position kept, and starts again from that line', () => {
    const rig = homedRig({ firmware }).cutUntil(CUT, 1);
    rig.until(() => rig.x < -2);
    expect(rig.carryOut('stop')).toMatchObject({ state: 'idle', homed: true, interruptedLine: 6 });
    rig.wait(0.1);
    expect(rig.iron.outputs).toMatchObject({ spindleOn: false, flood: false });
    rig.send('setStartLine', { line: 6 });
    rig.send('confirmApproach', { line: 6 });
    const points = rig.trace();
    rig.carryOut('cycleStart');
    expect(points.some(([x, y, z]) => Math.hypot(x - 10, y + 10, z + 1) < 0.01)).toBe(true);
    rig.expectAt([-10, -10, 5]);
    rig.expectClean();
  });

  it('follows the overrides, and holds at 0 %', () => {
    const rig = homedRig({ firmware });
    rig.start('M3 S5000\nG1 X-80 F1200\nG0 X0');
    rig.until(() => rig.x < -1);
    for (const percent of [37, 200, 0, 100]) {
      rig.send('setFeedOverride', { percent });
      rig.wait(0.5);
      expect(speedOf(rig)).toBeCloseTo(0.2 * percent, 0);
    }
    rig.send('setSpindleOverride', { percent: 123 });
    rig.send('setRapidOverride', { percent: 0 });
    rig.until(({ job }) => job.waitingFor === 'rapidOverride');
    rig.expectAt([-80]);
    expect(rig.iron.outputs.spindleDuty).toBeCloseTo(0.615, 2);
    rig.send('setRapidOverride', { percent: 25 });
    rig.wait(0.3);
    expect(speedOf(rig)).toBeCloseTo(25, 0);
    expect(rig.send('setRapidOverride', { percent: 30 })).toMatch(/one of 0, 25, 50, 100/);
  });

  it('holds for the door, and goes on only at Cycle start, with the spindle turning first', () => {
    const rig = homedRig({ firmware, board: { build: 'VM+' } }).cutUntil(CUT, 3);
    const points = rig.trace();
    rig.iron.setDoorOpen(true);
    rig.until('held');
    rig.wait(1);
    expect(rig.status.notice).toMatch(/door was opened/);
    expect(rig.send('cycleStart')).toMatch(/Close the door/);
    expect(rig.send('jogStep', { axis: 2, distance: 1, speed: 5 })).toMatch(/door is open/);
    rig.iron.setDoorOpen(false);
    rig.wait(1);
    expect([speedOf(rig), rig.iron.outputs.spindleOn]).toEqual([0, false]);
    const heldAt = rig.x;
    rig.send('cycleStart');
    rig.until(() => rig.x > heldAt + 0.02);
    expect(rig.iron.outputs).toMatchObject({ spindleOn: true, flood: true });
    expect(rig.finish().outcome).toBe('finished');
    expect(worstStrayOf(points)).toBeLessThan(0.015);
    rig.expectClean();
  });
});

it.each([
  ['offsets', 'grbl', { G54: [12.3456, -7, 3], N0: 'G92X5Y5' }],
  ['modes', 'grbl', { N0: 'G20G91G18G93', N1: 'G43.1Z0.5' }],
  ['offsets and modes', 'grblHAL', { G54: [12.3456, -7, 3], N0: 'G92X5Y5', N1: 'G20G91G19' }],
  ['inches and work positions', 'grbl', { G54: [-50.0004, 2, 1], 10: 0, 13: 1 }],
  ['inches and work positions', 'FluidNC', { G54: [-50.0004, 2, 1], 10: 0, 13: 1 }],
])('is not shifted by the %s that another sender has left on %s', (_, firmware, settings) => {
  const rig = homedRig({ firmware, settings, iron: { touchPlate: { min: [-12, -12, -9], max: [-8, -8, -3] } } });
  const points = rig.trace();
  rig.start(CUT);
  expect(rig.finish().outcome).toBe('finished');
  expect(worstStrayOf(points)).toBeLessThan(0.015);
  rig.expectAt([-10, -10, 5]);
  rig.carryOut('runMacro', { name: 'touch', text: 'G38.2 Z-5 F600\nG0 Z[#5063 + 3]' });
  expect(rig.iron.truePosition[2]).toBeCloseTo(0, 1);
  rig.expectClean();
});

it("takes the board's own hold button for a feed hold", () => {
  const rig = homedRig().cutUntil(STRAIGHT, 6);
  // Stock Grbl has no door input: that pin is its hold button.
  rig.iron.setDoorOpen(true);
  rig.iron.setDoorOpen(false);
  rig.until('held');
  rig.wait(0.5);
  expect([rig.status.notice, speedOf(rig)]).toEqual([expect.stringMatching(/hold of its own/), 0]);
  rig.carryOut('cycleStart');
  rig.expectAt([18]);
});

it('runs one line for each Cycle start, though the lines merge into one block otherwise', () => {
  const rig = homedRig();
  rig.send('setSingleBlock', { enabled: true });
  rig.controller.loadProgram('G1 X1 F3000\nX2\nX2\nG2 X6 I2\nG1 X7');
  const stops = [];
  while (!rig.result && stops.length < 9) stops.push(rig.carryOut('cycleStart').machinePosition[0]);
  expect(stops).toEqual([1, 2, 2, 6, 7]);
});

it('stops soon after single block is switched on, and goes on by lines', () => {
  const rig = homedRig().cutUntil(CUT, 4);
  rig.send('setSingleBlock', { enabled: true });
  rig.until('paused');
  expect(Math.hypot(rig.x - 10, rig.iron.truePosition[1])).toBeLessThan(3);
  rig.carryOut('cycleStart');
  rig.expectAt([10, -10, -1]);
  rig.carryOut('cycleStart');
  rig.expectAt([-10, -10, -1]);
});

it('complaint 28: takes no longer over 2000 short lines than over one', () => {
  const rig = homedRig();
  rig.start(`G91 F3000\n${'G1 X-0.05\n'.repeat(2000)}`);
  expect(rig.finish().elapsed).toBeLessThan(2.15);
  rig.expectAt([-100]);
});

it('refuses M7 before anything moves, on a board without mist', () => {
  const rig = homedRig();
  rig.controller.loadProgram('G0 X5\nM7');
  expect(rig.carryOut('cycleStart').notice).toMatch(/Line 2: this board has no mist output/);
  rig.expectAt([0, 0, 0]);
});

it('turns an A axis with the others', () => {
  const { joints } = JSON.parse(JSON.stringify(grblMill()));
  const rotary = { name: 'A', maxVelocity: 360, maxAcceleration: 3600, maxJerk: 100_000 };
  const profile = grblMill({ joints: [...joints, rotary] });
  const rig = homedRig({ profile, firmware: 'grblHAL' });
  rig.start('G93 G1 X-10 A90 F60');
  expect(rig.finish().elapsed).toBeCloseTo(1.05, 1);
  rig.expectAt([-10, 0, 0, 90]);
});

it('leaves an H-bot to the board, and speaks of the tool', () => {
  const slide = { min: -120, max: 20, homing: grblMill().joints[0].homing };
  const motor = { maxVelocity: 100, maxAcceleration: 1000, maxJerk: 30_000, min: -300, max: 300 };
  const joints = [{ name: 'A', ...motor }, { name: 'B', ...motor }, grblMill().joints[2]];
  const profile = grblMill({ kinematics: { type: 'hbot', x: slide, y: slide }, joints });
  const rig = homedRig({ profile, iron: { position: [30, 0, 17, 0] } });
  rig.carryOut('jogStep', { axis: 0, distance: -3, speed: 50 });
  rig.mdi('G1 Y-7 F3000');
  expect(rig.status.machinePosition).toEqual([-3, -7, 0, 0]);
  const [x, y] = kinematicsOf(profile).toTool(rig.iron.truePosition);
  expect([x, y]).toEqual([expect.closeTo(-3, 2), expect.closeTo(-7, 2)]);
});
