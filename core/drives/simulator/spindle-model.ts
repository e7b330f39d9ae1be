// For a drive that cannot measure the spindle's speed: that is taken from the profile's `spinUpTime`.
import type { Clock } from '../../control/clock.ts';
import type { Spindle } from '../../gcode/output-state.ts';
import type { Profile } from '../../machine/profile.ts';
import { SpindleMotor } from './spindle-motor.ts';

const PERIOD_SECONDS = 0.002;

export class SpindleModel {
  readonly motor: SpindleMotor;
  private readonly clock: Clock;
  private readonly stopDelay: number;
  private readonly longestChange: number;
  private time: number;
  private powered: { readonly spindle: Spindle; readonly until: number } | undefined;

  /** `stopDelay` is how long the spindle keeps its power after it has been switched off. */
  constructor(profile: Profile, clock: Clock, stopDelay: number) {
    this.motor = new SpindleMotor({ ...profile, period: PERIOD_SECONDS });
    this.clock = clock;
    this.stopDelay = stopDelay;
    this.longestChange = 2 * (profile.spindle?.spinUpTime ?? 0) + 1;
    this.time = clock.now();
  }

  /** `wanted` has held since the last call. */
  catchUp(wanted: Spindle): void {
    const now = this.clock.now();
    if (wanted.rpm > 0) this.powered = { spindle: wanted, until: now + this.stopDelay };
    const { powered } = this;
    for (this.time = Math.max(this.time, now - this.longestChange); this.time < now; this.time += PERIOD_SECONDS) {
      this.motor.runPeriod(powered && this.time < powered.until ? powered.spindle : wanted);
    }
  }
}
