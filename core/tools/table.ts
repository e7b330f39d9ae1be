import { withTools } from '../control/work-state.ts';
import type { Tool } from '../gcode/start.ts';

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
  /** `unmeasured`: it has no length, where other tools have one. */
  readonly lack: 'missing' | 'unmeasured' | undefined;
}

/** Each tool that a program asks for, once, in the order of first use. */
export function toolsOfJob(
  changes: readonly { tool: number; line: number; comment: string }[],
  table: readonly Tool[],
): JobTool[] {
  const lengths = new Map(table.map(({ number, offset }) => [number, offset[2]]));
  const usesLengths = table.some(({ offset }) => offset[2] !== 0);
  const lackOf = (number: number): JobTool['lack'] =>
    !lengths.has(number) ? 'missing' : usesLengths && lengths.get(number) === 0 ? 'unmeasured' : undefined;
  const tools = new Map<number, JobTool>();
  for (const { tool: number, line, comment } of changes) {
    if (number !== 0 && !tools.has(number)) tools.set(number, { number, line, comment, lack: lackOf(number) });
  }
  return [...tools.values()];
}
