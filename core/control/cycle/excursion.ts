// What the operator does to the machine while a job waits, and how Cycle start takes it back to where the job can go on.
import type { OutputState } from '../../gcode/output-state.ts';
import type { ToolChangeResult } from '../../gcode/start.ts';
import { pointOf, poseAt, ROTARY, type Pose } from '../../geometry/pose.ts';
import { outputStateOf } from '../output-state.ts';
import type { Parts } from '../parts.ts';
import { probingRoutine } from '../probing/routines.ts';
import { follow, isSamePlace, wayAbove, wayTo, type Way } from '../routines/moves.ts';
import type { NamedRoutine, Routine, RoutineContext } from '../routines/routine.ts';
import type { ToolChange } from '../status.ts';
import { withTools, type WorkState } from '../work-state.ts';

/** A routine writes a speed as G-code, which rounds one that the program has worked out. */
const SAME_RPM = 1e-6;

function areSame(one: OutputState, other: OutputState): boolean {
  return (
    one.spindle.direction === other.spindle.direction &&
    Math.abs(one.spindle.rpm - other.spindle.rpm) < SAME_RPM &&
    one.coolant.mist === other.coolant.mist &&
    one.coolant.flood === other.coolant.flood &&
    one.digital === other.digital
  );
}

export class Excursion {
  /** The new tool's length has been taken since it was asked for. */
  isToolMeasured = false;
  private readonly parts: Parts;
  private readonly toolChange: ToolChange | undefined;
  private readonly position: Pose;
  private readonly outputs: OutputState;
  private readonly workState: WorkState;

  /** Takes note of the machine as the job has left it. */
  constructor(parts: Parts, toolChange: ToolChange | undefined) {
    this.parts = parts;
    this.toolChange = toolChange;
    this.position = parts.toolPosition();
    this.outputs = outputStateOf(parts);
    this.workState = parts.memory.workState;
  }

  /** Undefined while the tool is where the job can go on from. */
  get wayBack(): Way | undefined {
    const { profile } = this.parts;
    const here = this.parts.toolPosition();
    if (isSamePlace(here, this.position)) return undefined;
    if (!this.toolChange) return wayTo(this.position, here, profile);
    // From a tool-change position the program makes its own way back.
    const target = profile.toolChangePosition ? poseAt(pointOf(here), this.position[ROTARY]) : this.position;
    // No height but the safe one is known to suit a tool of another length, so the program goes on from up there.
    const way = wayAbove(target, here, profile);
    return isSamePlace(here, way.down) ? undefined : way;
  }

  /** What must be done next before the job goes on; undefined once nothing is left. */
  nextRoutine(context: RoutineContext): NamedRoutine | undefined {
    const { toolChange, wayBack, outputs } = this;
    const { profile } = this.parts;
    if (toolChange?.tool && profile.toolSetter?.atEveryChange && !this.isToolMeasured) {
      return probingRoutine({ routine: 'toolLength' }, context);
    }
    const areOutputsBack = areSame(outputStateOf(this.parts), outputs);
    if (wayBack === undefined && areOutputsBack) return undefined;
    const here = context.position;
    function* steps(): Routine {
      yield* follow(wayBack ?? { up: here, across: here, down: here }, here, areOutputsBack ? undefined : outputs);
      return {};
    }
    return { name: 'Returning to the job', steps: steps() };
  }

  /** What the rest of the program must be read with; undefined if it stands as it was read. */
  get changes(): Omit<ToolChangeResult, 'index'> | undefined {
    const { memory, profile } = this.parts;
    const { offsets, rotations, changedTools, heightMap } = memory.workState;
    const position = this.parts.toolPosition();
    const before = this.workState;
    const isSame = offsets === before.offsets && changedTools === before.changedTools && heightMap === before.heightMap;
    if (isSame && isSamePlace(position, this.position)) return undefined;
    return {
      position,
      offsets,
      rotations,
      tools: withTools(profile.tools ?? [], changedTools),
      heightMapLevel: heightMap?.level,
    };
  }
}
