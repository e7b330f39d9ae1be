import type { ProbeRequest } from './requests.ts';

/** What a routine found, for the operator. */
export interface ProbeReport {
  readonly routine: ProbeRequest['routine'];
  /** What was set, without figures, such as "G54 X and Y are now zero at the bore's centre". */
  readonly summary: string;
  readonly figures: readonly { readonly name: string; readonly value: number; readonly unit: 'mm' | 'degrees' }[];
}
