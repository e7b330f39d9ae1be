import { describe, expect, it } from 'vitest';
import { mill } from '../support/machines.js';
import { Rig } from '../support/rig.js';

const profile = mill({ spindle: { minRpm: 100, maxRpm: 10_000, spinUpTime: 1 } });
const TAP = 'M3 S600\nG84 Z-20 R-1 F600\nG80';

function cutting(text = 'M3 S8000\nM8\nG1 X60 F1200\nM2') {
  const rig = new Rig({ profile });
  rig.start(text);
  rig.until(({ machinePosition: [x, , z] }) => x > 10 || z < -10);
  return rig;
}

describe.each([
  ['setDoorOpen', /door was opened/, /Close the door/],
  ['setSpindleFault', /spindle reported a fault/, /Clear it/],
])('%s', (input, notice, refusal) => {
  it('brakes on the path, then stops the spindle, and goes on only at Cycle start', () => {
    const rig = cutting();
    rig.drive[input](true);
    rig.until(({ spindle }) => spindle.rpm === 0);
    expect(rig.status.speed).toBe(0);
    expect(rig.status).toMatchObject({ state: 'held', notice: expect.stringMatching(notice) });
    const { machinePosition } = rig.status;
    expect(machinePosition[0]).toBeLessThan(12);
    expect(rig.send('cycleStart')).toMatch(refusal);
    expect(rig.send('setSpindle', { direction: 'clockwise', rpm: 1000 })).toMatch(refusal);
    rig.wait(2);
    rig.drive[input](false);
    rig.wait(2);
    expect(rig.status).toMatchObject({ state: 'held', machinePosition, actualRpm: 0 });
    rig.send('cycleStart');
    rig.until(({ speed }) => speed > 0);
    expect(rig.status).toMatchObject({ spindleAtSpeed: true, spindle: { rpm: 8000 }, coolant: { flood: true } });
    expect(rig.finish().outcome).toBe('finished');
  });

  it('stops a spindle that was started by hand, for good', () => {
    const rig = new Rig({ profile });
    rig.send('setSpindle', { direction: 'clockwise', rpm: 1000 });
    rig.drive[input](true);
    rig.wait(0.01);
    rig.drive[input](false);
    rig.wait(1);
    expect(rig.status.spindle.direction).toBe('off');
  });
});

it('an open door ends a jog and homing, and then allows only slow jogs', () => {
  const rig = new Rig({ profile });
  rig.send('jogStep', { axis: 0, distance: 150, speed: 100 });
  rig.wait(0.3);
  rig.drive.setDoorOpen(true);
  rig.until('idle');
  expect(rig.status.machinePosition[0]).toBeLessThan(40);
  expect(rig.send('home')).toMatch(/Close the door/);
  rig.send('jogStep', { axis: 0, distance: 50, speed: 100 });
  rig.wait(0.5);
  expect(rig.status.speed).toBeCloseTo(2000 / 60, 6);
  rig.until('idle');
  rig.drive.setDoorOpen(false);
  rig.send('home');
  rig.wait(0.3);
  rig.drive.setDoorOpen(true);
  rig.until('unhomed');
});

it('a spindle that loses its speed holds the cut, which waits for the speed to come back', () => {
  const rig = cutting();
  rig.drive.setSpindleStall(true);
  expect(rig.until('held')).toBeLessThan(0.5);
  expect(rig.status.notice).toMatch(/lost its speed/);
  rig.send('cycleStart');
  rig.wait(2);
  expect(rig.status).toMatchObject({ speed: 0, job: { waitingFor: 'spindle' } });
  rig.drive.setSpindleStall(false);
  expect(rig.finish().outcome).toBe('finished');
});

it('a spindle that never comes back ends the job', () => {
  const rig = cutting();
  rig.drive.setSpindleStall(true);
  rig.until('held');
  rig.send('cycleStart');
  expect(rig.finish()).toMatchObject({ outcome: 'failed', reason: 'The spindle did not reach 8000 rpm' });
});

it('a tap comes out before the door stops the spindle, but stops with a faulted spindle', () => {
  const door = cutting(`${TAP}\nG0 X50`);
  door.drive.setDoorOpen(true);
  door.until(({ spindle }) => spindle.direction === 'off');
  expect(door.status.machinePosition[2]).toBeGreaterThanOrEqual(-1);
  expect(door.status.state).toBe('held');

  const fault = cutting(TAP);
  fault.drive.setSpindleFault(true);
  expect(fault.finish().reason).toMatch(/fault, with the tap in the hole/);
  expect(fault.status.machinePosition[2]).toBeGreaterThan(-11);
});

it.each([-10, -19.9])('a spindle that stalls with the tap at Z%f stops the job, and is never waited for', (depth) => {
  const rig = cutting(TAP);
  rig.until(({ machinePosition }) => machinePosition[2] < depth);
  rig.drive.setSpindleStall(true);
  rig.wait(2.5);
  expect(rig.status).toMatchObject({ state: 'idle', spindle: { direction: 'off' } });
  expect(rig.status.notice).toMatch(/lost its speed, with the tap in the hole/);
});

it('a tap at top speed has the time to reverse', () => {
  expect(cutting('M3 S10000\nG84 Z-20 R-1 F3000\nG80').finish().outcome).toBe('finished');
});

describe('the spindle override', () => {
  it('changes the speed within its range, without holding the cut', () => {
    const rig = cutting();
    const rpmAt = (percent) => (rig.send('setSpindleOverride', { percent }), rig.status.spindle.rpm);
    expect([150, 50].map(rpmAt)).toEqual([10_000, 4000]);
    expect(rig.until(({ machinePosition }) => machinePosition[0] > 50)).toBeCloseTo(2, 1);
  });

  it('starts nothing', () => {
    const rig = new Rig({ profile });
    rig.send('setSpindle', { direction: 'clockwise', rpm: 1000 });
    rig.send('stopSpindle');
    rig.send('setSpindleOverride', { percent: 120 });
    expect(rig.status.spindle).toEqual({ direction: 'off', rpm: 0 });
  });

  it('is back at 100 % before a tap goes in', () => {
    const rig = new Rig({ profile: mill({ spindle: { maxRpm: 1000, spinUpTime: 2 } }) });
    rig.send('setSpindleOverride', { percent: 150 });
    rig.start(TAP);
    rig.until(({ spindle }) => spindle.rpm === 900);
    rig.until(({ machinePosition }) => machinePosition[2] < -1);
    expect(rig.status.actualRpm).toBeLessThan(613);
    expect(rig.finish().outcome).toBe('finished');
  });
});

it('a long hold while the spindle comes up does not count against its time', () => {
  const rig = new Rig({ profile });
  rig.start('M3 S8000\nG1 X5 F1200');
  rig.wait(0.2);
  rig.carryOut('feedHold');
  rig.wait(12);
  rig.send('setSpindleOverride', { percent: 70 });
  rig.send('cycleStart');
  expect(rig.finish().outcome).toBe('finished');
});
