export interface Clock {
  /** Seconds since any fixed instant; never goes back. */
  now(): number;
}
