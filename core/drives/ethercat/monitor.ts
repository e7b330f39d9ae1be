// What the screen shows of the bus. The bridge reports hundreds of times a second; this changes only as fast as one can read.
import type { BusStatus, BusTiming, RealTime, ServoStatus } from '../../control/bus-status.ts';
import { ROTARY } from '../../geometry/pose.ts';
import { describeDriveCode } from './codes.ts';
import type { Wiring } from './configuration.ts';
import type { Report, ServoReport, Statistics } from './protocol.ts';

const WINDOW_SECONDS = 0.5;

export class Monitor {
  status: BusStatus;
  private readonly wiring: Wiring;
  private readonly peaks: number[];
  private windowEnd = -Infinity;

  constructor(wiring: Wiring) {
    this.wiring = wiring;
    this.peaks = wiring.servos.map(() => 0);
    this.status = { servos: this.servosOf([]), timing: undefined, realTime: undefined };
  }

  hearReport({ time, servos }: Report): void {
    let isDue = time >= this.windowEnd;
    for (const [index, { state, faultCode, followingError }] of servos.entries()) {
      const shown = this.status.servos[index];
      this.peaks[index] = Math.max(this.peaks[index], Math.abs(followingError));
      isDue ||= state !== shown.state || faultCode !== shown.faultCode;
    }
    if (!isDue) return;
    this.status = { ...this.status, servos: this.servosOf(servos) };
    if (time < this.windowEnd) return;
    this.windowEnd = time + WINDOW_SECONDS;
    this.peaks.fill(0);
  }

  hearStatistics({ cycles, missedCycles, lateness, worstLateness }: Statistics): void {
    const timing: BusTiming = { cycles, missedCycles, lateness, worstLateness };
    this.status = { ...this.status, timing };
  }

  hearRealTime(realTime: RealTime): void {
    this.status = { ...this.status, realTime };
  }

  /** A drive that is no longer heard must not be shown as enabled. */
  lose(): void {
    this.status = { ...this.status, servos: this.status.servos.map((servo) => ({ ...servo, state: undefined })) };
  }

  private servosOf(reports: readonly (ServoReport | undefined)[]): ServoStatus[] {
    return this.wiring.servos.map(({ name, device, joint }, index) => {
      const { state, faultCode = 0 } = reports[index] ?? {};
      return {
        name,
        device,
        isRotary: joint === ROTARY,
        state,
        followingError: Number(this.peaks[index].toPrecision(4)),
        faultCode,
        fault: faultCode === 0 ? undefined : describeDriveCode(faultCode),
      };
    });
  }
}
