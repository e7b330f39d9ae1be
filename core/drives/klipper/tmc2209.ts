// A TMC2209 stepper driver. Registers and formulas are those of Trinamic's data sheet.
import type { WiredMotor } from '../../machine/connection/klipper-motors.ts';
import type { Tmc2209Settings } from '../../machine/connection/klipper.ts';
import { ProtocolError } from './protocol/errors.ts';
import type { Sequence } from './sequence.ts';
import type { TmcUart } from './tmc-uart.ts';

const REGISTERS = {
  GCONF: 0x00,
  GSTAT: 0x01,
  IFCNT: 0x02,
  NODECONF: 0x03,
  IHOLD_IRUN: 0x10,
  TPOWERDOWN: 0x11,
  TPWMTHRS: 0x13,
  CHOPCONF: 0x6c,
  DRV_STATUS: 0x6f,
} as const;

type Register = keyof typeof REGISTERS;

const GCONF = { spreadCycle: 1 << 2, pinIsUart: 1 << 6, microstepsByRegister: 1 << 7, filtersSteps: 1 << 8 };
const GSTAT = { wasReset: 1, hasError: 2, hadUndervoltage: 4 };
const DRV_STATUS = { overheated: 1 << 1, shorted: 0b1111 << 2 };
/** An off time of 3, a hysteresis start of 5 and a blank time of 2, which suit most motors. */
const CHOPPER = 3 | (5 << 4) | (2 << 15);
const INTERPOLATES = 1 << 28;
/** 24 bit times before a reply, which drivers that share a pin need. */
const SEND_DELAY = 2 << 8;
const HOLD_RAMP = 8 << 16;
/** About 0.4 s at rest before the current falls to `holdCurrent`. */
const POWER_DOWN_DELAY = 20;
/** Volts across the sense resistor at full scale, with `vsense` off and on. */
const FULL_SCALES = [0.325, 0.18];
const INTERNAL_OHMS = 0.02;
const ATTEMPTS = 5;
/** While the motors step, many a reply is spoilt. */
const CHECK_ATTEMPTS = 15;
const SILENT = "does not answer; switch on the motors' supply, and check its UART pin and address";

/** The current in 32nds of full scale. */
function scaleOf(amperes: number, senseResistor: number, vsense: number): number {
  return Math.round((32 * Math.SQRT2 * amperes * (senseResistor + INTERNAL_OHMS)) / FULL_SCALES[vsense]);
}

export class Tmc2209 {
  private readonly motor: WiredMotor;
  private readonly settings: Tmc2209Settings;
  private readonly uart: TmcUart;

  constructor(motor: WiredMotor, settings: Tmc2209Settings, uart: TmcUart) {
    this.motor = motor;
    this.settings = settings;
    this.uart = uart;
  }

  *setUp(): Sequence {
    const { runCurrent, holdCurrent = runCurrent, senseResistor, stealthChop } = this.settings;
    // The lower full scale gives finer steps of current.
    const vsense = Number(scaleOf(runCurrent, senseResistor, 1) <= 32);
    if (scaleOf(runCurrent, senseResistor, vsense) > 32) {
      throw this.fault(`cannot give ${runCurrent} A with sense resistors of ${senseResistor} ohm; lower runCurrent`);
    }
    const [hold, run] = [holdCurrent, runCurrent].map((amperes) =>
      Math.max(0, scaleOf(amperes, senseResistor, vsense) - 1),
    );
    const mode = GCONF.pinIsUart | GCONF.microstepsByRegister | GCONF.filtersSteps;
    const resolution = 8 - Math.log2(this.motor.microsteps);
    yield* this.write('NODECONF', SEND_DELAY);
    yield* this.write('GSTAT', GSTAT.wasReset | GSTAT.hasError | GSTAT.hadUndervoltage);
    yield* this.write('IHOLD_IRUN', hold | (run << 8) | HOLD_RAMP);
    yield* this.write('TPOWERDOWN', POWER_DOWN_DELAY);
    yield* this.write('TPWMTHRS', 0);
    for (const [register, value] of [
      ['GCONF', mode | (stealthChop ? 0 : GCONF.spreadCycle)],
      ['CHOPCONF', CHOPPER | (vsense << 17) | (resolution << 24) | INTERPOLATES],
    ] as const) {
      yield* this.write(register, value);
      if ((yield* this.read(register)) !== value) throw this.fault('does not keep its settings; check that it is one');
    }
  }

  /**
   * A driver that has lost its power is back at other microsteps and currents, and would move the wrong distance.
   * Silence proves nothing while `isGarbled`; the flags stay set until a later check reads them.
   */
  *check(isGarbled: () => boolean): Sequence {
    const flags = yield* this.tryToRead('GSTAT', CHECK_ATTEMPTS);
    if (flags === undefined && isGarbled()) return;
    if (flags === undefined) throw this.fault(SILENT);
    if (flags & (GSTAT.wasReset | GSTAT.hadUndervoltage)) throw this.fault("lost its power; check the motors' supply");
    if (!(flags & GSTAT.hasError)) return;
    const status = (yield* this.tryToRead('DRV_STATUS', CHECK_ATTEMPTS)) ?? 0;
    if (status & DRV_STATUS.overheated) throw this.fault('has overheated; cool it, or lower runCurrent');
    throw this.fault(
      status & DRV_STATUS.shorted ? "found a short; check the motor's cable" : 'has switched itself off',
    );
  }

  private *read(register: Register): Sequence<number> {
    const value = yield* this.tryToRead(register, ATTEMPTS);
    if (value === undefined) throw this.fault(SILENT);
    return value;
  }

  private *tryToRead(register: Register, attempts: number): Sequence<number | undefined> {
    for (let attempt = 0; attempt < attempts; attempt++) {
      const value = yield* this.uart.read(this.settings.address, REGISTERS[register]);
      if (value !== undefined) return value;
    }
    return undefined;
  }

  /** Most registers cannot be read back, but the driver counts the writes that it has taken. */
  private *write(register: Register, value: number): Sequence {
    const before = yield* this.read('IFCNT');
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      yield* this.uart.write(this.settings.address, REGISTERS[register], value);
      if ((yield* this.read('IFCNT')) !== before) return;
    }
    throw this.fault('does not take its settings; check its UART pin');
  }

  private fault(what: string): ProtocolError {
    return new ProtocolError(`${this.motor.name}'s TMC2209 ${what}`);
  }
}
