import { REAL_TIME, type Channel } from './channel.ts';
import type { Report } from './replies.ts';

const STILL_STATES = ['Idle', 'Alarm', 'Check', 'Sleep', 'Tool'];

function isStill({ state, phase }: Report): boolean {
  if (state === 'Hold') return phase === 0;
  return state === 'Door' ? phase === 0 || phase === 1 : STILL_STATES.includes(state);
}

/**
 * A feed hold, which is made again whenever the board is seen to have left it. One report proves no standstill, since a
 * board answers a query before it heeds a hold that came with it.
 */
export class Halt {
  isComplete = false;
  private readonly channel: Channel;
  private readonly mark: number;
  private stillAt: string | undefined;

  constructor(channel: Channel) {
    this.channel = channel;
    channel.command(REAL_TIME.hold);
    this.mark = channel.mark();
    channel.hurry();
  }

  note(report: Report): void {
    const { channel } = this;
    if (channel.reportsSince(this.mark) > 0) {
      if (['Run', 'Jog', 'Idle'].includes(report.state)) channel.command(REAL_TIME.hold);
      const stillAt = isStill(report) ? report.position.join() : undefined;
      this.isComplete = stillAt !== undefined && stillAt === this.stillAt;
      this.stillAt = stillAt;
    }
    if (!this.isComplete) channel.hurry();
  }
}
