export interface Clock {
  /** Seconds since any fixed instant; never goes back. */
  now(): number;
}

/** Stands still until it is told to go on, so that a whole job can run as fast as it can be computed. */
export class VirtualClock implements Clock {
  private readonly step: number;
  private steps = 0;

  constructor(stepSeconds: number) {
    this.step = stepSeconds;
  }

  now(): number {
    return this.steps * this.step;
  }

  advance(steps = 1): void {
    this.steps += steps;
  }
}
