/** How much is spent on one try at a problem. */
export interface Effort {
  /** Multiplies the number of spans. */
  readonly density: number;
  /** Multiplies the damping of the solver's steps. */
  readonly caution: number;
  /** How many spans are copied from the motion under way before the guess takes over. */
  readonly leadInSpans: number;
  /** If it cannot take over from that motion, it tries again this many spans later. */
  readonly delaySpans: number;
}

/** The first serves nearly always; each of the others settles some problems that those before it do not. */
export const EFFORTS: readonly Effort[] = [
  { density: 1, caution: 1, leadInSpans: 3, delaySpans: 3 },
  { density: 1.4, caution: 3, leadInSpans: 8, delaySpans: 7 },
  { density: 1, caution: 10, leadInSpans: 20, delaySpans: 12 },
  { density: 2.5, caution: 10, leadInSpans: 40, delaySpans: 18 },
];

/** For a problem that the first effort strains at or fails, in the order in which they most often do best. */
export const SECOND_OPINIONS: readonly Effort[] = [EFFORTS[3], EFFORTS[1], { ...EFFORTS[3], density: 5 }];
