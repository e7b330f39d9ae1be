// The ranges within which the planner is known to work.

/** Seconds. */
export const MIN_PERIOD = 0.00025;
export const MAX_PERIOD = 0.004;

/** mm. */
export const MIN_PATH_TOLERANCE = 0.0005;
export const MAX_PATH_TOLERANCE = 5;
