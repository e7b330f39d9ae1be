// Bounds on what a program may ask for: far above real use, and low enough that arithmetic stays exact and finite.

export const MAX_FILE_BYTES = 400_000_000;
export const MAX_LINES = 12_000_000;
export const MAX_LINE_CHARACTERS = 10_000;
/** Once loops, cycles and compensation are expanded. */
export const MAX_MOVES = 12_000_000;
export const MAX_EVENTS = 2_000_000;
/** Those that the work position on the screen follows. */
export const MAX_FRAME_CHANGES = 10_000;
/** Of all the program's splines together. */
export const MAX_CONTROL_POINTS = 2_000_000;
/** Of one loop, or one L word. */
export const MAX_REPETITIONS = 1_000_000;
/** Characters that loops and calls read again, or that jumps search, as flow/work.ts counts them. */
export const MAX_WORK = 100_000_000;
/** Of brackets, of calls, and of the loops and conditions within one call. */
export const MAX_NESTING = 64;
/** Subroutines in a file, and parameters in one scope. */
export const MAX_NAMES = 20_000;
/** Reading stops here: the file is plainly not a program for this control. */
export const MAX_FAULTS = 10_000;
/** The search for necks too narrow for the tool gives up here, with a warning. */
export const MAX_WALL_COMPARISONS = 5_000_000;
export const MAX_MESSAGE_CHARACTERS = 250;
/** The size of any word's number, as written or worked out. */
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

/** Ends the reading. The message says which limit was passed, and what to do. */
export class LimitPassed extends Error {}
