// The log's lines that carry lengths. They are in the units that the screen showed at the time.
import type { ProbeReport } from '../../control/probing/report.ts';
import type { WorkState } from '../../control/work-state.ts';
import { WORK_SYSTEMS } from '../../gcode/start.ts';
import { describeLength, INCHES, MILLIMETRES } from '../../gcode/units.ts';
import { ROTARY, type Pose } from '../../geometry/pose.ts';

export type Units = 'mm' | 'inch';

/** More than this many at once, as from an import, are counted instead. */
const MAX_NAMED_TOOLS = 3;

export class Figures {
  readonly #units: Units;
  readonly #axisCount: number;

  constructor(units: Units, axisCount: number) {
    this.#units = units;
    this.#axisCount = axisCount;
  }

  length(mm: number): string {
    return describeLength(Number(mm.toFixed(3)), this.#units === 'mm' ? MILLIMETRES : INCHES);
  }

  angle(degrees: number): string {
    return `${+degrees.toFixed(3)}°`;
  }

  /** Of the axes that differ. */
  poseChange(before: Pose, after: Pose): string[] {
    return [...'XYZA'.slice(0, this.#axisCount)].flatMap((name, axis) => {
      const figure = (pose: Pose): string => (axis === ROTARY ? this.angle(pose[axis]) : this.length(pose[axis]));
      return before[axis] === after[axis] ? [] : `${name} ${figure(after)} (was ${figure(before)})`;
    });
  }
}

export function describeReport({ summary, figures: found }: ProbeReport, figures: Figures): string {
  const parts = found.map(
    ({ name, value, unit }) => `${name} ${unit === 'mm' ? figures.length(value) : figures.angle(value)}`,
  );
  return `${summary}${parts.length > 0 ? `: ${parts.join(', ')}` : ''}.`;
}

export function describeWorkChanges(before: WorkState, after: WorkState, figures: Figures): string[] {
  const lines: string[] = [];
  for (const system of WORK_SYSTEMS) {
    const parts = figures.poseChange(before.offsets[system], after.offsets[system]);
    const [was, is] = [before.rotations[system] ?? 0, after.rotations[system] ?? 0];
    if (was !== is) parts.push(`rotation ${figures.angle(is)} (was ${figures.angle(was)})`);
    if (parts.length > 0) lines.push(`${system} offset: ${parts.join(', ')}.`);
  }
  if (after.workSystem !== before.workSystem) lines.push(`${after.workSystem} is the active work offset.`);
  if (after.tool !== before.tool)
    lines.push(after.tool === 0 ? 'The spindle is empty.' : `T${after.tool} is in the spindle.`);
  lines.push(...describeToolChanges(before, after, figures));
  if (before.heightMap && !after.heightMap) lines.push('The height map was cleared.');
  else if (Boolean(after.followsHeightMap) !== Boolean(before.followsHeightMap)) {
    lines.push(after.followsHeightMap ? 'Jobs follow the height map.' : 'Jobs no longer follow the height map.');
  }
  return lines;
}

function describeToolChanges(before: WorkState, after: WorkState, figures: Figures): string[] {
  const known = new Set(before.changedTools.map((tool) => JSON.stringify(tool)));
  const kept = new Set(after.changedTools.map((tool) => tool.number));
  const lines = [
    ...after.changedTools
      .filter((tool) => !known.has(JSON.stringify(tool)))
      .map(
        ({ number, offset, diameter }) =>
          `T${number}: length ${figures.length(offset[2])}, diameter ${figures.length(diameter)}.`,
      ),
    ...before.changedTools
      .filter(({ number }) => !kept.has(number))
      .map(({ number }) => `The figures set for T${number} were removed.`),
  ];
  return lines.length > MAX_NAMED_TOOLS ? [`${lines.length} tools were changed.`] : lines;
}
