import { turned } from '../../gcode/offsets/frames.ts';
import { addPoses, poseAt } from '../../geometry/pose.ts';
import { AXES, AXIS_NAMES, type Vector } from '../../geometry/vector.ts';
import type { Outcome } from '../routines/routine.ts';
import type { Prober } from './prober.ts';
import type { ProbeReport } from './report.ts';

export interface Found extends Pick<ProbeReport, 'routine'> {
  /** In the work system as it was. An axis that is left out keeps its zero. */
  readonly zero: readonly (number | undefined)[];
  /** Ends the summary, such as "at the corner". */
  readonly where: string;
  readonly figures?: ProbeReport['figures'];
}

/** Moves the active work system's zero to what was found. Z is always found under the routine's start. */
export function newZero({ context }: Prober, { routine, zero, where, figures = [] }: Found): Outcome {
  const { offset, rotation, workSystem, position } = context;
  const shift: Vector = [zero[0] ?? 0, zero[1] ?? 0, zero[2] ?? 0];
  const axes = AXES.filter((axis) => zero[axis] !== undefined);
  const names = axes.map((axis) => AXIS_NAMES[axis]);
  const subject = names.length > 1 ? `${names.slice(0, -1).join(', ')} and ${names.at(-1)} are` : `${names[0]} is`;
  const shifts = axes.map((axis) => ({
    name: `${AXIS_NAMES[axis]}0 moved`,
    value: shift[axis],
    unit: 'mm' as const,
  }));
  const workOffset = { offset: addPoses(offset, poseAt(turned(shift, rotation), 0)), rotation };
  return {
    workOffset,
    zTouchedAt: zero[2] === undefined ? undefined : [position[0], position[1]],
    report: {
      routine,
      summary: `${workSystem} ${subject} now zero ${where}`,
      figures: [...figures, ...shifts],
      set: { ...workOffset, workSystem },
    },
  };
}
