// What the bus's clock shows now. A report can only come late, so the one that came soonest is the best guide.

/** Seconds a second. It lets the estimate come down to a bus whose clock is the slower. */
const DECAY = 0.05;
/** Reports that have waited out a stall of the service must not wear the estimate down. */
const LONGEST_GAP_SECONDS = 0.01;

export class BusClock {
  private offset = -Infinity;
  private heardAt = -Infinity;

  hear(busTime: number, hostTime: number): void {
    const decay = DECAY * Math.min(hostTime - this.heardAt, LONGEST_GAP_SECONDS);
    this.offset = Math.max(this.offset - decay, busTime - hostTime);
    this.heardAt = hostTime;
  }

  at(hostTime: number): number {
    return hostTime + this.offset;
  }
}
