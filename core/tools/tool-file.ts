// What a file of tools says, whatever its format.
import type { Finding } from '../gcode/program.ts';

export type LengthUnits = 'mm' | 'inch';
export const FIGURES = ['x', 'y', 'length', 'diameter'] as const;
export type Figure = (typeof FIGURES)[number];

/** What is left out stays as the table has it. */
export interface ListedTool extends Partial<Record<Figure, number>> {
  readonly line: number;
  readonly number: number;
  readonly comment?: string;
}

export interface ToolFile {
  /** In the file's own units. */
  readonly tools: readonly ListedTool[];
  /** Undefined where the file does not say. */
  readonly units: LengthUnits | undefined;
  readonly findings: readonly Finding[];
}

/** Enough that a length in inches comes back within `SAME_MM`, and never in exponent form. */
export function rounded(value: number): number {
  return Number(value.toFixed(6)) + 0;
}
export const SAME_MM = 5e-5;
