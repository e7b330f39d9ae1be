// What the interpreter notes besides the program, for the steps that start it from a line or lay it on a surface.
import type { DigitalOutputs } from './output-state.ts';
import type { Program } from './program.ts';

/** The index of a probe or a tool change before the line to start from, which no result has. */
export const SKIPPED = -1;

/** Where reading first came to the line to start from. */
export interface RestartMark {
  /** How many of each come before it. */
  readonly moves: number;
  readonly events: number;
  readonly toolSelections: number;
  readonly digital: DigitalOutputs;
}

/**
 * What a move's end Z counts from.
 * - `relative`: the Z before it.
 * - `work`: program zero.
 * - `machine`: machine zero, or a place where the tool really stands.
 * - `level`: nothing, since it must keep its slope. So do G53 without Z, and a hole drilled sideways.
 * - `probe`: the same, and wherever it stops is where the tool really stands.
 */
export const FOOTINGS = ['relative', 'work', 'machine', 'level', 'probe'] as const;
export type Footing = (typeof FOOTINGS)[number];

export interface Footings {
  of(move: number): Footing;
  /** G93: the move's time is given, and not its speed. */
  isTimed(move: number): boolean;
}

export interface Reading extends Program {
  /** With `StartState.restart`, if the line is reached. */
  readonly mark?: RestartMark;
  /** With `StartState.heightMap`. */
  readonly footings?: Footings;
}
