// One small mill, on each kind of drive. It homes in a moment.

const joints = ['X', 'Y', 'Z'].map((name) => ({
  name,
  maxVelocity: 50,
  maxAcceleration: 500,
  maxJerk: 20_000,
  min: -30,
  max: 0,
  homing: { order: name === 'Z' ? 1 : 2, switchPosition: 1, parkPosition: 0, seekSpeed: 20, latchSpeed: 3 },
}));

export const SIMULATED_MILL = {
  name: 'small-mill',
  kinematics: { type: 'cartesian' },
  period: 0.001,
  pathTolerance: 0.01,
  spindle: { maxRpm: 10_000, spinUpTime: 0.2 },
  joints,
};

export const KLIPPER_MILL = {
  ...SIMULATED_MILL,
  name: 'klipper-mill',
  connection: {
    type: 'klipper',
    port: 'emulated',
    mcu: 'stm32g0b1',
    motors: ['A', 'B', 'C'].map((bank) => ({
      step: `P${bank}0`,
      dir: `P${bank}1`,
      enable: `!P${bank}2`,
      home: `^P${bank}3`,
      stepsPerMm: 400,
    })),
    probe: '^!PA4',
    emergencyStop: '^PA5',
    spindle: { enable: 'PB5', pwm: 'PB4' },
    flood: 'PC4',
  },
};

export const GRBL_MILL = { ...SIMULATED_MILL, name: 'grbl-mill', connection: { type: 'grbl', port: 'emulated' } };

export const PLATE_TOP = -8.25;

/** As it stands at power-up, with a touch plate under X-10 Y-10. */
export const IRON = {
  position: [-6.3, -4.7, -3.1, 0],
  touchPlate: { min: [-12, -12, -30], max: [-8, -8, PLATE_TOP] },
};
