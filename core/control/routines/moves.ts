// Ways from place to place.
//
// Invariant: the tool rises before it crosses, and comes down last, at a feed.
import type { OutputState } from '../../gcode/output-state.ts';
import { poseDistance, ROTARY, type Pose } from '../../geometry/pose.ts';
import type { Profile } from '../../machine/profile.ts';
import { safeHeightOf } from '../../machine/safe-height.ts';
import { parkedTool } from '../../machine/slides.ts';
import type { Place } from '../commands.ts';
import { RoutineFailure, type NamedRoutine, type Routine, type RoutineContext } from './routine.ts';

/** mm/s. */
const DESCENT_FEED = 20;
const LANDING_FEED = 3;
const LANDING_MM = 3;
/** Nearer than this is the same place, and a job can go on from there. */
const SAME_PLACE_MM = 5e-10;

export const atHeight = ([x, y, , a]: Pose, z: number): Pose => [x, y, z, a];

export function isSamePlace(one: Pose, other: Pose): boolean {
  return poseDistance(one, other) < SAME_PLACE_MM;
}

/** The corners of a way after its start. A part that goes nowhere has two that are the same. */
export interface Way {
  readonly up: Pose;
  readonly across: Pose;
  readonly down: Pose;
}

/** A tool that is right above or below its target has no need to rise. */
export function wayTo(target: Pose, from: Pose, profile: Profile): Way {
  if (isSamePlace(atHeight(from, 0), atHeight(target, 0))) {
    const top = atHeight(target, Math.max(from[2], target[2]));
    return { up: top, across: top, down: target };
  }
  const height = Math.max(from[2], target[2], safeHeightOf(profile));
  return { up: atHeight(from, height), across: atHeight(target, height), down: target };
}

/** The same, to the safe height above the target. */
export function wayAbove(target: Pose, from: Pose, profile: Profile): Way {
  return wayTo(atHeight(target, Math.max(from[2], safeHeightOf(profile))), from, profile);
}

/** With `outputs`, those are switched, and the spindle is at its speed, before the tool crosses. */
export function* follow({ up, across, down }: Way, from: Pose, outputs?: OutputState): Routine<void> {
  if (!isSamePlace(from, up)) yield { kind: 'move', through: [up], feed: Infinity, caption: 'Rising' };
  if (outputs) yield { kind: 'switch', ...outputs, caption: 'Spindle and coolant' };
  if (!isSamePlace(up, across)) yield { kind: 'move', through: [across], feed: Infinity, caption: 'Crossing' };
  const landing = atHeight(down, down[2] + LANDING_MM);
  if (landing[2] < across[2]) yield { kind: 'move', through: [landing], feed: DESCENT_FEED, caption: 'Going down' };
  if (!isSamePlace(across, down)) yield { kind: 'move', through: [down], feed: LANDING_FEED, caption: 'Going down' };
}

const PLACE_NAMES: Record<Place, string> = {
  safeHeight: 'the safe height',
  workZeroXY: 'X0 Y0',
  workZero: 'work zero',
  park: 'the park position',
  toolChange: 'the tool-change position',
};

export function goTo(place: Place, context: RoutineContext): NamedRoutine {
  function* steps(): Routine {
    yield* follow(wayToPlace(place, context), context.position);
    return {};
  }
  return { name: `Going to ${PLACE_NAMES[place]}`, steps: steps() };
}

/** A stays as it is, since unwinding it could take minutes. */
function wayToPlace(place: Place, { profile, position, offset, tool }: RoutineContext): Way {
  const angle = position[ROTARY];
  const zero: Pose = [offset[0] + tool.offset[0], offset[1] + tool.offset[1], offset[2] + tool.offset[2], angle];
  switch (place) {
    case 'safeHeight':
      return wayAbove(position, position, profile);
    case 'workZeroXY':
      return wayAbove(zero, position, profile);
    case 'workZero':
      return wayTo(zero, position, profile);
    case 'park': {
      const [x, y] = parkedTool(profile, angle);
      return wayAbove([x, y, 0, angle], position, profile);
    }
    case 'toolChange': {
      if (!profile.toolChangePosition) throw new RoutineFailure("The machine's profile has no tool-change position");
      const { x, y, z } = profile.toolChangePosition;
      return wayTo([x, y, z, angle], position, profile);
    }
  }
}
