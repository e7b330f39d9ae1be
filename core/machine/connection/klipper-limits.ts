// How fast a Klipper board can step. Pre-flight has only the profile, so the figures go by the processor that it names,
// and the drive refuses a board that turns out to be slower.
import type { Profile } from '../profile.ts';
import type { KlipperConnection } from './klipper.ts';

/** The most by which steps are sent ahead. They cannot be recalled, so this adds to every reaction. */
export const LEAD_SECONDS = 0.2;

export interface Processor {
  /** Klipper's published steps a second with three motors. */
  readonly benchmark: number;
  /** The lowest rate of its step timer. */
  readonly frequency: number;
  /** The least that its move queue holds. */
  readonly moves: number;
}

const SLOWEST: Processor = { benchmark: 99e3, frequency: 16e6, moves: 100 };
/** By the start of the name; the first that fits. One without a published figure has that of a slower relative. */
const PROCESSORS: readonly (readonly [RegExp, number, number, number?])[] = [
  [/^(atmega(644|128|256)|at90usb)/, 99e3, 16e6, 200],
  [/^stm32f0[34]/, 578e3, 48e6, 200],
  [/^sam[cd]21/, 471e3, 48e6, 200],
  [/^stm32f0/, 578e3, 48e6],
  [/^stm32g0/, 790e3, 64e6],
  [/^stm32(f1|f2|f401|l4)/, 818e3, 64e6],
  [/^sam3/, 981e3, 42e6],
  [/^sam4/, 1385e3, 15e6],
  [/^lpc176/, 1351e3, 100e6],
  [/^sam[de]5/, 1885e3, 120e6],
  [/^stm32(f4|f7|g4)/, 2452e3, 150e6],
  [/^rp2(040|350)/, 2571e3, 12e6],
  [/^same70/, 4737e3, 300e6],
  [/^stm32h7/, 7429e3, 400e6],
];

/** A benchmark leaves no time for anything else. */
const BENCHMARK_SHARE = 0.5;
/** An AVR makes a pulse up to this long in one interrupt, as in its benchmark. Any other pulse takes two. */
const AVR_PULSE_SECONDS = 2e-6;
/** Those two take an AVR this many times as long, measured on the firmware. */
const AVR_LONG_PULSE_COST = 3.5;
/** The rest of the line is for catching up after a stall, and for repeats. */
const LINE_SHARE = 0.5;
const BITS_PER_BYTE = 10;
const BYTES_PER_COMMAND = 9;
/** What a motor that turns at all needs: a move for each batch of steps, and more in a ramp or a curve. */
const BASE_COMMANDS_PER_SECOND = 100;
/** A stepper stops dead from this many full steps a second, 150 rpm, without slipping. */
const HALT_FULL_STEPS_PER_SECOND = 500;

/** A name that is missing or not known counts as the slowest, a 16 MHz AVR. */
export function processorOf(name = ''): Processor {
  const [, benchmark, frequency, moves = 1000] = PROCESSORS.find(([pattern]) => pattern.test(name)) ?? [];
  return benchmark && frequency ? { benchmark, frequency, moves } : SLOWEST;
}

export function isAvr(name: string): boolean {
  return /^(atmega|at90|lgt8)/.test(name);
}

export type Bottleneck = 'processor' | 'pulse' | 'line' | 'queue';

export class StepBudget {
  /** For all motors together. */
  readonly stepsPerSecond: number;
  private readonly profile: Profile;
  private readonly connection: KlipperConnection;
  private readonly processor: Processor;

  constructor(profile: Profile, connection: KlipperConnection) {
    this.profile = profile;
    this.connection = connection;
    this.processor = processorOf(connection.mcu);
    const { benchmark } = this.processor;
    const costOnAvr = connection.stepPulse <= AVR_PULSE_SECONDS ? 1 : AVR_LONG_PULSE_COST;
    this.stepsPerSecond = (BENCHMARK_SHARE * benchmark) / (benchmark === SLOWEST.benchmark ? costOnAvr : 2);
  }

  /** A joint's steps a second at this speed, with both motors' where it has two. */
  rateOf(joint: number, speed: number): number {
    const { stepsPerMm, secondMotor } = this.connection.motors[joint];
    return speed * stepsPerMm * (secondMotor ? 2 : 1);
  }

  /** What cannot keep up with the joints at these speeds, and so many switchings a second; undefined if all can. */
  bottleneckAt(speeds: readonly number[], switchings = 0): Bottleneck | undefined {
    const { motors, stepPulse, baud } = this.connection;
    let [steps, commands] = [0, switchings];
    for (const [joint, { stepsPerMm, secondMotor }] of motors.entries()) {
      const rate = speeds[joint] * stepsPerMm;
      if (rate * stepPulse > 0.5) return 'pulse';
      steps += this.rateOf(joint, speeds[joint]);
      if (rate > 0) commands += this.commandsAt(rate, joint) * (secondMotor ? 2 : 1);
    }
    if (steps > this.stepsPerSecond) return 'processor';
    if (commands * BYTES_PER_COMMAND * BITS_PER_BYTE > LINE_SHARE * baud) return 'line';
    return commands * LEAD_SECONDS > this.processor.moves ? 'queue' : undefined;
  }

  /** The largest share, up to 1, for which `speedsAt` is within reach. */
  shareWithinReach(speedsAt: (share: number) => readonly number[], switchings = 0): number {
    if (this.bottleneckAt(speedsAt(1), switchings) === undefined) return 1;
    let share = 0;
    for (let step = 0.5; step > 1e-5; step /= 2) {
      if (this.bottleneckAt(speedsAt(share + step), (share + step) * switchings) === undefined) share += step;
    }
    return share;
  }

  /** For each joint, a speed that it may have whatever the others do within theirs. The busiest give way first. */
  topSpeeds(): number[] {
    const { joints } = this.profile;
    const highest = Math.max(...joints.map(({ maxVelocity }, joint) => this.rateOf(joint, maxVelocity)));
    const speedsAt = (share: number): number[] =>
      joints.map(({ maxVelocity }, joint) => Math.min(maxVelocity, (share * highest) / this.rateOf(joint, 1)));
    return speedsAt(this.shareWithinReach(speedsAt));
  }

  /** For each joint, the speed from which the board may stop it dead, as it does at a home switch or the probe. */
  haltSpeeds(): number[] {
    return this.connection.motors.map((motor) => (HALT_FULL_STEPS_PER_SECOND * motor.microsteps) / motor.stepsPerMm);
  }

  /** A move's interval and its change are whole ticks, and it ends where their rounding has come to half a step. */
  private commandsAt(rate: number, joint: number): number {
    const interval = this.processor.frequency / rate;
    const acceleration = this.profile.joints[joint].maxAcceleration * this.connection.motors[joint].stepsPerMm;
    const change = Math.min(0.5, (interval * acceleration) / rate ** 2);
    return Math.min(rate, BASE_COMMANDS_PER_SECOND + rate / Math.min(interval, Math.sqrt((8 * interval) / change)));
  }
}
