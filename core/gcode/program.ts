// What the interpreter makes of a program's text. Millimetres, seconds and machine coordinates throughout.
import type { Curve } from '../geometry/curve.ts';
import type { Vector } from '../geometry/vector.ts';

export const WORK_SYSTEMS = ['G54', 'G55', 'G56', 'G57', 'G58', 'G59'] as const;
export type WorkSystem = (typeof WORK_SYSTEMS)[number];

/** Where each work system's zero lies, in machine coordinates. */
export type WorkOffsets = Readonly<Record<WorkSystem, Vector>>;

export const ZERO_OFFSETS: WorkOffsets = {
  G54: [0, 0, 0],
  G55: [0, 0, 0],
  G56: [0, 0, 0],
  G57: [0, 0, 0],
  G58: [0, 0, 0],
  G59: [0, 0, 0],
};

/** The state of the machine that a program starts from. */
export interface StartState {
  readonly position: Vector;
  readonly offsets: WorkOffsets;
  readonly workSystem: WorkSystem;
}

/** G64 rounds corners within the tolerance; G61 stops at every corner; G61.1 stops after every move. */
export type PathMode = 'blend' | 'exactPath' | 'exactStop';

/** Each move starts where the one before it ends. A line may have no length. */
export interface Move {
  readonly curve: Curve;
  /** mm/s; Infinity for a rapid. */
  readonly feed: number;
  readonly pathMode: PathMode;
  /** mm, from G64 P; undefined where the profile's applies. */
  readonly tolerance: number | undefined;
  readonly workSystem: WorkSystem;
  /** Counted from 1. */
  readonly line: number;
}

export interface Box {
  readonly low: Vector;
  readonly high: Vector;
}

/** A program's moves, in order. Each `get` builds a new object, so work on millions of them uses the other members. */
export interface Moves extends Iterable<Move> {
  readonly length: number;
  /** For each move, its line, and its work system as an index into WORK_SYSTEMS. */
  readonly lines: Uint32Array;
  readonly workSystems: Uint8Array;
  /** Each that some move has, once. */
  readonly tolerances: readonly Move['tolerance'][];
  get(index: number): Move;
  feedAt(index: number): number;
  /** Holds every point of the moves from `first` up to but not including `end`. Around curves it is loose. */
  boxAround(first: number, end: number): Box;
}

export type SpindleDirection = 'off' | 'clockwise' | 'anticlockwise';

export interface Spindle {
  readonly direction: SpindleDirection;
  /** 0 while off. */
  readonly rpm: number;
}

export interface Coolant {
  readonly mist: boolean;
  readonly flood: boolean;
}

/** Something done at rest. Spindle and coolant events appear only where the state changes. */
export type Action =
  | { readonly kind: 'dwell'; readonly seconds: number }
  | { readonly kind: 'spindle'; readonly spindle: Spindle }
  | { readonly kind: 'coolant'; readonly coolant: Coolant }
  | { readonly kind: 'pause'; readonly optional: boolean };

export type ProgramEvent = Action & {
  readonly line: number;
  /** How many moves come before it. */
  readonly afterMoves: number;
};

/** A T word. It names the tool for a later change, and neither stops nor moves the machine. */
export interface ToolSelection {
  readonly tool: number;
  readonly line: number;
  /** How many moves come before it. */
  readonly afterMoves: number;
}

export interface Finding {
  /** A fault refuses the program; a warning does not. */
  readonly severity: 'fault' | 'warning';
  readonly line: number;
  /** What is wrong, and what to do. */
  readonly message: string;
}

/** A program starts with spindle and coolant off, and its last events switch off whatever it left on. */
export interface Program {
  readonly start: Vector;
  readonly moves: Moves;
  readonly events: readonly ProgramEvent[];
  readonly toolSelections?: readonly ToolSelection[];
  /** In line order. With a fault among them, the moves serve as a preview only. */
  readonly findings: readonly Finding[];
}

export function isRefused(findings: readonly Finding[]): boolean {
  return findings.some((finding) => finding.severity === 'fault');
}
