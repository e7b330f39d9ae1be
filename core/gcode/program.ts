// What the interpreter makes of a program's text. Millimetres, degrees, seconds and machine coordinates throughout.
import type { Curve } from '../geometry/curve.ts';
import type { Pose } from '../geometry/pose.ts';
import type { MethodChoice } from '../methods/choice.ts';
import type { Coolant, DigitalOutputs, Spindle } from './output-state.ts';
import type { Place, Tool, WorkSystem } from './start.ts';

/**
 * G64 rounds corners within the tolerance; G61 stops at every corner; G61.1 stops after every move. The moves of a
 * canned cycle that reach its bottom, and probing moves, are 'exactStop' whatever the program's mode.
 */
export type PathMode = 'blend' | 'exactPath' | 'exactStop';

/** What a feed counts in each second: length along the curve, turning of A alone, or whole moves (G93). */
export const FEED_MEASURES = ['mm', 'degrees', 'moves'] as const;
export type FeedMeasure = (typeof FEED_MEASURES)[number];

/** Each move starts where the one before it ends. A line may have no length. */
export interface Move {
  readonly curve: Curve;
  /** A turns from one to the other in step with the curve's length. */
  readonly fromAngle: number;
  readonly toAngle: number;
  /** Infinity for a rapid. */
  readonly feed: number;
  /** Always mm where A stands still. */
  readonly feedMeasure: FeedMeasure;
  readonly pathMode: PathMode;
  /** mm, from G64 P; undefined where the profile's applies. */
  readonly tolerance: number | undefined;
  readonly workSystem: WorkSystem;
  /** Counted from 1. Loops and subroutines go back, and one line may make many moves. */
  readonly line: number;
  readonly pass?: Place['pass'];
}

/**
 * What the operator may not do during a move. Under any lock but 'none' the overrides count as 100 % (M49). From the
 * start of a 'tapIn' move to the end of the 'tapOut' move after it, the events between included, a hold is put off too.
 */
export const LOCKS = ['none', 'overrides', 'tapIn', 'tapOut'] as const;
export type Lock = (typeof LOCKS)[number];

/** What holds from the start of a move to its end. A change between two moves is no reason to stop. */
export interface Traits {
  /** The share of full power, from 0 to 1. It is 0 in every rapid and outside laser mode. */
  readonly laserPower: number;
  /** M4: the power is also multiplied by the actual speed over the programmed feed, up to 1. */
  readonly scalesWithSpeed: boolean;
  readonly lock: Lock;
  /** All of them, as M62 to M65 have left them. */
  readonly outputs: DigitalOutputs;
}

export const PLAIN_TRAITS: Traits = { laserPower: 0, scalesWithSpeed: false, lock: 'none', outputs: 0 };

/**
 * Runs of moves with the same traits, an entry a run in each list. It can be sent to another thread, and `traitsAt` in
 * traits.ts reads it. Moves before the first run have PLAIN_TRAITS, so most programs have no run at all.
 */
export interface TraitRuns {
  /** Ascending. A run lasts until the next. */
  readonly firstMoves: Uint32Array;
  readonly laserPowers: Float64Array;
  /** 0 or 1. */
  readonly scalesWithSpeed: Uint8Array;
  /** Indices into LOCKS. */
  readonly locks: Uint8Array;
  readonly outputs: Uint32Array;
}

export interface Box {
  readonly low: Pose;
  readonly high: Pose;
}

/** A program's moves, in order. Each `get` builds a new object, so work on millions of them uses the other members. */
export interface Moves extends Iterable<Move> {
  readonly length: number;
  /** For each move, its line, and its work system as an index into WORK_SYSTEMS. */
  readonly lines: Uint32Array;
  readonly workSystems: Uint8Array;
  /** For each move, its pass, or 0 for the first. Undefined where all are of the first. */
  readonly passes: Uint32Array | undefined;
  /** Each that some move has, once. */
  readonly tolerances: readonly Move['tolerance'][];
  readonly traitRuns: TraitRuns;
  get(index: number): Move;
  feedAt(index: number): number;
  traitsAt(index: number): Traits;
  /** Where the tool is once so many moves are done. */
  poseAfter(count: number): Pose;
  /** Holds every point of the moves from `first` up to but not including `end`. Around curves it is loose. */
  boxAround(first: number, end: number): Box;
}

/**
 * G38.2 to G38.5. The one move after this event is the probe's own straight travel, and a 'probed' event follows that.
 * While the result is unknown, that move goes to the target; once it is known, to where the tool came to rest.
 */
export interface Probe {
  readonly kind: 'probe';
  /** Its place in `StartState.probeResults`. */
  readonly index: number;
  readonly target: Pose;
  /** mm/s; degrees a second where only A moves. */
  readonly feed: number;
  /** G38.2 and G38.3 go until the probe touches; G38.4 and G38.5 until it comes free. */
  readonly until: 'contact' | 'release';
  /** G38.2 and G38.4: a miss ends the job, and nothing after it is done. */
  readonly isMissAnError: boolean;
}

/** Something done at rest. Spindle, coolant and output events appear only where the state changes. */
export type Action =
  /** In laser mode, a dwell under M3 between cuts burns at `laserPower`; in any other wait the laser is off. */
  | { readonly kind: 'dwell'; readonly seconds: number; readonly laserPower?: number }
  | { readonly kind: 'spindle'; readonly spindle: Spindle }
  | { readonly kind: 'coolant'; readonly coolant: Coolant }
  /** M0, or M1, which pauses only if the operator's optional stop is on when it is reached. */
  | { readonly kind: 'pause'; readonly optional: boolean }
  /**
   * M6: nothing after it is done until the operator confirms. An event before it has stopped the spindle. `comment` is
   * that of the M6 or T line, else the tool table's, else empty. `index` counts the job's M6s before it.
   */
  | { readonly kind: 'toolChange'; readonly index: number; readonly tool: number; readonly comment: string }
  /**
   * Where a change has a result, one move that is never run leads from it to the result's position. This follows, and
   * the job carries on after it.
   */
  | { readonly kind: 'toolChanged'; readonly index: number }
  /** M61: this tool is in the spindle already, so nobody is asked. */
  | { readonly kind: 'toolInSpindle'; readonly tool: number }
  /** (MSG, ...) or (DEBUG, ...): text for the operator. The job goes on. */
  | { readonly kind: 'message'; readonly text: string }
  /** M64 and M65: the state of all outputs from now on. M62 and M63 show in the next move's traits instead. */
  | { readonly kind: 'outputs'; readonly outputs: DigitalOutputs }
  /**
   * G10 L2 and L20, and G10 L1 and L10: the controller stores the new values when the job gets here, and not before.
   * The moves after it already allow for them. G92, G52, G68 and G43 last only for the program, and make no event.
   */
  | { readonly kind: 'workOffset'; readonly workSystem: WorkSystem; readonly offset: Pose; readonly rotation: number }
  | { readonly kind: 'toolData'; readonly tool: Tool }
  | Probe
  /** The end of a probe's travel, where the job carries on in the reading that has its result. */
  | { readonly kind: 'probed'; readonly index: number };

export type ProgramEvent = Action &
  Place & {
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

export interface ManualEnd {
  readonly modes: string;
  readonly workSystem: WorkSystem;
}

/** How a job that starts from a line gets there. The program's first `moves` moves are this way in. */
export interface Approach {
  /** The line that is carried out first: the one asked for, or the next that does anything. */
  readonly line: number;
  readonly pass?: Place['pass'];
  readonly moves: number;
  /** Machine Z at which the tool crosses. */
  readonly height: number;
  /** Where the program goes on from, in machine coordinates and in its own. */
  readonly target: Pose;
  readonly workTarget: Pose;
  readonly workSystem: WorkSystem;
  /** mm/s of the last of the way down. */
  readonly feed: number;
  readonly tool: number;
  readonly spindle: Spindle;
  readonly coolant: Coolant;
}

/** From a count of moves on, where program zero lies with every offset, and how far the program is turned about it. */
export interface FrameChange {
  readonly afterMoves: number;
  readonly zero: Pose;
  readonly degrees: number;
}

/** A program's last events switch off whatever is on. */
export interface Program {
  readonly start: Pose;
  readonly moves: Moves;
  readonly events: readonly ProgramEvent[];
  readonly toolSelections?: readonly ToolSelection[];
  /**
   * Set where the path depends on a probe result that is not known yet: how much of the program is certain. The rest
   * is read as if each such probe tripped at its target. It serves for checks and estimates, and must never be run.
   */
  readonly known?: { readonly moves: number; readonly events: number };
  /** Set where some of the rest would differ with that result: how much is the same whatever any probe finds. */
  readonly independent?: { readonly moves: number; readonly events: number };
  /** Ascending, from 0 moves on; `frameAfter` in offsets/frame-log.ts reads them. */
  readonly frames?: readonly FrameChange[];
  /** With `StartState.restart`. */
  readonly approach?: Approach;
  /** With `StartState.manual`. */
  readonly manualEnd?: ManualEnd;
  readonly startSpindle?: Spindle;
  /** The published method that plans it, in place of Fairpath's own planner. */
  readonly method?: MethodChoice;
  /** For each move, the highest feed override that the drive can follow. Left out where it can follow any. */
  readonly topFeedPercents?: Uint8Array;
  /** In line order. With a fault among them, the moves serve as a preview only. */
  readonly findings: readonly Finding[];
}

export function isRefused(findings: readonly Finding[]): boolean {
  return findings.some((finding) => finding.severity === 'fault');
}
