// The spindle, the coolant and a laser's pierce. The board is brought to what is wanted whenever it differs, so also
// after a flush, which switches everything off.
import { OUTPUTS_OFF, type Outputs } from '../../control/drive.ts';
import type { Coolant, Spindle } from '../../gcode/output-state.ts';
import type { Profile } from '../../machine/profile.ts';
import { decimal } from './block-text.ts';
import type { Board } from './board.ts';
import type { Ticket } from './channel.ts';
import type { Overrides } from './overrides.ts';
import type { Report } from './replies.ts';

const SPINDLE_CODES = { clockwise: 'M3', anticlockwise: 'M4' };
const TOGGLE_BYTES = { flood: 0xa0, mist: 0xa1 };
/** grblHAL and FluidNC may wait for the spindle or the pump before they answer. */
const SWITCHING_SECONDS = { Grbl: 2, grblHAL: 60, FluidNC: 60 };
/** A spindle that must stop waits no longer than this for an earlier line's answer. */
const STOPPING_SECONDS = 0.2;

const isSameCoolant = (a: Coolant, b: Coolant): boolean => a.mist === b.mist && a.flood === b.flood;

export class Accessories {
  wanted = OUTPUTS_OFF;
  private readonly board: Board;
  private readonly overrides: Overrides;
  private readonly profile: Profile;
  /** Without the override, which is the board's to apply: an S word would stop the motion. */
  private programmed = OUTPUTS_OFF.spindle;
  private sent = { spindle: OUTPUTS_OFF.spindle, coolant: OUTPUTS_OFF.coolant, resets: 0 };
  private turning = OUTPUTS_OFF.spindle;
  private toggleMark: number | undefined;
  private lastLine: Ticket | undefined;
  private stopDueSince: number | undefined;
  private pierce: { readonly power: number; readonly seconds: number; isSent: boolean } | undefined;

  constructor(board: Board, overrides: Overrides, profile: Profile) {
    this.board = board;
    this.overrides = overrides;
    this.profile = profile;
  }

  /** The S of full power. */
  get laserScale(): number {
    return this.board.figures.setting(30) || (this.profile.laser?.fullPowerS ?? 0);
  }

  /** What the spindle's drive is being told. */
  get spindle(): Spindle {
    const { turning, programmed } = this;
    return turning.direction === programmed.direction && turning.rpm === programmed.rpm ? this.wanted.spindle : turning;
  }

  /** Motion may follow. */
  get areSettled(): boolean {
    const { sent } = this;
    const isSwitched = !this.isSpindleDue && isSameCoolant(sent.coolant, this.wanted.coolant);
    return isSwitched && !this.lastLine && !this.pierce && sent.resets === this.board.resets;
  }

  set(changes: Partial<Outputs>, programmedRpm?: number): void {
    this.wanted = { ...this.wanted, ...changes };
    if (changes.spindle) {
      const { direction, rpm } = changes.spindle;
      this.programmed = direction === 'off' ? OUTPUTS_OFF.spindle : { direction, rpm: programmedRpm ?? rpm };
      if (this.programmed.rpm > 0) this.overrides.setSpindle(rpm / this.programmed.rpm);
    }
    if (changes.laserEnabled !== false || !this.pierce) return;
    if (this.pierce.isSent) this.board.flush();
    this.pierce = undefined;
  }

  burn(power: number, seconds: number): void {
    if (seconds > 0) this.pierce = { power, seconds, isSent: false };
  }

  /** What is on and should be off, through noise or a pendant, is switched off again. */
  note({ accessories }: Report): void {
    const { board, sent } = this;
    if (board.mover || !board.isReady || !this.areSettled) return;
    const { mist, flood } = sent.coolant;
    sent.coolant = { mist: mist || accessories.includes('M'), flood: flood || accessories.includes('F') };
    if (sent.spindle.direction === 'off' && /[SC]/.test(accessories)) sent.spindle = { direction: 'clockwise', rpm: 0 };
  }

  work(): void {
    const { board } = this;
    if (this.sent.resets !== board.resets) {
      this.sent = { ...OUTPUTS_OFF, resets: board.resets };
      this.lastLine = this.toggleMark = undefined;
      if (this.pierce?.isSent) this.pierce = undefined;
    }
    if (this.lastLine?.answer !== undefined) {
      this.lastLine = undefined;
      if (this.pierce?.isSent) this.pierce = undefined;
    }
    if (!this.lastLine) this.turning = this.sent.spindle;
    this.hastenStop();
    if (board.isFlushing || board.isLocked || this.lastLine) return;
    if (board.mover) {
      if (this.isSpindleDue) board.mover.giveWay();
      else if (board.report?.state === 'Run' || board.report?.state === 'Hold') this.toggleCoolant();
    } else if (board.isReady && this.overrides.areSettled) this.sendLines();
  }

  private get isSpindleDue(): boolean {
    const [sent, { direction, rpm }] = [this.sent.spindle, this.programmed];
    return sent.direction !== direction || sent.rpm !== rpm;
  }

  private hastenStop(): void {
    const now = this.board.clock.now();
    const isHeldUp = this.lastLine !== undefined && this.isSpindleDue && this.programmed.direction === 'off';
    this.stopDueSince = isHeldUp ? (this.stopDueSince ?? now) : undefined;
    if (now - (this.stopDueSince ?? now) > STOPPING_SECONDS) this.board.flush();
  }

  /** M8 would wait behind the motion. Two toggles without a report between them may count as one. */
  private toggleCoolant(): void {
    const { channel } = this.board;
    const { coolant } = this.wanted;
    if (isSameCoolant(this.sent.coolant, coolant) || channel.reportsSince(this.toggleMark ?? -Infinity) < 1) return;
    for (const kind of ['flood', 'mist'] as const) {
      if (coolant[kind] !== this.sent.coolant[kind]) channel.command(TOGGLE_BYTES[kind]);
    }
    this.sent.coolant = coolant;
    this.toggleMark = channel.mark();
  }

  private sendLines(): void {
    const { sent, programmed, pierce } = this;
    const { coolant } = this.wanted;
    const patience = SWITCHING_SECONDS[this.board.figures.family];
    const send = (text: string, seconds = 0): void =>
      void (this.lastLine = this.board.channel.send(text, patience + seconds));
    if (this.isSpindleDue) {
      send(programmed.direction === 'off' ? 'M5' : `${SPINDLE_CODES[programmed.direction]}S${decimal(programmed.rpm)}`);
    }
    // A toggle has no answer, so what it should have done is said again.
    if (!isSameCoolant(sent.coolant, coolant) || this.toggleMark !== undefined) {
      const isAllOff = !coolant.mist && !coolant.flood;
      if (isAllOff || (sent.coolant.mist && !coolant.mist) || (sent.coolant.flood && !coolant.flood)) send('M9');
      if (coolant.mist) send('M7');
      if (coolant.flood) send('M8');
    }
    this.sent = { ...sent, spindle: programmed, coolant };
    this.toggleMark = undefined;
    if (!pierce || pierce.isSent) return;
    // In laser mode the beam is on only under G1. The board times it, so it goes out even if the host is gone.
    send(`G1F100M3S${decimal(pierce.power * this.laserScale)}`);
    send(`G4P${decimal(pierce.seconds)}`, pierce.seconds);
    send('M5S0');
    pierce.isSent = true;
  }
}
