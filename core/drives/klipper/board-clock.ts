import type { Mcu } from './protocol/mcu.ts';

/** The drive's seconds are the board's own ticks, so its drift from the computer's clock never touches a step. */
export class BoardClock {
  readonly frequency: number;
  private readonly mcu: Mcu;
  private readonly ticksAtZero: number;

  /** It reads `time` now. */
  constructor(mcu: Mcu, time: number) {
    this.mcu = mcu;
    this.frequency = mcu.time.frequency;
    this.ticksAtZero = Math.round(mcu.time.now() - time * this.frequency);
  }

  now(): number {
    return this.timeAt(this.mcu.time.now());
  }

  ticksAt(time: number): number {
    return this.ticksAtZero + time * this.frequency;
  }

  timeAt(ticks: number): number {
    return (ticks - this.ticksAtZero) / this.frequency;
  }

  /** For a command's `clock`. */
  clockAt(time: number): number {
    return Math.round(this.ticksAt(time));
  }

  /** Of a response's 32-bit `clock`. */
  timeOfClock(clock: number): number {
    return this.timeAt(this.mcu.time.unwrap(clock));
  }

  ticksIn(seconds: number): number {
    return Math.round(seconds * this.frequency);
  }
}
