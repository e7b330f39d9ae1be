import { poseAt, ROTARY, ZERO_POSE, type Pose } from '../../geometry/pose.ts';
import { safeHeightOf } from '../../machine/safe-height.ts';
import { rangeAlong } from '../../machine/travel.ts';
import { RoutineFailure, type Routine, type RoutineContext } from '../routines/routine.ts';
import { DOWN, Prober } from './prober.ts';
import { isInTravel, shareInTravel } from './reach.ts';
import type { Pace } from './requests.ts';

/** A tool setter is sprung, so it takes a faster approach than a plate does. */
const PACE: Pace = { searchFeed: 8, touchFeed: 1, travelFeed: 25, backOff: 1 };
/** The search reaches this far past both the longest tool and one of no length. */
const MARGIN_MM = 1;

/** Ends above the setter, at the height at which it crossed. */
export function* toolLength(context: RoutineContext): Routine {
  const { profile, position, tool } = context;
  const { toolSetter } = profile;
  if (!toolSetter) throw new RoutineFailure(`${profile.name} has no tool setter; add one on the Machine page`);
  if (tool.number === 0) throw new RoutineFailure('No tool is in the spindle; say which one is, on the Tools page');

  const [x, y] = [toolSetter.x + tool.offset[0], toolSetter.y + tool.offset[1]];
  const overSetter = (z: number): Pose => poseAt([x, y, z], position[ROTARY]);
  const overStart = (z: number): Pose => poseAt([position[0], position[1], z], position[ROTARY]);
  const searchStart = Math.min(
    toolSetter.z + toolSetter.maxToolLength + MARGIN_MM,
    rangeAlong(profile, overSetter(toolSetter.z), 2).max,
  );
  const lowest = Math.max(safeHeightOf(profile), searchStart);
  // Only a delta, whose reach narrows at the top, has to come down to cross.
  const height = [Math.max(lowest, position[2]), lowest].find(
    (z) => isInTravel(profile, overStart(z)) && shareInTravel(profile, overStart(z), overSetter(z)) === 1,
  );
  if (height === undefined || searchStart <= toolSetter.z) {
    throw new RoutineFailure("The tool setter is outside the machine's travel");
  }

  const through = [overStart(height), overSetter(height)];
  const arrival = yield { kind: 'move', through, feed: Infinity, caption: 'Going to the tool setter' };
  // With no offset of any kind, the prober's places are machine positions.
  const prober = new Prober(
    { ...context, position: arrival.position, offset: ZERO_POSE, rotation: 0, tool: { ...tool, offset: [0, 0, 0] } },
    PACE,
  );
  prober.caption = `Measuring tool ${tool.number}`;
  yield* prober.travel([x, y, searchStart], "the tool may be longer than the tool setter's longest");
  const contact = yield* prober.touchAndStay(DOWN, searchStart - toolSetter.z + MARGIN_MM);
  yield { kind: 'move', through: [overSetter(height)], feed: Infinity };

  const length = contact[2] - toolSetter.z;
  const figures = [
    { name: 'Length', value: length, unit: 'mm' },
    { name: 'Changed by', value: length - tool.offset[2], unit: 'mm' },
  ] as const;
  return {
    tool: { ...tool, offset: [tool.offset[0], tool.offset[1], length] },
    report: { routine: 'toolLength', summary: `The length of tool ${tool.number} is now in the tool table`, figures },
  };
}
