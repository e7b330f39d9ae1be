// The messages between the service and a screen. Each is one JSON text frame, except `programText`, `path` and
// `timing`, whose typed arrays travel in a binary frame.
import { z } from 'zod';
import { MAX_MACRO_NAME, MAX_MANUAL_CHARACTERS } from '../../control/command-limits.ts';
import { machineCommandSchema } from '../../control/commands.ts';
import type { JobProgress, MachineStatus, ToolChange } from '../../control/status.ts';
import type { Approach, Finding } from '../../gcode/program.ts';
import type { StartState, WorkSystem } from '../../gcode/start.ts';
import type { Vector } from '../../geometry/vector.ts';
import type { Profile } from '../../machine/profile.ts';
import type { PathIndex } from './path-index.ts';
import { querySchema, type Answers, type RunRecord } from './queries.ts';
import type { PagedText } from './text-pages.ts';

export type { RunRecord };

export const PROTOCOL_VERSION = 2;

/** The screen's URL is http://127.0.0.1:PORT/#token=TOKEN, and its socket ws://127.0.0.1:PORT/socket?token=TOKEN. */
export const SOCKET_PATH = '/socket';

/**
 * A socket with `&role=launcher` is the command line or the window's shell. It gets `hello`, `status` and replies only,
 * cannot start motion, and does not count as a screen, since nobody can press Stop through it.
 */
export type Role = 'screen' | 'launcher';

/** `awaiting`: the window in command has gone, and keeps it for as long as a reload may take. */
export type Authority = 'commanding' | 'watching' | 'awaiting';

/** Ten million lines of CAM take about 270 MiB. In base64 it must still fit a string, of 512 MiB at most. */
export const MAX_PROGRAM_BYTES = 320 * 2 ** 20;

/** z.base64() would decode a copy of the whole file to check it. */
const base64 = z
  .string()
  .regex(/^[0-9a-zA-Z+/]*={0,2}$/)
  .refine((text) => text.length % 4 === 0, 'Invalid base64 length');

const SIMULATED_INPUTS = ['door', 'spindleFault', 'spindleStall'] as const;
export type SimulatedInput = (typeof SIMULATED_INPUTS)[number];

const preferencesSchema = z.strictObject({
  /** Of the screen's figures. Every command and message is in mm whatever this says. */
  units: z.enum(['mm', 'inch']).optional(),
  theme: z.enum(['dark', 'light']).optional(),
  /** What was last typed into the probing forms, in mm and mm/s, by field. */
  probing: z.record(z.string().max(50), z.number()).optional(),
});
export type Preferences = z.infer<typeof preferencesSchema>;

export const commandSchema = z.discriminatedUnion('type', [
  ...machineCommandSchema.options,
  ...querySchema.options,
  /**
   * The file's bytes as they are, so that the service alone decides on their encoding. A launcher may add the `path`
   * that they were read from, which the service then watches.
   */
  z.strictObject({
    type: z.literal('openFile'),
    name: z.string().min(1).max(255),
    base64,
    path: z.string().max(4096).optional(),
  }),
  /** The same for a file of this length that has been sent in pieces. */
  z.strictObject({ type: z.literal('openUpload'), name: z.string().min(1).max(255), bytes: z.int().min(0) }),
  /** Opens the watched file again, once `programFile` has said that it has changed. */
  z.strictObject({ type: z.literal('reloadProgram') }),
  z.strictObject({ type: z.literal('openExample'), name: z.string().max(255) }),
  z.strictObject({ type: z.literal('openStored'), programId: z.int() }),
  /** Takes a program off the list; not the open one. Its runs stay. */
  z.strictObject({ type: z.literal('removeProgram'), programId: z.int() }),
  /** Also cancels the reading and planning of it. */
  z.strictObject({ type: z.literal('closeProgram') }),
  /** Presses or releases the simulated machine's emergency-stop button. */
  z.strictObject({ type: z.literal('simulateEmergencyStop'), pressed: z.boolean() }),
  /** Opens the simulated machine's door, faults its spindle, or keeps that from reaching its speed. */
  z.strictObject({ type: z.literal('simulateInput'), input: z.enum(SIMULATED_INPUTS), active: z.boolean() }),
  /** Changes those that are given. */
  z.strictObject({ type: z.literal('setPreferences'), preferences: preferencesSchema }),
  /** Without an id, adds one. */
  z.strictObject({
    type: z.literal('saveMacro'),
    id: z.int().optional(),
    name: z.string().trim().min(1).max(MAX_MACRO_NAME),
    text: z.string().max(MAX_MANUAL_CHARACTERS),
  }),
  z.strictObject({ type: z.literal('deleteMacro'), id: z.int() }),
  /**
   * Checks and stores a profile's JSON text. `replaces` names the stored one that it is an edit of, whose offsets, tools
   * and runs it keeps; without that, its name must be new. An edit of the one in use takes effect as `selectProfile` does.
   */
  z.strictObject({
    type: z.literal('saveProfile'),
    json: z.string().max(100_000),
    replaces: z.string().max(1000).optional(),
  }),
  /** Only at rest. A new `hello` follows, and the machine must be homed. */
  z.strictObject({ type: z.literal('selectProfile'), name: z.string().max(100) }),
  z.strictObject({ type: z.literal('deleteProfile'), name: z.string().max(100) }),
  /** Makes this window the one in command, unless the other is jogging. */
  z.strictObject({ type: z.literal('takeCommand') }),
  /** The two answers to `damage`. Until one has been given, nothing moves and nothing is saved. */
  z.strictObject({ type: z.literal('restoreBackup') }),
  z.strictObject({ type: z.literal('keepEmptyStore') }),
  /** The interrupted run is no longer put forward. It stays in the history. */
  z.strictObject({ type: z.literal('dismissInterruption'), runId: z.int() }),
  /** Ends the service once it has neither a screen nor a job, unless someone connects first. */
  z.strictObject({ type: z.literal('endWhenUnused') }),
]);
export type Command = z.infer<typeof commandSchema>;

export const clientMessageSchema = z.strictObject({ id: z.int(), command: commandSchema });
export type ClientMessage = z.infer<typeof clientMessageSchema>;

export interface OpenProgram {
  readonly id: number;
  readonly name: string;
  readonly text: string;
}

export interface PagedProgram extends Omit<OpenProgram, 'text'>, PagedText {}

/** A DXF or SVG file that waits for the operator to say how it is to be cut. The screen makes the program from it. */
export interface OpenDrawing {
  readonly name: string;
  readonly base64: string;
}

/** The box round a program's cuts, in its own coordinates. */
export interface Extent {
  readonly low: Vector;
  readonly high: Vector;
  readonly workSystems: readonly WorkSystem[];
}

/** `distance` and `waited` are the job's when it asks for the tool. */
export interface PlannedToolChange extends ToolChange, Pick<JobProgress, 'line' | 'distance' | 'waited'> {}

export interface PlannedApproach extends Approach {
  /** mm along the path at which it ends. */
  readonly distance: number;
  /** It holds for this start alone. */
  readonly start: StartState;
}

/** How far the service has got with the open program. It starts again when the offsets or the tool's position change. */
export interface Analysis {
  readonly stage: 'reading' | 'planning' | 'done' | 'refused';
  /** 0 to 1, while reading and again while planning. */
  readonly progress: number;
  readonly findings: readonly Finding[];
  /** Seconds at 100 % feed, waits included; known once done. */
  readonly cycleTime: number | undefined;
  /** An estimate of it, from early in planning until done. While it is here, the latest `timing` is the estimate's. */
  readonly roughCycleTime?: number;
  /** The line of the first probe without a result. The path and the times after it are as if each tripped at its target. */
  readonly knownToLine?: number;
  /** These three are known once it is read. */
  readonly extent?: Extent;
  readonly toolChanges?: readonly PlannedToolChange[];
  readonly approach?: PlannedApproach;
  readonly fallbacks: number;
}

/** The path to draw, in machine coordinates. Entry i of `lines` and `rapids` is for the piece that ends at point i. */
export interface PathPoints {
  /** x, y, z of each point. */
  readonly points: Float32Array;
  /** mm along the path, on the scale of JobProgress.distance. */
  readonly distances: Float64Array;
  readonly lines: Uint32Array;
  readonly rapids: Uint8Array;
  /** Y and Z of the A axis, in a job that turns it. The points then lie on the part, as it stands at A0. */
  readonly rotaryAxis?: Float64Array;
  /** One number, where the path depends on a probe: the distance up to which it is certain. */
  readonly knownDistance?: Float64Array;
}

export interface PathPreview extends PathPoints, PathIndex {}

/** The planned motion at 100 % feed, sampled for plotting; every array has one entry a sample. */
export interface TimingPreview {
  /** Seconds from Cycle start, waits included. */
  readonly times: Float64Array;
  /** How much of each of those times is dwells and spindle waits. */
  readonly waits: Float64Array;
  readonly distances: Float64Array;
  /** mm/s. */
  readonly speeds: Float32Array;
  /** The programmed feed in mm/s; NaN in rapids and waits. */
  readonly feeds: Float32Array;
  /** How much of each time is rapids, and what those would have taken at their top speed throughout. */
  readonly rapidTimes: Float64Array;
  readonly leastRapidTimes: Float64Array;
  /** How much of each time is motion that ignores the overrides. */
  readonly lockedTimes: Float64Array;
  /** What binds until the next sample, as an index into BINDING_LIMITS. */
  readonly limits: Uint8Array;
}

export interface ProgramRecord {
  readonly id: number;
  readonly name: string;
  readonly lineCount: number;
  readonly openedAt: string;
  readonly cycleTime: number | null;
}

export interface Macro {
  readonly id: number;
  readonly name: string;
  readonly text: string;
}

export interface StoredProfile {
  readonly name: string;
  readonly json: string;
}

/** The store was found damaged at the start, and an empty one stands in for it. */
export interface StoreDamage {
  /** A clause, such as "the file is empty". */
  readonly cause: string;
  /** The folder to which it was moved; null if nothing was left of it. */
  readonly keptIn: string | null;
  /** Of the newest sound backup, in ISO 8601; null if there is none. */
  readonly backupMadeAt: string | null;
}

export interface LogEntry {
  /** ISO 8601, UTC. */
  readonly time: string;
  readonly level: 'info' | 'warning' | 'error';
  /** In the operator's words. */
  readonly text: string;
}

/** The latest of each of these, `reply` and `problem` aside, is the whole state. A new screen gets them all at once. */
export type ServerMessage =
  /** Comes again when the machine is changed, and then clears the analysis and both previews. */
  | { readonly type: 'hello'; readonly version: number; readonly profile: Profile; readonly examples: string[] }
  /** `error` is the reason for a refusal, in the operator's words. Only a query has an `answer`. */
  | { readonly type: 'reply'; readonly id: number; readonly error?: string; readonly answer?: Answers[keyof Answers] }
  /** About 30 a second, so silence means a lost connection. */
  | { readonly type: 'status'; readonly status: MachineStatus }
  /** Only to a screen that names itself with `&window=ID`, and before its first status. */
  | { readonly type: 'authority'; readonly authority: Authority }
  /** Clears the analysis and both previews. */
  | { readonly type: 'program'; readonly program: OpenProgram | null }
  /** In place of a `program` that is not null, for a screen that connects with `&bulk=pieces`. */
  | { readonly type: 'programText'; readonly programText: PagedProgram }
  /** While there is one, no program is open. */
  | { readonly type: 'drawing'; readonly drawing: OpenDrawing | null }
  | { readonly type: 'analysis'; readonly analysis: Analysis }
  | { readonly type: 'path'; readonly path: PathPreview }
  | { readonly type: 'timing'; readonly timing: TimingPreview }
  /** Whether the file that a launcher opened now holds another text. */
  | { readonly type: 'programFile'; readonly hasChanged: boolean }
  /** Why the service cannot keep the computer awake for the job under way; null if it does, or need not. */
  | { readonly type: 'awake'; readonly failure: string | null }
  /** Newest first. `runs` is the first page of `runCount`. `interruptedRunId` is the latest's, until it is dismissed. */
  | {
      readonly type: 'jobs';
      readonly runs: RunRecord[];
      readonly runCount: number;
      readonly programs: ProgramRecord[];
      readonly interruptedRunId?: number;
    }
  /** Only after a start that found damage; null once the operator has answered. */
  | { readonly type: 'damage'; readonly damage: StoreDamage | null }
  /** What the operator has chosen and written. The history is newest first. */
  | {
      readonly type: 'operator';
      readonly preferences: Preferences;
      readonly macros: readonly Macro[];
      readonly mdiHistory: readonly string[];
    }
  | { readonly type: 'profiles'; readonly profiles: readonly StoredProfile[] }
  /** The latest, newest first. */
  | { readonly type: 'log'; readonly entries: readonly LogEntry[] }
  /** A fault of the service itself, such as a run that could not be stored. */
  | { readonly type: 'problem'; readonly message: string };
