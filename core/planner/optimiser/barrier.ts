// The barrier keeps every limit a little slack, at a cost in time that is lowered as the solve goes on.

/** About how many limits a span has; they share its part of the gap. */
const LIMITS_PER_SPAN = 14;
/** Below this gap, a broken limit means that the step's linear model has failed there, not that the guess was poor. */
const SETTLING_GAP = 0.15;
const HIGHEST_GAP = 0.5;
/** How many spans either side of a broken limit are relieved. */
const RELIEF_REACH = 2;

function reliefFor(use: number): number {
  return use > 1.3 ? 2 : use > 1.02 ? 1.3 : 1;
}

export class Barrier {
  /** The share of the duration that the barrier costs at the optimum. */
  gap = HIGHEST_GAP;
  /** For each span, how many times higher its barrier and its damping stand than the rest. */
  readonly relief: Float64Array;
  private readonly spanTimes: Float64Array;
  /** For each span, the largest use of a limit in this iteration. */
  private readonly uses: Float64Array;

  constructor(spanTimes: Float64Array) {
    this.spanTimes = spanTimes;
    this.relief = new Float64Array(spanTimes.length).fill(1);
    this.uses = new Float64Array(spanTimes.length);
  }

  /** The seconds that one limit of this span costs at the optimum. */
  cost(span: number): number {
    return (this.gap * this.relief[span] * this.spanTimes[span]) / LIMITS_PER_SPAN;
  }

  noteUse(span: number, use: number): void {
    if (use > this.uses[span]) this.uses[span] = use;
  }

  /** Raises the barrier around each broken limit, so that one hard spot gives up a little time and not the solve. */
  relieveHardSpots(): void {
    const { relief, uses } = this;
    for (let span = 0; this.gap < SETTLING_GAP && span < uses.length; span++) {
      let worst = 0;
      const last = Math.min(uses.length - 1, span + RELIEF_REACH);
      for (let near = Math.max(0, span - RELIEF_REACH); near <= last; near++) worst = Math.max(worst, uses[near]);
      relief[span] = Math.min(HIGHEST_GAP / this.gap, relief[span] * reliefFor(worst));
    }
    uses.fill(0);
  }
}
