export type Breach =
  'number' | 'continuity' | 'rest' | 'velocity' | 'acceleration' | 'jerk' | 'effort' | 'travel' | 'path' | 'feed';

/** The verifier's refusal of a trajectory. */
export class Rejection extends Error {
  readonly breach: Breach;

  /** For a breach of the path or the feed, how far along the path the tool had come. */
  readonly distance: number | undefined;

  constructor(breach: Breach, message: string, distance?: number) {
    super(message);
    this.distance = distance;
    this.breach = breach;
  }
}

/** The result of `work`, or undefined if the verifier refused it. For a planner that has another way to try. */
export function unlessRejected<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof Rejection) return undefined;
    throw error;
  }
}
