// The board's overrides, which can only be stepped. It keeps each step as a flag, so two alike in a row may count as one:
// a report must come between them.
import type { Board } from './board.ts';
import type { Report } from './replies.ts';

export const RAPID_PERCENTS = [25, 50, 100] as const;
export const STEPPED_PERCENTS = { min: 10, max: 200 } as const;

const RAPID_BYTES: Record<number, number> = { 100: 0x95, 50: 0x96, 25: 0x97 };
/** Each sets 100 %, and the four after it add the `STEPS`. */
const FIRST_BYTES = { feed: 0x90, spindle: 0x99 };
const STEPS = [10, -10, 1, -1];

type Percents = Record<'feed' | 'rapid' | 'spindle', number>;

const steppable = (share: number): number =>
  Math.max(STEPPED_PERCENTS.min, Math.min(STEPPED_PERCENTS.max, Math.round(100 * share)));

export class Overrides {
  private readonly board: Board;
  private readonly wanted: Percents = { feed: 100, rapid: 100, spindle: 100 };
  private inForce: Percents = { ...this.wanted };
  private resets = -1;
  private mark = -Infinity;

  constructor(board: Board) {
    this.board = board;
  }

  get areSettled(): boolean {
    const { wanted, inForce } = this;
    const isSame = wanted.feed === inForce.feed && wanted.rapid === inForce.rapid;
    return isSame && wanted.spindle === inForce.spindle && this.resets === this.board.resets;
  }

  /** Shares of the programmed speeds. */
  setMotion(feed: number, rapid: number): void {
    this.wanted.feed = steppable(feed);
    this.wanted.rapid = RAPID_PERCENTS.findLast((percent) => percent <= 100 * rapid) ?? RAPID_PERCENTS[0];
  }

  setSpindle(share: number): void {
    this.wanted.spindle = steppable(share);
  }

  /** The first report after a step may be from before it. */
  note({ overrides }: Report): void {
    if (!overrides || this.board.channel.reportsSince(this.mark) < 2) return;
    const [feed, rapid, spindle] = overrides;
    this.inForce = { feed, rapid, spindle };
  }

  work(): void {
    const { board, wanted } = this;
    const { channel } = board;
    if (board.isFlushing || this.areSettled) return;
    channel.hurry();
    if (this.resets !== board.resets) {
      // grblHAL can be set to keep them through a reset.
      channel.command(FIRST_BYTES.feed, RAPID_BYTES[100], FIRST_BYTES.spindle);
      this.inForce = { feed: 100, rapid: 100, spindle: 100 };
      this.resets = board.resets;
    } else if (channel.reportsSince(this.mark) > 0) {
      if (wanted.rapid !== this.inForce.rapid) channel.command(RAPID_BYTES[wanted.rapid]);
      this.inForce = { feed: this.step('feed'), rapid: wanted.rapid, spindle: this.step('spindle') };
    } else return;
    this.mark = channel.mark();
  }

  /** Returns the new percentage, which never passes the wanted one. */
  private step(kind: keyof typeof FIRST_BYTES): number {
    const [from, to] = [this.inForce[kind], this.wanted[kind]];
    if (from === to) return to;
    const step = Math.sign(to - from) * (Math.abs(to - from) >= 10 ? 10 : 1);
    this.board.channel.command(FIRST_BYTES[kind] + (to === 100 ? 0 : 1 + STEPS.indexOf(step)));
    return to === 100 ? to : from + step;
  }
}
