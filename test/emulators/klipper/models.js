// The two kinds of board. Step rates are a second, for all motors together. The AVR's figures are measured on the firmware.

export const MODELS = {
  /** On USB, which holds the host back and so never overflows. */
  stm32: {
    constants: { MCU: 'stm32g0b1xx', CLOCK_FREQ: 64_000_000, PWM_MAX: 32768, STEPPER_STEP_BOTH_EDGE: 1 },
    ports: 'ABCDEFG',
    pinsPerPort: 16,
    moveCount: 1024,
    stepRates: { pulsed: 395_000, bothEdges: 790_000 },
    receiveBytes: Infinity,
    transmitBytes: 192,
    baud: 4_000_000,
    secondsPerBlock: 0.00005,
    mostQuickPulseTicks: -1,
  },
  avr: {
    constants: {
      MCU: 'atmega644p',
      CLOCK_FREQ: 16_000_000,
      PWM_MAX: 255,
      RECEIVE_WINDOW: 192,
      SERIAL_BAUD: 250_000,
      RESERVE_PINS_serial: 'PD0,PD1',
      STEPPER_STEP_BOTH_EDGE: 1,
      STEPPER_OPTIMIZED_UNSTEP: 40,
    },
    ports: 'ABCD',
    pinsPerPort: 8,
    /** In bytes. The move queue gets what the configuration leaves, unless `moveCount` is given. */
    memory: {
      free: 3421,
      oid: 4,
      move: 11,
      Stepper: 45,
      Endstop: 29,
      Trsync: 25,
      DigitalOutput: 36,
      PwmOutput: 21,
      TmcUart: 36,
      Buttons: 27,
      button: 3,
    },
    stepRates: { quick: 98_000, quickAlone: 154_000, pulsed: 28_000, bothEdges: 45_000 },
    /** What is left of those rates while a host watches inputs and streams commands. */
    shareInService: 0.78,
    /** When steps take more than this share of its time, the bits for a TMC driver come too unevenly to be read. */
    mostLoadForUart: 0.3,
    receiveBytes: 192,
    transmitBytes: 96,
    baud: 250_000,
    secondsPerBlock: 0.0005,
    /** A pulse of up to this length begins and ends in one event. */
    mostQuickPulseTicks: 40,
    /** The hardware timer behind each pin that has one. Timer 1 is the board's clock. */
    pwmTimers: { PB3: 0, PB4: 0, PD4: 1, PD5: 1, PD6: 2, PD7: 2 },
  },
};
