import { describe, expect, test } from 'vitest';
import { wiringOf } from '../../emulators/klipper/index.js';
import { MODELS } from '../../emulators/klipper/models.js';
import { onAvr, onKlipper, smallMill } from '../../support/klipper-profiles.js';
import { klipperRig, NEAR_HOME, readyRig } from '../../support/klipper-rig.js';

const options = { iron: NEAR_HOME };

describe('connecting', () => {
  test('gives the motors power, leaves the outputs off, and shows the inputs', () => {
    const rig = klipperRig(undefined, options);
    rig.iron.setDoorOpen(true);
    rig.iron.jamHomeSwitch(1, 'first', true);
    rig.wait(0.6);
    expect(rig.status).toMatchObject({ state: 'unhomed', link: { state: 'connected', remarks: [] } });
    expect(rig.status.link.firmware).toMatch(/^Klipper .* on stm32g0b1xx$/);
    expect(rig.status.inputs).toMatchObject({ doorOpen: true, probe: false, homeSwitches: [false, true, false] });
    expect(rig.iron.outputs).toMatchObject({ motorsEnabled: true, spindleOn: false, mist: false, digital: 0 });
    expect(rig.board.shutdowns).toEqual([]);
  });

  test.each([
    [(c) => (c.probe = 'PK1'), {}, 'The board has no pin PK1. Correct connection.probe'],
    [
      (c) => (c.mcu = 'rp2040'),
      {},
      'slower than the rp2040 that the profile names. Set connection.mcu to "stm32g0b1xx"',
    ],
    [(c) => (c.mcu = undefined), { model: 'avr' }, /no timer free for a PWM pin .*\(Klipper: Not a valid PWM pin\)/],
    [() => {}, { without: ['config_pwm_out'] }, 'has no hardware PWM. Set "hardwarePwm" to false for pin'],
    [(c) => (c.motors[0].tmc2209 = { uart: 'PG0', runCurrent: 1 }), { without: ['config_tmcuart'] }, 'config_tmcuart'],
  ])('says what is wrong in case %#', (change, board, message) => {
    const rig = klipperRig(onKlipper(smallMill(), change), { board });
    expect(rig.status).toMatchObject({
      state: 'alarm',
      link: { state: 'lost' },
      notice: expect.stringMatching(message),
    });
    expect(rig.iron.outputs.motorsEnabled).toBe(false);
  });

  test('remarks on a board that is faster than the profile allows for', () => {
    const { link } = klipperRig(onKlipper(smallMill(), (c) => delete c.mcu)).status;
    expect(link.remarks).toEqual([expect.stringContaining('Set connection.mcu to "stm32g0b1xx"')]);
  });

  test('remarks on an AVR with a slow crystal', () => {
    const board = { model: 'avr', constants: { ...MODELS.avr.constants, CLOCK_FREQ: 8e6 } };
    expect(klipperRig(onAvr(smallMill()), { board }).status.link.remarks).toEqual([expect.stringContaining('8 MHz')]);
  });

  const withoutEnable = (more) => onKlipper(smallMill(), (c) => (c.motors.forEach((m) => delete m.enable), more?.(c)));

  test.each([
    ['the same configuration is kept', withoutEnable(), withoutEnable(), false],
    ['another configuration is replaced', withoutEnable(), withoutEnable((c) => delete c.mist), true],
    ['a shutdown is cleared', onKlipper(smallMill()), onKlipper(smallMill()), false],
  ])('after a host has died, %s', (_, before, after, restarts) => {
    const rig = klipperRig(before, options).home();
    rig.cable.pull();
    rig.stall(10);
    rig.cable.plugIn();
    rig.profile = after;
    rig.boot();
    rig.connect();
    const uptime = rig.drive.link.mcu.time.now() / 64e6;
    expect(uptime < 10).toBe(restarts);
    rig.home().mdi('G1 X-5 Y-2 F3000');
    expect(rig.iron.truePosition).toEqual([-5, -2, 0, 0].map((mm) => expect.closeTo(mm, 1.9)));
  });

  test('an emergency stop that is pressed at the start keeps the motors without power until the reset', () => {
    const rig = klipperRig(undefined, { connects: false });
    rig.iron.setEmergencyStop(true);
    rig.connect();
    expect(rig.status.notice).toMatch(/^The emergency stop was pressed/);
    rig.iron.setEmergencyStop(false);
    rig.wait(1);
    expect([rig.status.state, rig.iron.outputs.motorsEnabled]).toEqual(['alarm', false]);
    rig.send('resetAlarm');
    rig.connect();
    rig.wait(0.01);
    expect([rig.status.state, rig.iron.outputs.motorsEnabled]).toEqual(['unhomed', true]);
  });

  test('closing switches everything off at once', () => {
    const rig = readyRig();
    rig.mdi('M3 S5000 M8');
    rig.drive.close();
    rig.stall(0.01);
    expect(rig.iron.outputs).toMatchObject({ spindleOn: false, flood: false, motorsEnabled: false });
  });
});

describe('TMC2209 drivers', () => {
  const withDrivers = ({ motors: [x, y, z] }) => {
    x.tmc2209 = { uart: 'PD3', runCurrent: 0.8, holdCurrent: 0.4 };
    y.tmc2209 = { uart: 'PD3', address: 2, runCurrent: 1.4, stealthChop: true };
    z.tmc2209 = { uart: '^PD4', tx: 'PD5', runCurrent: 0.5, senseResistor: 0.15 };
    z.microsteps = 32;
  };

  /** By the data sheet's formula. */
  const amperesOf = ({ IHOLD_IRUN, CHOPCONF }, shift, ohms) =>
    ((((IHOLD_IRUN >> shift) & 31) + 1) / 32) * ((CHOPCONF & (1 << 17) ? 0.18 : 0.325) / (ohms + 0.02)) * Math.SQRT1_2;

  test.each([
    ['stm32', onKlipper],
    ['avr', onAvr],
  ])('get their currents, microsteps and chopper over a noisy line to an %s', (model, on) => {
    const cable = { seed: 3, faults: { drop: 0.001, double: 0.001, corrupt: 0.001 } };
    const rig = klipperRig(on(smallMill(), withDrivers), { ...options, board: { model }, cable }).home();
    const [x, y, z] = [0, 1, 2].map((joint) => rig.iron.tmc(joint));
    const currents = [
      amperesOf(x.registers, 8, 0.11),
      amperesOf(x.registers, 0, 0.11),
      amperesOf(y.registers, 8, 0.11),
    ];
    expect([...currents, amperesOf(z.registers, 0, 0.15)]).toEqual(
      [0.8, 0.4, 1.4, 0.5].map((a) => expect.closeTo(a, 1.2)),
    );
    expect([x, y, z].map((tmc) => [tmc.microsteps, tmc.registers.GCONF & 4])).toEqual([
      [16, 4],
      [16, 0],
      [32, 4],
    ]);
    rig.mdi('G1 X-5 Y-6 Z-7 F3000');
    expect(rig.iron.truePosition).toEqual([-5, -6, -7, 0].map((mm) => expect.closeTo(mm, 1.9)));
  });

  test('one that does not answer is named', () => {
    const profile = onKlipper(smallMill(), withDrivers);
    const wiring = wiringOf(profile);
    wiring.motors[1].tmc = { uart: 'PD3', address: 1 };
    expect(klipperRig(profile, { wiring }).status.notice).toMatch(
      /^Y's TMC2209 does not answer; switch on the motors' supply/,
    );
  });

  test.each([
    [(tmc) => tmc.forget(), "Z's TMC2209 lost its power"],
    [(tmc) => Object.assign(tmc.registers, { GSTAT: 2, DRV_STATUS: 2 }), "Z's TMC2209 has overheated"],
  ])('one that fails later raises an alarm, and a reset sets it up again (%#)', (fail, message) => {
    const rig = klipperRig(onKlipper(smallMill(), withDrivers));
    fail(rig.iron.tmc(2));
    expect(rig.until('alarm')).toBeLessThan(1.2);
    expect(rig.status.notice).toContain(message);
    rig.send('resetAlarm');
    rig.connect();
    rig.wait(1.2);
    expect([rig.status.state, rig.iron.tmc(2).microsteps]).toEqual(['unhomed', 32]);
  });
});
