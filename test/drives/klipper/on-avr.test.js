// What the real firmware has shown of the drive. Every case has also passed with it in the emulator's place.
import { describe, expect, test } from 'vitest';
import { onAvr, smallMill } from '../../support/klipper-profiles.js';
import { klipperRig, NEAR_HOME } from '../../support/klipper-rig.js';

function avrRig(change, written = smallMill()) {
  const options = { board: { model: 'avr' }, iron: { position: [0, 0, 0, 0] } };
  return klipperRig(onAvr({ ...written, homeSwitches: false }, change), options);
}

function fineSteps({ motors }) {
  for (const motor of motors) motor.stepsPerMm = 400;
}

/** All three motors, at the most that pre-flight allows. */
function startFlatOut(rig, seconds) {
  const speed = Math.floor(rig.drive.stepping.topSpeeds[0]);
  const end = -speed * seconds;
  rig.start(`G21 G1 X${end} Y${0.99 * end} Z${0.98 * end} F${100 * speed}\nM2`);
}

test.each([2e-6, 5e-6])('the board keeps up with all that pre-flight allows, with pulses of %d s', (stepPulse) => {
  const rig = avrRig((connection) => (fineSteps(connection), (connection.stepPulse = stepPulse))).home();
  startFlatOut(rig, 0.5);
  expect([rig.finish().outcome, rig.board.shutdowns]).toEqual(['finished', []]);
});

describe('a TMC2209, whose bits the steps garble,', () => {
  function flatOut() {
    const rig = avrRig((connection) => {
      fineSteps(connection);
      connection.motors[0].tmc2209 = { uart: 'PD7', runCurrent: 0.8 };
    }).home();
    startFlatOut(rig, 1.8);
    return rig;
  }

  test('raises no false alarm', () => {
    expect(flatOut().finish().outcome).toBe('finished');
  });

  test('is found silent once the motors rest', () => {
    const rig = flatOut();
    rig.iron.tmc(0).isPowered = false;
    expect(rig.until('alarm')).toBeLessThan(4);
    expect(rig.status.notice).toMatch(/^X's TMC2209 does not answer/);
  });
});

test.each([10, 35, 110])('a toggled PWM of %d Hz keeps its duty, though it is renewed', (pwmFrequency) => {
  const rig = avrRig(({ spindle }) => Object.assign(spindle, { hardwarePwm: false, pwmFrequency })).home();
  rig.mdi('M3 S7000');
  rig.wait(0.3);
  const before = rig.board.highTicks('PD6');
  rig.wait(1);
  expect((rig.board.highTicks('PD6') - before) / 16e6).toBeCloseTo(0.35, 2);
  rig.stall(0.5);
  expect(rig.iron.outputs.spindleDuty).toBe(0);
});

test('a laser on a toggled pin burns no more than its share while its power follows the speed', () => {
  const laser = { ...smallMill(), spindle: undefined, laser: { fullPowerS: 1000 } };
  const wire = (connection) => (connection.laser = { pwm: 'PD6', hardwarePwm: false, pwmFrequency: 500 });
  const rig = avrRig(wire, laser).home();
  rig.start('G21 M4 S500\nG1 X-20 F4800\nM2');
  expect(rig.finish().outcome).toBe('finished');
  // Half power for the time that the line would take at its feed throughout.
  expect(rig.board.highTicks('PD6') / 16e6 / (0.5 * (20 / 80))).toBeCloseTo(1, 1.4);
});

test('an alarm lets no pin float, and the machine goes on after it', () => {
  const rig = avrRig().home();
  rig.mdi('M3 S7000');
  rig.drive.cut('Something is in doubt');
  rig.wait(1);
  expect([rig.board.counts.resets, rig.board.duty('PD6')]).toEqual([0, 0]);
  rig.send('resetAlarm');
  rig.connect();
  rig.home().mdi('M3 S10000 G1 X-5 F3000');
  expect([rig.iron.steps(0), rig.iron.outputs.spindleDuty]).toEqual([-1000, 128 / 255]);
});

test('changes of an input that a dead host never acknowledged hide none from the next', () => {
  const rig = avrRig(({ motors }) => motors.forEach((motor) => delete motor.enable));
  for (const isOpen of [true, false]) {
    rig.iron.setDoorOpen(isOpen);
    rig.stall(0.1);
  }
  rig.cable.pull();
  rig.cable.plugIn();
  rig.boot();
  rig.connect();
  rig.iron.setDoorOpen(true);
  rig.wait(0.02);
  expect(rig.status.inputs.doorOpen).toBe(true);
});

test('homing puts round coordinates on whole steps, where a motor does not dither', () => {
  const rig = klipperRig(onAvr(smallMill()), { board: { model: 'avr' }, iron: NEAR_HOME }).home();
  let steps = 0;
  rig.iron.onStep = () => steps++;
  // Two fifths of a step either way.
  rig.mdi('G1 X0.002 Y0.002 Z0.002 F600');
  rig.mdi('G1 X-0.002 Y-0.002 Z-0.002');
  expect([steps, rig.status.machinePosition[0]]).toEqual([0, expect.closeTo(-0.002, 6)]);
});
