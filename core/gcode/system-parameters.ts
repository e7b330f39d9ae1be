// The parameters that show the control's state. All can be read, and none can be set.
import { addPoses, POSE_AXES, POSE_AXIS_NAMES, poseAt, ROTARY, type Pose } from '../geometry/pose.ts';
import { poseLetter, type ParameterName } from './block.ts';
import type { PlainMotion } from './codes.ts';
import type { PathBuilder } from './motion/path.ts';
import type { SystemParameters } from './parameters.ts';
import { WORK_SYSTEMS } from './start.ts';
import type { State } from './state.ts';
import { INCHES, MILLIMETRES, SECONDS_PER_MINUTE, type Units } from './units.ts';

type Entry = readonly [ParameterName, () => number];

const NUMBERS_A_SYSTEM = 20;
const PLANE_CODES = [19, 18, 17];
const FANUC_MOTIONS: readonly PlainMotion[] = ['rapid', 'line', 'clockwise', 'anticlockwise'];
const FANUC_SYSTEMS = 6;

/** X, Y, Z and A, from a number on or after a prefix. */
function poseEntries(first: ParameterName, pose: () => Pose, units: () => Units): Entry[] {
  return POSE_AXES.map((axis) => [
    typeof first === 'number' ? first + axis : first + POSE_AXIS_NAMES[axis].toLowerCase(),
    () => pose()[axis] / (axis === ROTARY ? 1 : units().millimetres),
  ]);
}

/** Those of the tool's position, which a job that starts from a line has to know were read. */
function positionEntries({ skipped }: State, ...pose: Parameters<typeof poseEntries>): Entry[] {
  return poseEntries(...pose).map(([name, read], index) => [
    name,
    () => {
      skipped?.trace.readPosition(poseLetter(POSE_AXES[index]));
      return read();
    },
  ]);
}

function flags(conditions: Record<string, () => boolean>): Entry[] {
  return Object.entries(conditions).map(([name, holds]) => [name, () => Number(holds())]);
}

function entriesOf(state: State, { probing, references }: PathBuilder): Entry[] {
  const { modes, frames, toolpath, tools, outputs, machine, dialect } = state;
  const programUnits = (): Units => modes.units;
  const machineUnits = (): Units => (machine.units === 'inch' ? INCHES : MILLIMETRES);
  /** For what a probe can change. */
  const measured =
    <Value>(read: () => Value) =>
    (): Value => {
      if (probing.independent || probing.openLetters !== 0) probing.readGuess();
      return read();
    };
  const probed =
    <Value>(read: () => Value) =>
    (): Value => {
      probing.readGuess();
      return read();
    };
  const here = measured(() => frames.poseInProgram(toolpath.pose));
  const onMachine = measured(() => toolpath.pose);
  const feed = (): number => modes.feed * SECONDS_PER_MINUTE;
  const systemIndex = (): number => WORK_SYSTEMS.indexOf(frames.workSystem);
  const workOffsets = (count: number, units: () => Units): Entry[] =>
    WORK_SYSTEMS.slice(0, count).flatMap((system, index) =>
      poseEntries(
        5221 + NUMBERS_A_SYSTEM * index,
        measured(() => frames.offsets[system]),
        units,
      ),
    );
  const probeEntries = poseEntries(
    5061,
    probed(() => probing.position),
    programUnits,
  );

  if (dialect === 'fanuc') {
    return [
      [4001, () => FANUC_MOTIONS.indexOf(modes.plainMotion)],
      [4002, () => PLANE_CODES[modes.plane[2]]],
      [4003, () => (modes.isIncremental ? 91 : 90)],
      [4006, () => (modes.units === INCHES ? 20 : 21)],
      [4010, () => (modes.returnsToInitial ? 98 : 99)],
      [4014, () => 54 + systemIndex()],
      [4109, feed],
      [4111, () => tools.lengthNumber ?? 0],
      [4119, () => outputs.speed],
      [4120, () => tools.selected ?? tools.current],
      ...positionEntries(state, 5001, here, programUnits),
      // Unlike #5001, these have the tool's length in them.
      ...positionEntries(state, 5041, () => addPoses(here(), poseAt(frames.toolOffset, 0)), programUnits),
      ...positionEntries(state, 5021, onMachine, programUnits),
      ...probeEntries,
      ...workOffsets(FANUC_SYSTEMS, programUnits),
    ];
  }
  const tool = measured(() => tools.toolOf(tools.current));
  return [
    ...probeEntries,
    [5070, probed(() => Number(probing.isTripped))],
    ...poseEntries(5161, () => references.positions.G28, machineUnits),
    ...poseEntries(5181, () => references.positions.G30, machineUnits),
    ...poseEntries(
      5211,
      measured(() => frames.storedShift),
      machineUnits,
    ),
    [5220, () => systemIndex() + 1],
    ...workOffsets(WORK_SYSTEMS.length, machineUnits),
    ...WORK_SYSTEMS.map((system, index): Entry => [
      5230 + NUMBERS_A_SYSTEM * index,
      () => frames.rotations[system] ?? 0,
    ]),
    [5400, () => tools.current],
    ...poseEntries(5401, () => poseAt(tool().offset, 0), machineUnits),
    [5410, () => tool().diameter / machineUnits().millimetres],
    ...positionEntries(state, 5420, here, programUnits),
    ...positionEntries(state, '_', here, programUnits),
    ...positionEntries(state, '_abs_', onMachine, machineUnits),
    ['_feed', feed],
    ['_rpm', () => outputs.speed],
    ['_current_tool', () => tools.current],
    ['_selected_tool', () => tools.selected ?? -1],
    ['_plane', () => 10 * PLANE_CODES[modes.plane[2]]],
    ['_coord_system', () => Math.round(10 * Number(frames.workSystem.slice(1)))],
    ...flags({
      _metric: () => modes.units === MILLIMETRES,
      _imperial: () => modes.units === INCHES,
      _metric_machine: () => machineUnits() === MILLIMETRES,
      _absolute: () => !modes.isIncremental,
      _incremental: () => modes.isIncremental,
      _inverse_time: () => modes.isInverseTime,
      _units_per_minute: () => !modes.isInverseTime,
      _spindle_on: () => outputs.direction !== 'off',
      _spindle_cw: () => outputs.direction === 'clockwise',
      _mist: () => outputs.coolant.mist,
      _flood: () => outputs.coolant.flood,
      // LinuxCNC's previews read 0 here. This reading is the one that runs.
      _task: () => true,
    }),
  ];
}

export function systemParameters(state: State, path: PathBuilder): SystemParameters {
  // Most programs never ask.
  let readers: Map<ParameterName, () => number> | undefined;
  return (name) => (readers ??= new Map(entriesOf(state, path))).get(name);
}
