// What a file of tools would do to the table. Tools that the file does not name stay as they are.
import { MAX_TOOL_COMMENT, MAX_TOOL_NUMBER, MAX_TOOLS } from '../control/command-limits.ts';
import { decodeText } from '../gcode/decode.ts';
import { FindingList } from '../gcode/findings.ts';
import { MAX_LENGTH_MM } from '../gcode/limits.ts';
import { isRefused, type Finding } from '../gcode/program.ts';
import type { Tool } from '../gcode/start.ts';
import { INCHES } from '../gcode/units.ts';
import { readLinuxCncTable } from './linuxcnc-table.ts';
import { readToolCsv } from './tool-csv.ts';
import { FIGURES, SAME_MM, type LengthUnits, type ListedTool, type ToolFile } from './tool-file.ts';

export const MAX_TOOL_FILE_BYTES = 2 ** 20;

export interface ToolUpdate {
  /** Undefined for a new tool. */
  readonly before: Tool | undefined;
  readonly after: Tool;
}

export interface ToolImport {
  /** None if there is any fault: half a table is worse than the old one. */
  readonly updates: readonly ToolUpdate[];
  readonly unchanged: number;
  readonly findings: readonly Finding[];
}

/** Goes by the name, and failing that by whether the text starts as a LinuxCNC table does. */
export function readToolFile(name: string, bytes: Uint8Array): ToolFile {
  const text = decodeText(bytes);
  const isTable = /\.tbl$/i.test(name) || (!/\.[ct]sv$/i.test(name) && /^\s*(;|[TP]\d)/i.test(text));
  return isTable ? readLinuxCncTable(text) : readToolCsv(text);
}

/** `assumed` applies to a file that does not name its units. */
export function planImport(file: ToolFile, assumed: LengthUnits, table: readonly Tool[]): ToolImport {
  const perUnit = (file.units ?? assumed) === 'mm' ? 1 : INCHES.millimetres;
  const known = new Map(table.map((tool) => [tool.number, tool]));
  const seen = new Set<number>();
  const problems = new FindingList();
  const updates: ToolUpdate[] = [];
  for (const listed of file.tools) {
    const { line, number } = listed;
    if (number === 0) {
      problems.warn(line, 'T0 is the empty spindle, and is left out');
      continue;
    }
    const before = known.get(number);
    const after = merged(listed, perUnit, before);
    const problem = seen.has(number) ? `T${number} is in the table twice; keep one` : problemOf(listed, perUnit);
    seen.add(number);
    if (problem) problems.fault(line, problem);
    else if (!before || !isSameTool(before, after)) updates.push({ before, after });
  }
  if (new Set([...known.keys(), ...seen]).size > MAX_TOOLS)
    problems.fault(1, `the table would have more than ${MAX_TOOLS} tools; list fewer`);
  if (seen.size === 0 && !isRefused(file.findings)) problems.fault(1, 'the file lists no tools');
  const findings = [...file.findings, ...problems.inLineOrder()].sort((a, b) => a.line - b.line);
  return isRefused(findings)
    ? { updates: [], unchanged: 0, findings }
    : { updates, unchanged: seen.size - updates.length, findings };
}

function problemOf(listed: ListedTool, perUnit: number): string | undefined {
  if (listed.number > MAX_TOOL_NUMBER) return `the tool number is over ${MAX_TOOL_NUMBER}; use a smaller one`;
  if ((listed.comment?.length ?? 0) > MAX_TOOL_COMMENT)
    return `the description is over ${MAX_TOOL_COMMENT} characters long; shorten it`;
  const isTooLarge = FIGURES.some((figure) => Math.abs((listed[figure] ?? 0) * perUnit) > MAX_LENGTH_MM);
  return isTooLarge ? 'a figure is too large; check its decimal point' : undefined;
}

/** A figure that differs only by the file's rounding keeps all its digits. */
function merged(listed: ListedTool, perUnit: number, before: Tool | undefined): Tool {
  const figure = (given: number | undefined, old = 0): number =>
    given === undefined || Math.abs(given * perUnit - old) < SAME_MM ? old : given * perUnit;
  return {
    number: listed.number,
    offset: [
      figure(listed.x, before?.offset[0]),
      figure(listed.y, before?.offset[1]),
      figure(listed.length, before?.offset[2]),
    ],
    diameter: figure(listed.diameter, before?.diameter),
    comment: listed.comment ?? before?.comment ?? '',
  };
}

function isSameTool(a: Tool, b: Tool): boolean {
  return (
    a.comment === b.comment && a.diameter === b.diameter && a.offset.every((value, axis) => value === b.offset[axis])
  );
}
