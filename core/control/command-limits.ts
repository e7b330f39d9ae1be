// Apart from the commands' schema, so that using these does not load zod.

export const MAX_FEED_PERCENT = 200;

/** A held jog starts braking this long after it was started or last renewed. */
export const JOG_LEASE_SECONDS = 0.14;

export const SPINDLE_PERCENTS = { min: 50, max: 150 } as const;

export const MAX_MANUAL_CHARACTERS = 100_000;
/** Every screen gets them all. */
export const MAX_MACROS = 100;
export const MAX_MACRO_NAME = 100;
export const MAX_TOOLS = 1000;
export const MAX_TOOL_NUMBER = 1e9;
export const MAX_TOOL_COMMENT = 200;

/** mm/s, or degrees a second. While the position is unknown no soft limit protects the machine. */
export const UNHOMED_JOG_SPEED = 10;
/** mm/s. 2 m/min is the usual limit for setting up with a guard open. */
export const DOOR_OPEN_JOG_SPEED = 2000 / 60;
