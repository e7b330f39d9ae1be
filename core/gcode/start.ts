// What a program is read from, beside its text. Millimetres, degrees and machine coordinates throughout.
import { ZERO_POSE, type Pose } from '../geometry/pose.ts';
import type { Vector } from '../geometry/vector.ts';
import type { JobMethod } from '../methods/choice.ts';
import type { OutputState } from './output-state.ts';

export const WORK_SYSTEMS = ['G54', 'G55', 'G56', 'G57', 'G58', 'G59', 'G59.1', 'G59.2', 'G59.3'] as const;
export type WorkSystem = (typeof WORK_SYSTEMS)[number];

/** Where each work system's zero lies, in machine coordinates. */
export type WorkOffsets = Readonly<Record<WorkSystem, Pose>>;

export const ZERO_OFFSETS: WorkOffsets = {
  G54: ZERO_POSE,
  G55: ZERO_POSE,
  G56: ZERO_POSE,
  G57: ZERO_POSE,
  G58: ZERO_POSE,
  G59: ZERO_POSE,
  'G59.1': ZERO_POSE,
  'G59.2': ZERO_POSE,
  'G59.3': ZERO_POSE,
};

/** Degrees anticlockwise about Z through each work system's zero (G10 L2 R); 0 where none is given. */
export type WorkRotations = Readonly<Partial<Record<WorkSystem, number>>>;

/** Whose rules apply where controls read the same text differently. */
export const DIALECTS = ['linuxcnc', 'fanuc', 'mach3', 'grbl'] as const;
export type Dialect = (typeof DIALECTS)[number];

export interface Tool {
  readonly number: number;
  /** What G43 adds to a programmed position. Z is the tool's length. */
  readonly offset: Vector;
  readonly diameter: number;
  readonly comment: string;
}

/** The fields of a machine profile that decide how a program is read. */
export interface MachineSettings {
  /** linuxcnc if left out. */
  readonly dialect?: Dialect;
  /** Until the program gives G20 or G21; mm if left out. */
  readonly units?: 'mm' | 'inch';
  /** M codes that mean nothing on this machine, and are passed over. */
  readonly harmlessMCodes?: readonly number[];
  /** Laser mode: S, M3, M4 and M5 make no event and no stop, and each cut carries its power instead. */
  readonly laser?: { readonly fullPowerS: number };
  /** Where G28 and G30 go, in machine coordinates; machine zero if left out. */
  readonly g28Position?: Pose;
  readonly g30Position?: Pose;
  readonly tools?: readonly Tool[];
  /** In machine coordinates. M6 rises to this Z, crosses, waits for the operator, and crosses back at that height. */
  readonly toolChangePosition?: { readonly x: number; readonly y: number; readonly z: number };
  /** The length of the tool in the spindle always applies, without G43, and G49 goes back to it. */
  readonly automaticToolLength?: boolean;
  readonly toolSetter?: { readonly atEveryChange: boolean };
}

/** A probed surface on an even grid. */
export interface HeightMap {
  /** X and Y of the first point and the last, in machine coordinates. */
  readonly from: readonly [number, number];
  readonly to: readonly [number, number];
  /** Points along X, and along Y; 2 or more. */
  readonly columns: number;
  readonly rows: number;
  /** Machine Z of each contact, row by row from `from`, with X rising within a row. */
  readonly heights: readonly number[];
  /** What counts as level: the surface's Z where Z zero was set. A job is raised by the height above this. */
  readonly level: number;
}

/** What the operator changed while the job waited at an M6. */
export interface ToolChangeResult extends Pick<StartState, 'offsets' | 'rotations' | 'tools'> {
  /** That of the M6, in a job. */
  readonly place?: Place;
  /** That of the 'toolChange' event. */
  readonly index: number;
  /** Where the tool stands, and the program goes on from. */
  readonly position: Pose;
  /** The height map's `level` from here on, if Z zero was set at another place. */
  readonly heightMapLevel?: number;
}

/** For text that the operator runs by hand: a line of MDI, a macro, or a step of a routine. */
export interface ManualStart extends OutputState {
  /** G-code words that set the modes, such as an earlier reading's `ManualEnd.modes`. */
  readonly modes: string;
}

/** One reading of a line. */
export interface Place {
  readonly line: number;
  /** Counts the readings of that line, which loops and subroutines repeat. 1 if left out. */
  readonly pass?: number;
}

/** What the controller keeps from job to job, and a program can change. */
export interface Setting {
  readonly offsets: WorkOffsets;
  readonly rotations: WorkRotations;
  readonly tools: readonly Tool[];
  readonly tool: number;
}

/** What a job has found out on its way, which the program's text does not say. */
export interface Discoveries {
  readonly probes: readonly (Place & Omit<ProbeResult, 'place'>)[];
  /** Without a position, the tool went on from where the program had left it. */
  readonly toolChanges: readonly (Place & Omit<Setting, 'tool'> & { readonly position?: Pose })[];
}

/** A run that ended early, from the top of its program and through any resumes. */
export interface Past extends Discoveries {
  readonly began: Setting;
  readonly left: Setting;
}

export interface Restart extends Place {
  /** The run that is resumed. Without it, the skipped lines are read with the present offsets and tools. */
  readonly past?: Past;
  /** Where the tool is taken to have stood at the top of the program, for moves that count from there. */
  readonly origin: Pose;
  /** Where the job starts at a tool change or just after one, it goes on from this machine Z or higher. */
  readonly clearHeight?: number;
}

/** How a probing move ended, in machine coordinates. */
export interface ProbeResult {
  /** That of the probing move, in a job. */
  readonly place?: Place;
  /** Whether the probe changed to the state that was sought. */
  readonly isTripped: boolean;
  /** Where it did so; the target after a miss. */
  readonly position: Pose;
  /** Where the tool came to rest, and the program goes on from. */
  readonly restPosition: Pose;
}

/** What a program starts from. It is plain data, and with the text and the profile it decides the whole reading. */
export interface StartState {
  readonly position: Pose;
  readonly offsets: WorkOffsets;
  readonly workSystem: WorkSystem;
  readonly rotations?: WorkRotations;
  /** The tool in the spindle; 0, or left out, for none. */
  readonly tool?: number;
  /** The job's own, which replace the profile's. */
  readonly tools?: readonly Tool[];
  readonly dialect?: Dialect;
  /** The operator's switch: lines that start with / are passed over. Off if left out. */
  readonly blockDelete?: boolean;
  /**
   * The results of the program's first probing moves, in order. After each probe the controller reads the program
   * again from the same start, with one more result here. Everything up to that probe's event is then unchanged.
   */
  readonly probeResults?: readonly ProbeResult[];
  /** The same for each tool change at which the operator moved the tool, or changed an offset or a length. In order. */
  readonly toolChangeResults?: readonly ToolChangeResult[];
  /** The job follows this surface. */
  readonly heightMap?: HeightMap;
  /** The job leaves out what comes before this line, and begins with an approach to it. */
  readonly restart?: Restart;
  readonly manual?: ManualStart;
  /** The job's own choice, in place of the profile's. */
  readonly method?: JobMethod;
  /** What the operator has switched on before the job; nothing if left out. */
  readonly outputsOn?: OutputState;
}

/** For plain data whose fields are always written in the same order. */
function isSame(a: unknown, b: unknown): boolean {
  return a === b || JSON.stringify(a) === JSON.stringify(b);
}

function isSameList(a: readonly unknown[] = [], b: readonly unknown[] = []): boolean {
  return a === b || (a.length === b.length && a.every((entry, index) => isSame(entry, b[index])));
}

/** Whether two starts agree in all but their position and work offsets. It is quick where they share their parts. */
export function haveSameSettings(a: StartState, b: StartState): boolean {
  return (
    a.workSystem === b.workSystem &&
    (a.tool ?? 0) === (b.tool ?? 0) &&
    a.dialect === b.dialect &&
    (a.blockDelete ?? false) === (b.blockDelete ?? false) &&
    WORK_SYSTEMS.every((system) => (a.rotations?.[system] ?? 0) === (b.rotations?.[system] ?? 0)) &&
    (a.tools === undefined) === (b.tools === undefined) &&
    isSameList(a.tools, b.tools) &&
    isSameList(a.probeResults, b.probeResults) &&
    isSameList(a.toolChangeResults, b.toolChangeResults) &&
    isSame(a.heightMap, b.heightMap) &&
    isSame(a.restart, b.restart) &&
    isSame(a.manual, b.manual) &&
    isSame(a.method, b.method) &&
    isSame(a.outputsOn, b.outputsOn)
  );
}
