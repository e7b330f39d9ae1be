import { describe, expect, test } from 'vitest';
import { prepareProgram } from '../../../core/control/preflight.ts';
import { START } from '../../support/machines.js';
import { readyRig, stepTimesOf, topRateIn, watchSteps } from '../../support/klipper-rig.js';

const STEP = 1 / 200;

describe('a job', () => {
  test("takes a raised override only as far as the board's step rate, move by move", () => {
    const rig = readyRig((connection) => {
      Object.assign(connection, { mcu: 'atmega644p', spindle: undefined });
      for (const motor of connection.motors) motor.stepsPerMm = 800;
    });
    rig.send('setFeedOverride', { percent: 200 });
    const times = stepTimesOf(rig, 0);
    rig.start('G21 G1 X-9 Y-9 F2300\nG4 P0.01\nX-14 F900\nM2');
    expect(rig.finish().outcome).toBe('finished');
    const [diagonal, slow] = [times.slice(0, 7200), times.slice(7200)].map((part) => topRateIn(part) / 800);
    expect(diagonal).toBeCloseTo((1.1 * 2300) / 60 / Math.SQRT2, 0);
    expect(slow).toBeCloseTo(30, 0);
  });

  test('follows a tap out of its hole as late as pre-flight says', () => {
    const rig = readyRig();
    const text = 'G21 M3 S600\nG84 X0 Y0 R-1 Z-3 F600\nG80\nM2';
    const [{ line, message }] = prepareProgram(text, START, rig.profile).findings;
    const mm = Number(/backs out by ([\d.]+) mm/.exec(message)[1]);
    rig.start(text);
    rig.until(({ spindle }) => spindle.direction === 'anticlockwise');
    rig.until(() => rig.drive.read().spindleAtSpeed);
    const seconds = rig.until(() => rig.iron.truePosition[2] > -3 + STEP / 2);
    expect([line, 10 * seconds]).toEqual([2, expect.closeTo(mm, 0.5)]);
  });

  test('holds, changes its feed and stops, each within a lead, and loses no step', () => {
    const rig = readyRig();
    const tally = watchSteps(rig);
    const speed = () => {
      const from = rig.iron.truePosition[0];
      rig.wait(0.05);
      return (from - rig.iron.truePosition[0]) / 0.05;
    };
    rig.start('G21 M3 S10000\nG1 X-90 F1200\nM2');
    rig.until(({ speed }) => speed > 19.9);
    rig.send('feedHold');
    rig.wait(0.2 + 0.08);
    expect([speed(), rig.status.state, rig.iron.outputs.spindleOn]).toEqual([0, 'held', true]);
    rig.send('cycleStart');
    rig.wait(0.4);
    rig.send('setFeedOverride', { percent: 150 });
    rig.wait(0.2 + 0.08);
    expect(speed()).toBeCloseTo(30, 0.4);
    rig.send('stop');
    expect(rig.until('idle')).toBeLessThan(0.2 + 0.14);
    rig.wait(0.01);
    expect([rig.status.homed, rig.iron.outputs.spindleOn, tally.late, ...tally.excess]).toEqual([
      true,
      false,
      0,
      0,
      0,
      0,
    ]);
  });

  test('switches the spindle, the coolant and the digital outputs, the last in step with the motion', () => {
    const rig = readyRig();
    rig.start('G21 M4 S15000 M7\nG1 X-5 F600\nM62 P1\nX-10\nM63 P1\nM62 P0\nX-12\nM2');
    rig.until(() => rig.iron.outputs.digital === 2);
    expect(rig.iron.truePosition[0]).toBeCloseTo(-5, 1.2);
    expect(rig.iron.outputs).toMatchObject({
      spindleReverse: true,
      spindleDuty: expect.closeTo(0.75, 3),
      mist: true,
      flood: false,
    });
    rig.until(() => rig.iron.outputs.digital === 1);
    expect(rig.iron.truePosition[0]).toBeCloseTo(-10, 1.2);
    rig.finish();
    rig.wait(0.21);
    expect(rig.iron.outputs).toMatchObject({ spindleOn: false, spindleDuty: 0, mist: false, digital: 0 });
  });

  test('holds when the door opens', () => {
    const rig = readyRig();
    rig.start('G21 M3 S10000\nG1 X-90 F1200\nM2');
    rig.until(({ speed }) => speed > 19.9);
    rig.iron.setDoorOpen(true);
    rig.wait(0.35);
    const steps = rig.iron.steps(0);
    rig.wait(0.3);
    expect([rig.iron.steps(0), rig.iron.outputs.spindleOn, rig.status.homed]).toEqual([steps, false, true]);
  });

  test('waits for the at-speed input where there is one', () => {
    const rig = readyRig((connection, _, pin) => (connection.spindle.atSpeed = pin('^!')));
    rig.iron.setSpindleStall(true);
    rig.start('G21 M3 S10000\nG1 X-1 F600\nM2');
    rig.wait(1);
    expect(rig.status.job).toMatchObject({ waitingFor: 'spindle', distance: 0 });
    rig.iron.setSpindleStall(false);
    expect(rig.finish().outcome).toBe('finished');
  });

  test('a spindle without a direction pin is not asked to reverse', () => {
    const rig = readyRig((connection) => delete connection.spindle.direction);
    expect(rig.send('setSpindle', { direction: 'anticlockwise', rpm: 1000 })).toBe(
      'This board cannot reverse the spindle.',
    );
  });

  test('steps on after a rest longer than the clock takes to wrap', () => {
    const rig = readyRig((connection) => connection.motors.forEach((motor) => delete motor.enable));
    const tally = watchSteps(rig);
    for (const seconds of [36, 68]) {
      rig.mdi('G91 G1 X-1 Y-1 F3000');
      for (let rested = 0; rested < seconds; rested += 0.1) {
        rig.stall(0.098);
        rig.wait(0.002);
      }
    }
    rig.mdi('G90 G0 X0 Y0');
    expect([tally.steps, tally.late, rig.status.notice]).toEqual([1600, 0, undefined]);
  });
});

describe('a laser', () => {
  const laser = (enable) => (connection, profile, pin) => {
    Object.assign(profile, { spindle: undefined, laser: { fullPowerS: 1000 } });
    Object.assign(connection, { spindle: undefined, laser: { pwm: pin(), enable: enable ? pin('!') : undefined } });
  };

  test('switches at its place through a stall, and with M4 follows the speed', () => {
    const rig = readyRig(laser(false));
    const duties = new Map();
    rig.iron.onStep = () => duties.set(Math.round(-rig.iron.truePosition[0] / STEP), rig.iron.outputs.laserDuty);
    rig.start('G21 M3 S0\nG0 X-2\nG1 X-6 S500 F1200\nX-8 S1000\nG0 X-10\nM4\nG1 X-20 S800\nM2');
    expect(rig.finishWithStalls(0.2).outcome).toBe('finished');
    const at = (mm) => duties.get(Math.round(mm / STEP));
    expect([1.97, 2.03, 5.98, 6.02, 7.97, 8.03, 15].map(at)).toEqual(
      [0, 0.5, 0.5, 1, 1, 0, 0.8].map((d) => expect.closeTo(d, 2)),
    );
    expect(at(19.95)).toBeGreaterThan(0.1);
    expect(at(19.95)).toBeLessThan(0.4);
    expect(rig.iron.outputs.laserDuty).toBe(0);
  });

  test.each([
    ['at once with an enable pin', true, 0.004],
    ['within a lead without one', false, 0.202],
  ])('Stop puts it out %s', (_, enable, seconds) => {
    const rig = readyRig(laser(enable));
    rig.start('G21 M3 S1000\nG1 X-50 F600\nM2');
    rig.wait(0.5);
    expect([rig.iron.outputs.laserDuty, rig.status.laserPower]).toEqual([1, 1]);
    rig.send('stop');
    rig.wait(seconds);
    expect(rig.iron.outputs.laserDuty).toBe(0);
  });

  test('goes out when the host dies', () => {
    const rig = readyRig(laser(false));
    rig.start('G21 M3 S1000\nG1 X-50 F600\nM2');
    rig.wait(0.5);
    rig.stall(0.5);
    expect(rig.iron.outputs.laserDuty).toBe(0);
  });
});
