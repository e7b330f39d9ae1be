import { signedRpm } from '../../control/job/stages.ts';
import type { Spindle } from '../../gcode/output-state.ts';
import type { Profile } from '../../machine/profile.ts';

const AT_SPEED_SHARE = 0.02;
const STALLED_SHARE = 0.4;

/** It changes speed at the steady rate that the profile's `spinUpTime` gives. */
export class SpindleMotor {
  isStalled = false;
  private readonly mostRpmPerPeriod: number;
  /** Negative anticlockwise. */
  private signedRpm = 0;

  constructor({ spindle, period }: Profile) {
    this.mostRpmPerPeriod = spindle ? (spindle.maxRpm * period) / spindle.spinUpTime : Infinity;
  }

  get rpm(): number {
    return Math.abs(this.signedRpm);
  }

  hasReached(wanted: Spindle): boolean {
    return Math.abs(this.signedRpm - signedRpm(wanted)) <= AT_SPEED_SHARE * Math.abs(signedRpm(wanted));
  }

  runPeriod(wanted: Spindle): void {
    const target = signedRpm(wanted) * (this.isStalled ? STALLED_SHARE : 1);
    const most = this.mostRpmPerPeriod;
    this.signedRpm = Math.max(this.signedRpm - most, Math.min(this.signedRpm + most, target));
  }
}
