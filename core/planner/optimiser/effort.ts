/** How much is spent on one try at a problem. */
export interface Effort {
  /** Multiplies the number of spans. */
  readonly density: number;
  /** Multiplies the damping of the solver's steps. */
  readonly caution: number;
  /** How many spans are copied from the motion under way before the guess takes over. */
  readonly leadInSpans: number;
}

/** The first serves nearly always; each of the others settles some problems that those before it do not. */
export const EFFORTS: readonly Effort[] = [
  { density: 1, caution: 1, leadInSpans: 3 },
  { density: 1.4, caution: 3, leadInSpans: 8 },
  { density: 1, caution: 10, leadInSpans: 20 },
  { density: 2.5, caution: 10, leadInSpans: 40 },
];
