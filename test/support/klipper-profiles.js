import { PRESETS } from '../../core/machine/presets.ts';
import { readProfile } from '../../core/machine/read-profile.ts';

/** Those that both emulated boards have come first. */
const PINS = ['ABCD', 'EFG'].flatMap((ports) =>
  [...ports].flatMap((port) => Array.from({ length: 8 }, (_, bit) => `P${port}${bit}`)),
);

/** A mill of 100 mm each way, which homes in a moment and parks at X0 Y0 Z0. */
export function smallMill() {
  const homing = { seekSpeed: 20, latchSpeed: 4, parkPosition: 0 };
  const joint = { maxVelocity: 80, maxAcceleration: 1000, maxJerk: 30_000, min: -97, max: 3, homing };
  return {
    name: 'small mill',
    kinematics: { type: 'cartesian' },
    period: 0.001,
    pathTolerance: 0.01,
    spindle: { maxRpm: 20_000, spinUpTime: 0.4 },
    joints: ['X', 'Y', 'Z'].map((name) => ({ name, ...structuredClone(joint) })),
  };
}

export const writtenPreset = (name) => JSON.parse(PRESETS.get(name));

/** The written profile on a Klipper board, fully wired. `change` may edit the connection and the profile, and take pins. */
export function onKlipper(written, change = () => {}) {
  const pins = [...PINS];
  const pin = (prefix = '') => prefix + pins.shift();
  const enable = pin('!');
  const motor = (isHomed, dirPrefix) => ({
    step: pin(),
    dir: pin(dirPrefix),
    enable,
    home: isHomed ? pin('^!') : undefined,
  });
  const connection = {
    type: 'klipper',
    port: 'emulator',
    mcu: 'stm32g0b1',
    motors: written.joints.map(({ secondMotor, homing }, joint) => {
      const isHomed = written.homeSwitches !== false && (joint < 3 || homing !== undefined);
      const second = secondMotor && motor(isHomed, '');
      return { ...motor(isHomed, joint === 1 ? '!' : ''), stepsPerMm: joint < 3 ? 200 : 40, secondMotor: second };
    }),
    probe: pin('^!'),
    emergencyStop: pin('^'),
    door: pin('^'),
    flood: pin(),
    mist: pin('!'),
    digitalOutputs: [pin(), pin('!')],
    ...(written.laser
      ? { laser: { pwm: pin() } }
      : { spindle: { enable: pin(), direction: pin(), pwm: written.spindle && pin(), fault: pin('^') } }),
  };
  const profile = { ...written, connection };
  change(connection, profile, pin);
  return readProfile(JSON.stringify(profile));
}

/** The same on the emulated AVR, where PD0 and PD1 are the serial line and few pins have a timer. */
export function onAvr(written, change = () => {}) {
  return onKlipper(written, (connection, ...others) => {
    connection.mcu = 'atmega644p';
    if (connection.spindle?.pwm) connection.spindle.pwm = 'PD6';
    change(connection, ...others);
  });
}
