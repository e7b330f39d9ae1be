import type { ProgramText } from '../gcode/lines.ts';
import type { StartState } from '../gcode/start.ts';
import { isIdenticalStart, type Pending, type Planner } from './planning.ts';

/** A reading cannot be called off, and a Cycle start from elsewhere waits behind it. So none begins between quick jogs. */
const SETTLE_SECONDS = 0.3;
/** A program that has just been opened is being read for the screen too, which the operator waits for. That goes first. */
const SECONDS_PER_NEW_BYTE = 7e-8;

/**
 * Has the planner read the open program while the machine is idle, so that Cycle start need not wait for that. It only
 * saves time: Cycle start still asks for its own text and start, and hears of any fault then.
 */
export class ReadAhead {
  private readonly planner: Planner;
  private wanted:
    { readonly text: ProgramText; readonly start: StartState; readonly due: number; asked: boolean } | undefined;
  private pending: Pending | undefined;
  private latestText: ProgramText | undefined;

  constructor(planner: Planner) {
    this.planner = planner;
  }

  /** Call on every tick at which a job could start. */
  tick(now: number, text: ProgramText, start: StartState): void {
    if (this.wanted?.text !== text || !isIdenticalStart(this.wanted.start, start)) {
      const forScreen = text === this.latestText ? 0 : text.length * SECONDS_PER_NEW_BYTE;
      this.wanted = { text, start, due: now + Math.max(SETTLE_SECONDS, forScreen), asked: false };
      this.latestText = text;
    }
    const isBusy = this.pending !== undefined && this.pending.reply === undefined;
    if (this.wanted.asked || isBusy || now < this.wanted.due) return;
    this.wanted.asked = true;
    this.pending = this.planner.ask({ type: 'readAhead', text, start });
  }

  /** Call on every other tick. */
  interrupt(): void {
    this.wanted = undefined;
  }
}
