// The laser and the digital outputs, sampled along the motion and given to their pins with the times.
import { SWITCHING_SECONDS, type Plan } from './plan.ts';
import type { WiredOutputs } from './wired-outputs.ts';

/** A power that follows the speed is sent in this many steps, or it would change at every sample. */
const LASER_RAMP_STEPS = 64;

export class Switcher {
  private readonly plan: Plan;
  private readonly pins: WiredOutputs;
  private switchedUntil = -Infinity;
  private samplesAtPower = 0;
  private sampledPower = 0;

  constructor(plan: Plan, pins: WiredOutputs) {
    this.plan = plan;
    this.pins = pins;
  }

  run(earliest: number, to: number): void {
    const from = Math.max(this.switchedUntil, earliest - SWITCHING_SECONDS);
    const { timeline, switchboard, outputs, laserChanges } = this.plan;
    let before = timeline.stateAt(from).position;
    for (let time = from + SWITCHING_SECONDS; time <= to; time += SWITCHING_SECONDS) {
      const after = outputs.laserEnabled ? timeline.stateAt(time).position : before;
      switchboard.runPeriod(time, before, after);
      const last = laserChanges[laserChanges.length - 1].power;
      const power = this.steadied(outputs.laserEnabled ? switchboard.laserPower : 0, last);
      const middle = time - SWITCHING_SECONDS / 2;
      if (power !== last) laserChanges.push({ time: middle, power });
      this.pins.keepSwitchedAt(power, switchboard.digital, middle, middle + SWITCHING_SECONDS);
      before = after;
      this.switchedUntil = time;
    }
  }

  /** A small change waits until the power has settled. Going dark never waits. */
  private steadied(power: number, last: number): number {
    this.samplesAtPower = Math.abs(power - this.sampledPower) < 1e-6 ? this.samplesAtPower + 1 : 0;
    this.sampledPower = power;
    const isSmall = power > 0 && Math.abs(power - last) < 1 / LASER_RAMP_STEPS;
    return isSmall && this.samplesAtPower !== 1 ? last : power;
  }
}
