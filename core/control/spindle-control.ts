// The one spindle that buttons, MDI and programs share.
//
// Invariant: only `set` can start it. Whether it turns is always asked of the drive, so a cut needs no telling.
import type { Spindle } from '../gcode/output-state.ts';
import type { SpindleSettings } from '../machine/profile.ts';
import { OUTPUTS_OFF, type BaseDrive, type DriveStatus } from './drive.ts';

export const STANDSTILL_RPM = 0.5;
/** Entering a cut pulls any spindle down for a moment. */
const DIP_SECONDS = 0.25;

export class SpindleControl {
  private readonly drive: BaseDrive;
  private readonly settings: SpindleSettings | undefined;
  /** Before the override. */
  private rpm = 0;
  private percent = 100;
  /** Until then it is no fault if the speed is not reached. */
  private excusedUntil = -Infinity;

  constructor(drive: BaseDrive, settings: SpindleSettings | undefined) {
    this.drive = drive;
    this.settings = settings;
  }

  /** As it was last set, without the override. */
  get programmed(): Spindle {
    const { direction } = this.drive.read().outputs.spindle;
    return direction === 'off' ? OUTPUTS_OFF.spindle : { direction, rpm: this.rpm };
  }

  set({ direction, rpm }: Spindle): void {
    const before = this.programmed.direction;
    // To reverse, it must first come down.
    const ramps = before !== 'off' && direction !== 'off' && direction !== before ? 2 : 1;
    this.rpm = rpm;
    this.drive.setOutputs({ spindle: { direction, rpm: this.overridden(rpm) } }, rpm);
    this.excusedUntil = this.drive.read().time + ramps * (this.settings?.spinUpTime ?? 0) + DIP_SECONDS;
  }

  stop(): void {
    this.set(OUTPUTS_OFF.spindle);
  }

  override(percent: number): void {
    if (percent === this.percent) return;
    this.percent = percent;
    this.set(this.programmed);
  }

  /** Call on every tick. Whether it should turn, and has been off its speed for longer than a change or a dip explains. */
  hasLostSpeed(status: DriveStatus): boolean {
    if (isSpindleReady(status)) this.excusedUntil = status.time + DIP_SECONDS;
    return status.time > this.excusedUntil;
  }

  refusalOf(rpm: number): string | undefined {
    const { minRpm = 0, maxRpm = Infinity } = this.settings ?? {};
    return rpm < minRpm || rpm > maxRpm ? `The spindle runs from ${minRpm} to ${maxRpm} rpm.` : undefined;
  }

  /** The override takes no speed out of the spindle's range, nor further out. */
  private overridden(rpm: number): number {
    const { minRpm = 0, maxRpm = Infinity } = this.settings ?? {};
    return Math.max(Math.min(rpm, minRpm), Math.min(Math.max(rpm, maxRpm), (rpm * this.percent) / 100));
  }
}

/** At its speed, or not meant to turn. */
export function isSpindleReady({ outputs, spindleAtSpeed }: DriveStatus): boolean {
  return outputs.spindle.rpm === 0 || spindleAtSpeed;
}
