// Bounds on what a program may ask for: far above real use, and low enough that arithmetic stays exact and finite.

export const MAX_FILE_BYTES = 200_000_000;
export const MAX_LINES = 5_000_000;
export const MAX_LINE_CHARACTERS = 10_000;
/** The size of any number as written. */
export const MAX_NUMBER = 1e9;
/** Of a coordinate or a radius. */
export const MAX_LENGTH_MM = 1e6;
export const MIN_RADIUS_MM = 1e-4;
export const MAX_TURNS = 1000;
export const MAX_NURBS_ORDER = 10;
export const MIN_WEIGHT = 1e-6;
export const MAX_WEIGHT = 1e6;
/** Two different knots lie at least this share of the whole knot range apart. */
export const MIN_KNOT_SPACING = 1e-12;
export const MIN_FEED_MM_PER_MINUTE = 0.001;
export const MAX_FEED_MM_PER_MINUTE = 1e7;
export const MAX_RPM = 1e6;
export const MAX_DWELL_SECONDS = 86_400;
