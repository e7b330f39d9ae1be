// Everything that is configured on a board, from one shutdown of it to the next.
import { pinUsesOf } from '../../machine/connection/klipper-checks.ts';
import { isAvr, LEAD_SECONDS, processorOf } from '../../machine/connection/klipper-limits.ts';
import { wiredMotorsOf } from '../../machine/connection/klipper-motors.ts';
import { parsePin } from '../../machine/connection/klipper-pin.ts';
import type { KlipperConnection } from '../../machine/connection/klipper.ts';
import type { Profile } from '../../machine/profile.ts';
import { BoardClock } from './board-clock.ts';
import { Configuration } from './configuration.ts';
import { InputPins, INPUTS_SETTLE_SECONDS } from './input-pins.ts';
import { Motors } from './motors.ts';
import { MoveQueue } from './move-queue.ts';
import { ProtocolError } from './protocol/errors.ts';
import type { Mcu } from './protocol/mcu.ts';
import type { ResponseFields } from './protocol/messages.ts';
import { answerTo, until, type Sequence } from './sequence.ts';
import { Stepper } from './stepper.ts';
import type { Switch, Switches } from './switches.ts';
import { TmcUart } from './tmc-uart.ts';
import { Tmc2209 } from './tmc2209.ts';
import { Trigger } from './trigger.ts';
import { WiredOutputs } from './wired-outputs.ts';

const DRIVER_CHECK_SECONDS = 1;

function askConfig(mcu: Mcu): Sequence<ResponseFields<'config'>> {
  return answerTo(mcu.query('get_config', {}, 'config'));
}

/** Shuts down a configured board, which ends whatever an earlier host has left running or unacknowledged. */
export function* bringToRest(mcu: Mcu): Sequence<ResponseFields<'config'>> {
  const config = yield* askConfig(mcu);
  if (!config.is_config || config.is_shutdown) return config;
  mcu.emergencyStop();
  return yield* askConfig(mcu);
}

export class Board {
  readonly mcu: Mcu;
  readonly clock: BoardClock;
  readonly queue = new MoveQueue();
  readonly motors: Motors;
  readonly outputs: WiredOutputs;
  readonly inputs: InputPins;
  readonly trigger: Trigger<Switch>;
  readonly remarks: string[] = [];
  private readonly connection: KlipperConnection;
  private readonly configuration: Configuration;
  private readonly drivers: readonly Tmc2209[];

  /** Sends nothing yet. Its clock reads `time` now. */
  constructor(mcu: Mcu, profile: Profile, connection: KlipperConnection, switches: Switches, time: number) {
    this.mcu = mcu;
    this.connection = connection;
    this.checkPins(profile);
    this.checkProcessor();
    this.clock = new BoardClock(mcu, time);
    const configuration = (this.configuration = new Configuration(mcu, this.clock));
    const wired = wiredMotorsOf(profile, connection);
    const steppers = wired.map((motor) => new Stepper(motor, connection.stepPulse, configuration, this.queue));
    this.motors = new Motors(steppers);
    this.outputs = new WiredOutputs(profile, connection, configuration, this.queue);
    this.inputs = new InputPins(switches.inputPins, configuration);
    const sensors = switches.sensors(this.inputs, () => this.clock.now());
    const stepperOids = steppers.map(({ oid }) => oid);
    this.trigger = new Trigger(sensors, stepperOids, configuration);
    const uarts = new Map<string, TmcUart>();
    this.drivers = wired.flatMap((motor) => {
      const { tmc2209 } = motor;
      if (tmc2209 === undefined) return [];
      const { name } = parsePin(tmc2209.uart);
      const uart = uarts.get(name) ?? new TmcUart(tmc2209, configuration);
      uarts.set(name, uart);
      return [new Tmc2209(motor, tmc2209, uart)];
    });
  }

  /** A last resort: while a board restarts, its pins float, a laser's and a spindle's among them. */
  needsRestart({ is_config, is_shutdown, crc }: ResponseFields<'config'>): boolean {
    return is_config ? crc >>> 0 !== this.configuration.crc : Boolean(is_shutdown);
  }

  /** Leaves every output off, and the inputs live. */
  *configure({ is_config }: ResponseFields<'config'>): Sequence {
    const { mcu, clock } = this;
    if (is_config) mcu.send('clear_shutdown', {});
    else this.configuration.send();
    // Unlike get_config, this is refused with the reason if the configuration has shut the board down.
    yield* this.trigger.stop();
    yield* this.motors.recount();
    this.queue.capacity = (yield* askConfig(mcu)).move_count;
    if (this.queue.capacity < processorOf(this.connection.mcu).moves) {
      this.remarks.push(`Its queue holds only ${this.queue.capacity} moves, so a fast job may end in an alarm.`);
    }
    const start = clock.now() + LEAD_SECONDS;
    this.inputs.start(start);
    yield* until(() => clock.now() > start + INPUTS_SETTLE_SECONDS);
    yield* askConfig(mcu);
  }

  *setUpDrivers(): Sequence {
    for (const driver of this.drivers) yield* driver.setUp();
  }

  *watchDrivers(): Sequence<never> {
    // An AVR times each bit by an interrupt, which its steps hold up.
    const isGarbledSince = (time: number) => (): boolean => isAvr(this.processorName) && this.motors.movesAfter(time);
    for (;;) {
      const due = this.clock.now() + DRIVER_CHECK_SECONDS;
      yield* until(() => this.clock.now() >= due);
      for (const driver of this.drivers) yield* driver.check(isGarbledSince(this.clock.now()));
    }
  }

  private get processorName(): string {
    return String(this.mcu.dictionary.optionalConstant('MCU') ?? 'unknown');
  }

  private checkPins(profile: Profile): void {
    const { dictionary } = this.mcu;
    const known = dictionary.enumeration('pin');
    const reserved = ['serial', 'USB', 'crystal', 'CAN'].flatMap((use) =>
      String(dictionary.optionalConstant(`RESERVE_PINS_${use}`) ?? '').split(','),
    );
    for (const { field, pin } of pinUsesOf(profile, this.connection)) {
      const { name } = parsePin(pin);
      if (!known.has(name)) throw new ProtocolError(`The board has no pin ${name}. Correct ${field}`);
      if (reserved.includes(name)) throw new ProtocolError(`The board needs pin ${name} for itself. Correct ${field}`);
    }
  }

  private checkProcessor(): void {
    const name = this.processorName;
    const { frequency } = this.mcu.time;
    const [actual, assumed] = [processorOf(name), processorOf(this.connection.mcu)];
    if (actual.benchmark < assumed.benchmark) {
      throw new ProtocolError(
        `The board's processor is slower than the ${this.connection.mcu} that the profile names. Set connection.mcu to "${name}"`,
      );
    }
    if (isAvr(name) && frequency < actual.frequency) {
      this.remarks.push(`It runs at only ${frequency / 1e6} MHz, so a fast job may end in an alarm.`);
    }
    if (actual.benchmark > assumed.benchmark) {
      this.remarks.push(`It can step faster than the profile allows for. Set connection.mcu to "${name}".`);
    }
  }
}
