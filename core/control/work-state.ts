// What a machine remembers from one job to the next, and the start that a program is read from.
import type { OutputState } from '../gcode/output-state.ts';
import {
  ZERO_OFFSETS,
  type Dialect,
  type HeightMap,
  type Restart,
  type StartState,
  type Tool,
  type WorkOffsets,
  type WorkRotations,
  type WorkSystem,
} from '../gcode/start.ts';
import type { Pose } from '../geometry/pose.ts';
import type { Profile } from '../machine/profile.ts';
import type { JobMethod } from '../methods/choice.ts';

export interface WorkState {
  readonly offsets: WorkOffsets;
  readonly rotations: WorkRotations;
  readonly workSystem: WorkSystem;
  /** The tool in the spindle; 0 for none. */
  readonly tool: number;
  /** Those that the operator, or a program's G10, has set. Each stands in for the profile's tool of that number. */
  readonly changedTools: readonly Tool[];
  /** The last one probed. Jobs follow it only while `followsHeightMap`. */
  readonly heightMap?: HeightMap;
  readonly followsHeightMap?: boolean;
}

export const FRESH_WORK_STATE: WorkState = {
  offsets: ZERO_OFFSETS,
  rotations: {},
  workSystem: 'G54',
  tool: 0,
  changedTools: [],
};

/** The operator's choices of how the open program is read. */
export interface ReadingChoices {
  /** Undefined where the profile's applies. */
  readonly dialect: Dialect | undefined;
  readonly blockDelete: boolean;
  /** For the open program alone; undefined where the profile's applies. */
  readonly method?: JobMethod;
  /** Where the next job is to start, if not at the top. */
  readonly restart?: Restart;
}

export function withTools(table: readonly Tool[], changes: readonly Tool[]): Tool[] {
  const changed = new Set(changes.map((tool) => tool.number));
  return [...table.filter((tool) => !changed.has(tool.number)), ...changes];
}

/** The job, the planner's read-ahead and the analysis all take their start from here, so they read the same program. */
export function startStateOf(
  state: WorkState & ReadingChoices & { readonly outputsOn?: OutputState },
  position: Pose,
  profile: Profile,
): StartState {
  const { offsets, rotations, workSystem, tool, changedTools, dialect, blockDelete, method, restart, outputsOn } =
    state;
  const heightMap = state.followsHeightMap ? state.heightMap : undefined;
  const tools = changedTools.length > 0 ? withTools(profile.tools ?? [], changedTools) : undefined;
  return {
    position,
    offsets,
    rotations,
    workSystem,
    tool,
    tools,
    dialect,
    blockDelete,
    method,
    heightMap,
    restart,
    outputsOn,
  };
}
