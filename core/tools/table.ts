import { withTools } from '../control/work-state.ts';
import type { Tool } from '../gcode/program.ts';

export interface TableTool extends Tool {
  /** `changed`: the profile defines it, and other figures stand in for those. */
  readonly source: 'profile' | 'changed' | 'added';
}

/** The tools that a job would get, by number. */
export function toolTableOf(profileTools: readonly Tool[], changedTools: readonly Tool[]): TableTool[] {
  const defined = new Set(profileTools.map(({ number }) => number));
  const sourceOf = (tool: Tool): TableTool['source'] =>
    !changedTools.includes(tool) ? 'profile' : defined.has(tool.number) ? 'changed' : 'added';
  return withTools(profileTools, changedTools)
    .map((tool) => ({ ...tool, source: sourceOf(tool) }))
    .sort((a, b) => a.number - b.number);
}

export interface JobTool {
  readonly number: number;
  /** Of its first change. */
  readonly line: number;
  /** The program's, where it has one. */
  readonly comment: string;
  readonly isMissing: boolean;
}

/** Each tool that a program asks for, once, in the order of first use. */
export function toolsOfJob(
  changes: readonly { tool: number; line: number; comment: string }[],
  table: readonly Tool[],
): JobTool[] {
  const known = new Set(table.map(({ number }) => number));
  const tools = new Map<number, JobTool>();
  for (const { tool: number, line, comment } of changes) {
    if (number !== 0 && !tools.has(number)) tools.set(number, { number, line, comment, isMissing: !known.has(number) });
  }
  return [...tools.values()];
}
