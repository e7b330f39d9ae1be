import type { WorkSystem } from '../../gcode/start.ts';
import type { Pose } from '../../geometry/pose.ts';
import type { ProbeRequest } from './requests.ts';

/** What a routine found, for the operator. */
export interface ProbeReport {
  readonly routine: ProbeRequest['routine'];
  /** What was set, without figures, such as "G54 X and Y are now zero at the bore's centre". */
  readonly summary: string;
  readonly figures: readonly { readonly name: string; readonly value: number; readonly unit: 'mm' | 'degrees' }[];
  /** What a work offset was set to, by which a screen can tell whether the result still stands. */
  readonly set?: { readonly workSystem: WorkSystem; readonly offset: Pose; readonly rotation: number };
}
