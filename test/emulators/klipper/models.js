// The two kinds of board. Step rates are for all motors together, with one timer event a step.

export const MODELS = {
  /** On USB, which holds the host back and so never overflows. */
  stm32: {
    constants: { MCU: 'stm32g0b1xx', CLOCK_FREQ: 64_000_000, PWM_MAX: 32768, STEPPER_STEP_BOTH_EDGE: 1 },
    ports: 'ABCDEFG',
    pinsPerPort: 16,
    moveCount: 1024,
    eventRate: 790_000,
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
    moveCount: 288,
    eventRate: 99_000,
    receiveBytes: 192,
    transmitBytes: 96,
    baud: 250_000,
    secondsPerBlock: 0.0002,
    /** A pulse of up to this length begins and ends in one event. */
    mostQuickPulseTicks: 40,
    /** The hardware timer behind each pin that has one. Timer 1 is the board's clock. */
    pwmTimers: { PB3: 0, PB4: 0, PD4: 1, PD5: 1, PD6: 2, PD7: 2 },
  },
};
