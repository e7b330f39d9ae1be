// What the jog panel offers, in the units that it shows. A has degrees in either, so it always takes the metric figures.

export interface JogChoices {
  readonly steps: readonly number[];
  /** A minute. The machine's top speed follows these. */
  readonly feeds: readonly number[];
  /** The index of the step that is chosen at first. */
  readonly usualStep: number;
}

export const JOG_CHOICES: Readonly<Record<'mm' | 'inch', JogChoices>> = {
  mm: { steps: [0.01, 0.1, 1, 10], feeds: [100, 300, 1000, 3000], usualStep: 2 },
  inch: { steps: [0.001, 0.01, 0.1, 1], feeds: [4, 10, 40, 120], usualStep: 1 },
};

export const USUAL_FEED = 2;

/** Of a typed step, in mm. */
export const TYPED_STEPS = { min: 0.001, max: 1000 } as const;

/** Those below the machine's top feed, and then that. */
export function feedsUpTo(feeds: readonly number[], top: number): number[] {
  const roundedTop = top >= 1 ? Math.floor(top) : top;
  return [...feeds.filter((feed) => feed < roundedTop), roundedTop].filter(Number.isFinite);
}
