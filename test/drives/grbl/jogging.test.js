import { describe, expect, it } from 'vitest';
import { grblMill, GrblRig, homedRig } from './rig.js';

const SPEED = 50;
/** From that speed, at 1000 mm/s². */
const BRAKING_MM = 1.25;

/** Holds the keys, as the screen does. It returns with the last renewal. */
function hold(rig, axes, seconds, speed = SPEED) {
  for (const axis of axes) expect(rig.send('jogStart', { axis, direction: -1, speed })).toBeUndefined();
  for (let held = 0; held < seconds; held += 0.05) {
    rig.wait(0.05);
    for (const axis of axes) rig.send('jogRenew', { axis });
  }
}

describe.each(['grbl', 'grblHAL'])('on %s', (firmware) => {
  it('steps exactly, adds up steps smaller than a motor step, and ends on the limit', () => {
    const rig = homedRig({ firmware });
    for (let presses = 0; presses < 3; presses++) rig.send('jogStep', { axis: 0, distance: -1.1, speed: SPEED });
    rig.until('idle');
    for (let presses = 0; presses < 12; presses++) rig.carryOut('jogStep', { axis: 1, distance: 0.001, speed: 5 });
    rig.carryOut('jogStep', { axis: 2, distance: 100, speed: 100 });
    rig.expectAt([-3.3, 0.012, 20]);
    expect(rig.send('jogStep', { axis: 2, distance: 1, speed: 5 })).toMatch(/end of its travel/);
    rig.expectClean();
  });

  it('keeps its speed while held, and starts braking within 150 ms of the last renewal', () => {
    const rig = homedRig({ firmware });
    rig.send('jogStart', { axis: 0, direction: -1, speed: SPEED });
    rig.until('idle');
    hold(rig, [0], 0.3);
    const [from, since] = [rig.x, rig.clock.now()];
    for (let renewals = 0; renewals < 12; renewals++) {
      rig.wait(0.05);
      rig.send('jogRenew', { axis: 0 });
    }
    expect((from - rig.x) / (rig.clock.now() - since)).toBeCloseTo(SPEED, 0);
    const renewedAt = rig.x;
    rig.until('idle');
    expect(renewedAt - rig.x).toBeLessThan(SPEED * 0.15 + BRAKING_MM);
    expect(rig.status.machinePosition[0]).toBeCloseTo(rig.x, 2);
  });

  it('runs on for less than 0.2 s if the host dies', () => {
    const rig = homedRig({ firmware });
    hold(rig, [0], 0.5);
    const diedAt = rig.x;
    rig.stall(5);
    expect(diedAt - rig.x).toBeGreaterThan(BRAKING_MM);
    expect(diedAt - rig.x).toBeLessThan(SPEED * 0.2);
  });

  it('stops for good whenever the key is let go, also with a line on its way', () => {
    const rig = homedRig({ firmware, cable: { latency: 0.008 } });
    for (let ticks = 0; ticks < 24; ticks++) {
      rig.send('jogStart', { axis: ticks % 3, direction: -1, speed: 20 });
      rig.wait(0.002 * ticks);
      expect(rig.carryOut('jogEnd').state).toBe('idle');
      const stoppedAt = rig.iron.truePosition;
      rig.wait(0.06);
      expect(rig.iron.truePosition).toEqual(stoppedAt);
    }
    rig.mdi('G0 X1 Y1 Z1');
    rig.expectAt([1, 1, 1]);
    rig.expectClean();
  });
});

it('goes on after a renewal that is late, but within the lease', () => {
  const rig = homedRig();
  hold(rig, [0], 0.2);
  rig.wait(0.07);
  for (let renewals = 0; renewals < 10; renewals++) {
    rig.wait(0.05);
    rig.send('jogRenew', { axis: 0 });
  }
  expect([rig.status.state, rig.status.speed]).toEqual(['jogging', expect.closeTo(SPEED, 0)]);
});

it('wakes a Grbl that a cancel has left suspended, by meeting the end of its jog', () => {
  const rig = homedRig();
  rig.send('jogStep', { axis: 0, distance: -5, speed: SPEED });
  rig.wait(0.05);
  rig.send('jogEnd');
  rig.until(() => rig.board.state === 'Idle');
  rig.board.supervisor.isHeld = true;
  rig.until('idle');
  expect(rig.mdi('G0 X1').notice).toBeUndefined();
});

it('goes on along one axis when the key of another is let go', () => {
  const rig = homedRig();
  hold(rig, [0, 1], 0.3);
  rig.send('jogEnd', { axis: 1 });
  for (let renewals = 0; renewals < 14; renewals++) {
    rig.wait(0.05);
    rig.send('jogRenew', { axis: 0 });
  }
  const [x, y] = rig.carryOut('jogEnd').machinePosition;
  expect(y).toBeGreaterThan(-25);
  expect(x).toBeLessThan(y - 20);
});

it("holds a key right up to the board's own soft limit", () => {
  const rig = homedRig({ settings: { 20: 1 } });
  hold(rig, [0], 1.6, 100);
  rig.until('idle');
  rig.expectAt([-120]);
  rig.expectClean();
});

it('jogs slowly before homing', () => {
  const rig = new GrblRig({ profile: grblMill(), settings: { 20: 0 } });
  rig.connect();
  rig.send('jogStep', { axis: 0, distance: 3, speed: 100 });
  expect(rig.until('unhomed')).toBeGreaterThan(0.3);
  expect(rig.x).toBeCloseTo(18, 9);
});
