export type Breach =
  'number' | 'continuity' | 'rest' | 'velocity' | 'acceleration' | 'jerk' | 'effort' | 'travel' | 'path' | 'feed';

/** The verifier's refusal of a trajectory. */
export class Rejection extends Error {
  readonly breach: Breach;

  constructor(breach: Breach, message: string) {
    super(message);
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
