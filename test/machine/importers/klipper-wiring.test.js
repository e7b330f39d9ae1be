import { expect, test } from 'vitest';
import { kinematicsOf } from '../../../core/machine/kinematics/index.ts';
import { WIRED_KLIPPER } from './samples.ts';
import { edited, pasted, settingsUnder, subjectsOf } from './support.js';

const changed = (...replacements) => pasted(edited(WIRED_KLIPPER, ...replacements));

test('pins, steps per mm and drivers are carried over, and only the rest is listed as left out', () => {
  const { profile, leftOut, assumed } = pasted(WIRED_KLIPPER);
  expect(profile.connection).toEqual({
    type: 'klipper',
    port: '/dev/serial/by-id/usb-Klipper_stm32g0b1xx_1F00-if00',
    baud: 250_000,
    mcu: 'stm32g0b1',
    stepPulse: 5e-6,
    probe: '^!PC14',
    motors: [
      {
        ...{ step: 'PB13', dir: '!PB12', enable: '!PB14', home: '^PC0', stepsPerMm: 80, microsteps: 16 },
        tmc2209: {
          ...{ uart: 'PC11', tx: 'PC10', address: 2 },
          ...{ runCurrent: 0.8, holdCurrent: 0.5, senseResistor: 0.11, stealthChop: true },
        },
      },
      { step: 'PB10', dir: 'PB2', enable: '!PB14', home: '^!PC1', stepsPerMm: 160, microsteps: 32 },
      { step: 'PB0', dir: 'PC5', home: '~PC2', stepsPerMm: 2400, microsteps: 8 },
    ],
  });
  expect(leftOut.flatMap(({ settings }) => settings)).toEqual(['[probe] z_offset', '[tmc2209 stepper_x] interpolate']);
  expect(subjectsOf(assumed)).toContain('Connection');
});

test("a CoreXY's motors turn as they did under Klipper, and each switch stays with its axis", () => {
  const { profile } = changed(['cartesian', 'corexy']);
  const { motors } = profile.connection;
  const joints = kinematicsOf(profile).toJoints([3, 1, 0, 0]);
  const turn = (step) => {
    const joint = motors.findIndex((motor) => motor.step === step);
    return joints[joint] * (motors[joint].dir.startsWith('!') ? -1 : 1);
  };
  // There the first goes by X + Y, here with an inverted direction pin, and the second by X − Y.
  expect([turn('PB13'), turn('PB10')]).toEqual([-4, 2]);
  expect(motors.map(({ home }) => home)).toEqual(['^PC0', '^!PC1', '~PC2']);
});

const SECOND = '[stepper_y1]\nstep_pin: PA1\ndir_pin: !PA2\nmicrosteps: 32\nrotation_distance: 40\nendstop_pin: PA3\n';

test("a gantry's second motor gets its pins", () => {
  const { motors } = pasted(WIRED_KLIPPER + SECOND).profile.connection;
  expect(motors[1].secondMotor).toEqual({ step: 'PA1', dir: '!PA2', home: 'PA3' });
});

test('the processor comes from a comment if the port does not name it, unless the comments name two', () => {
  const named = (comment) => changed([/serial: .*/, `serial: /dev/ttyUSB0\n# ${comment}`]);
  expect(named('Build for the STM32F103').profile.connection.mcu).toBe('stm32f103');
  const { profile, assumed } = named('ATmega2560 or LPC1768');
  expect([profile.connection.mcu, subjectsOf(assumed).includes('Processor')]).toEqual([undefined, true]);
});

test('sensorless homing leaves the machine without switches, and a fixed output is warned of', () => {
  const { profile, assumed } = changed(
    ['^PC0', 'tmc2209_stepper_x:virtual_endstop'],
    ['[probe]', '[static_digital_output steps]\npins: PA7\n[probe]'],
  );
  expect([profile.homeSwitches, profile.connection.motors[0].home]).toEqual([false, undefined]);
  expect(settingsUnder(assumed, 'Fixed outputs')).toEqual(['[static_digital_output steps]']);
});

test.each([
  [
    '[probe]',
    `${SECOND.replace('endstop_pin: PA3\n', '')}[probe]`,
    '[stepper_y1] is a motor that the profile does not',
  ],
  ['[probe]', `${SECOND.replace('40', '20')}[probe]`, '[stepper_y1] has other steps per mm than [stepper_y]'],
  ['[probe]', '[tmc5160 stepper_y]\ncs_pin: PA1\n[probe]', '[tmc5160 stepper_y] sets up a driver'],
  ['step_pin: PB0', 'step_pin: aux:PB0', '[stepper_z] step_pin is "aux:PB0", which is not a pin of the main board'],
  ['step_pin: PB0', 'step_pin: PB10', 'PB10 is already the pin of'],
  ['microsteps: 8', 'microsteps: many', '[stepper_z] microsteps is not a number'],
  ['80:20, 3:2', '80', '[stepper_z] gear_ratio is not a ratio'],
  ['dir_pin: PC5', '', '[stepper_z] dir_pin is missing'],
  [/serial: .*/, 'canbus_uuid: 11aa22', 'CAN bus'],
])('with %j as %j, no wiring at all is carried over', (from, to, reason) => {
  const { profile, leftOut } = changed([from, to]);
  expect(profile.connection).toBeUndefined();
  expect(leftOut.find(({ subject }) => subject === "The board's wiring").text).toContain(reason);
  expect(settingsUnder(leftOut, 'Steps and wiring').join()).toContain('[stepper_x] step_pin, dir_pin');
});
