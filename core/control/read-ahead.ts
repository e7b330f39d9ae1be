import type { ProgramText } from '../gcode/lines.ts';
import type { StartState } from '../gcode/program.ts';
import { isIdenticalStart, type Pending, type Planner } from './planning.ts';

/** A reading cannot be called off, and a Cycle start from elsewhere waits behind it. So none begins between quick jogs. */
export const SETTLE_SECONDS = 0.3;

/**
 * Has the planner read the open program while the machine is idle, so that Cycle start need not wait for that. It only
 * saves time: Cycle start still asks for its own text and start, and hears of any fault then.
 */
export class ReadAhead {
  private readonly planner: Planner;
  private wanted:
    { readonly text: ProgramText; readonly start: StartState; readonly since: number; asked: boolean } | undefined;
  private pending: Pending | undefined;

  constructor(planner: Planner) {
    this.planner = planner;
  }

  /** Call on every tick at which a job could start. */
  tick(now: number, text: ProgramText, start: StartState): void {
    if (this.wanted?.text !== text || !isIdenticalStart(this.wanted.start, start)) {
      this.wanted = { text, start, since: now, asked: false };
    }
    const isBusy = this.pending !== undefined && this.pending.reply === undefined;
    if (this.wanted.asked || isBusy || now - this.wanted.since < SETTLE_SECONDS) return;
    this.wanted.asked = true;
    this.pending = this.planner.ask({ type: 'readAhead', text, start });
  }

  /** Call on every other tick. */
  interrupt(): void {
    this.wanted = undefined;
  }
}
