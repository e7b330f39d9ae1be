// G10: the work offsets and tool data that outlast the program. Returns why a line cannot be carried out, if so.
import { addPoses, pointOf, poseAt, subtractPoses, ZERO_POSE, type Pose } from '../../geometry/pose.ts';
import { A, AXIS_LETTERS, L, P, POINT_LETTERS, R, XY_LETTERS, type Block } from '../block.ts';
import { MAX_LENGTH_MM } from '../limits.ts';
import { WORK_SYSTEMS, type Tool } from '../start.ts';
import type { State } from '../state.ts';
import { turnedPose } from './frames.ts';
import { UNDER_G68 } from './shifts.ts';
import { poseOfWords } from './words.ts';

const FANUC_SYSTEMS = 6;
const TOO_FAR = `the offset is over ${MAX_LENGTH_MM} mm; check the decimal points`;

const isPossible = (lengths: readonly number[]): boolean => lengths.every((mm) => Math.abs(mm) <= MAX_LENGTH_MM);

export function store(block: Block, state: State): string | undefined {
  const kind = block.value(L);
  if (state.dialect === 'fanuc') {
    if (kind === 2) return setWorkOffset(block, false, state);
    if (kind === 10 || kind === 12) return setTool(block, state, (tool) => fanucTool(block, tool, state));
    return 'in the fanuc dialect G10 takes L2 (work offset), L10 (tool length) or L12 (tool radius); check L';
  }
  if (kind === 2 || kind === 20) return setWorkOffset(block, kind === 20, state);
  if (kind === 1 || kind === 10 || kind === 11)
    return setTool(block, state, (tool) => linuxcncTool(block, tool, state));
  return 'G10 takes L2 or L20 (work offset), or L1, L10 or L11 (tool); check L';
}

function setWorkOffset(block: Block, isFromHere: boolean, state: State): string | undefined {
  const { frames, modes, toolpath, events, dialect } = state;
  const number = block.value(P) ?? NaN;
  const [first, last] = dialect === 'fanuc' ? [1, FANUC_SYSTEMS] : [0, WORK_SYSTEMS.length];
  if (!Number.isInteger(number) || number < first || number > last) {
    return `G10 needs a work system; give P1 for G54, up to P${last} for ${WORK_SYSTEMS[last - 1]}`;
  }
  if (isFromHere && block.has(R)) return 'G10 L20 takes no rotation (R); set that with G10 L2';
  if (frames.pivot) return `G10 ${UNDER_G68}`;
  const workSystem = number === 0 ? frames.workSystem : WORK_SYSTEMS[number - 1];
  const before = frames.offsets[workSystem];
  const rotation = block.value(R) ?? frames.rotations[workSystem] ?? 0;
  let offset: Pose;
  if (isFromHere) {
    const fromZero = subtractPoses(toolpath.pose, addPoses(before, poseAt(frames.toolOffset, 0)));
    const here = subtractPoses(turnedPose(fromZero, -rotation), frames.shift);
    offset = addPoses(before, turnedPose(subtractPoses(here, poseOfWords(block, modes.units, here)), rotation));
  } else if (dialect === 'fanuc' && modes.isIncremental) {
    offset = addPoses(before, poseOfWords(block, modes.units, ZERO_POSE));
  } else offset = poseOfWords(block, modes.units, before);
  if (!isPossible(offset)) return TOO_FAR;
  frames.offsets[workSystem] = offset;
  frames.rotations[workSystem] = rotation;
  events.add({ kind: 'workOffset', workSystem, offset, rotation }, block.line);
  return undefined;
}

function setTool(
  block: Block,
  { tools, toolLength }: State,
  change: (tool: Tool) => Tool | string,
): string | undefined {
  const number = block.value(P) ?? NaN;
  if (!Number.isInteger(number) || number < 1) return "G10 needs the tool's number; give P1 or above";
  const tool = change(tools.toolOf(number));
  if (typeof tool === 'string') return tool;
  if (!isPossible([...tool.offset, tool.diameter])) return TOO_FAR;
  tools.store(tool, block.line);
  toolLength.followTable();
  return undefined;
}

function linuxcncTool(block: Block, tool: Tool, { frames, modes, toolpath, dialect }: State): Tool | string {
  const kind = block.values[L];
  if (block.has(A) || !block.hasAny(POINT_LETTERS | (1 << R)))
    return `G10 L${kind} takes X, Y, Z or R; check its words`;
  if (dialect === 'mach3' && block.hasAny(XY_LETTERS)) return 'on Mach3, G10 L1 sets other things with X; give Z or R';
  const diameter = block.has(R) ? 2 * block.values[R] * modes.units.millimetres : tool.diameter;
  const before = poseAt(tool.offset, 0);
  if (kind === 1) return { ...tool, diameter, offset: pointOf(poseOfWords(block, modes.units, before)) };
  const isTurned = kind === 10 ? frames.degrees !== 0 || frames.pivot : frames.rotations['G59.3'];
  if (isTurned && block.hasAny(XY_LETTERS)) return `G10 L${kind} cannot measure X or Y under a rotation; remove that`;
  const zero = kind === 10 ? subtractPoses(frames.zero, poseAt(frames.toolOffset, 0)) : frames.offsets['G59.3'];
  const bare = subtractPoses(toolpath.pose, zero);
  const wanted = poseOfWords(block, modes.units, subtractPoses(bare, before));
  return { ...tool, diameter, offset: pointOf(subtractPoses(bare, wanted)) };
}

function fanucTool(block: Block, tool: Tool, { modes }: State): Tool | string {
  if (!block.has(R) || block.hasAny(AXIS_LETTERS))
    return `G10 L${block.values[L]} takes its value as R; check its words`;
  const mm = block.values[R] * modes.units.millimetres;
  const kept = Number(modes.isIncremental);
  if (block.values[L] === 12) return { ...tool, diameter: kept * tool.diameter + 2 * mm };
  return { ...tool, offset: [tool.offset[0], tool.offset[1], kept * tool.offset[2] + mm] };
}
