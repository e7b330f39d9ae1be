import { ORIGIN, type Vector } from '../geometry/vector.ts';
import { Q, T, type Block } from './block.ts';
import type { EventList } from './events.ts';
import type { FindingList } from './findings.ts';
import { LimitPassed, MAX_NAMES } from './limits.ts';
import type { Tool } from './start.ts';
import { printable } from './syntax/faults.ts';

export const TOOL_TABLE = "the tool table (--tools, or the profile's tools)";

export const isToolNumber = (value: number): boolean => Number.isInteger(value) && value >= 0;

/** The tool table, and which tool is in the spindle. Tool 0 is none, and has no length and no diameter. */
export class ToolRack {
  current: number;
  selected: number | undefined;
  /** The H of the G43 that is in force. */
  lengthNumber: number | undefined;
  #selectionComment = '';
  #tools: Map<number, Tool>;
  readonly #hasTable: boolean;
  readonly #events: EventList;
  readonly #findings: FindingList;

  constructor(tools: readonly Tool[], current: number, events: EventList, findings: FindingList) {
    this.current = current;
    this.#tools = new Map(tools.map((tool) => [tool.number, tool]));
    this.#hasTable = tools.length > 0;
    this.#events = events;
    this.#findings = findings;
  }

  /** One that is not in the table is blank. */
  toolOf(number: number): Tool {
    return this.#tools.get(number) ?? { number, offset: ORIGIN, diameter: 0, comment: '' };
  }

  /** A job that began without a table goes on without needing one, even once a tool has been measured. */
  replaceTable(tools: readonly Tool[]): void {
    this.#tools = new Map(tools.map((tool) => [tool.number, tool]));
  }

  store(tool: Tool, line: number): void {
    this.#tools.set(tool.number, tool);
    if (this.#tools.size > MAX_NAMES) throw new LimitPassed(`there are more than ${MAX_NAMES} tools; use fewer`);
    this.#events.add({ kind: 'toolData', tool }, line);
  }

  /** Shops without a table set Z zero for each tool, while their posts write G43 all the same. */
  offsetOf(number: number, line: number): Vector {
    if (!this.#isMissing(number)) return this.toolOf(number).offset;
    if (this.#hasTable) this.#findings.fault(line, `G43 needs the length of tool ${number}; add it to ${TOOL_TABLE}`);
    else
      this.#findings.once('warning', line, 'there is no tool table, so G43 adds no length; set Z zero for each tool');
    return ORIGIN;
  }

  diameterOf(number: number, line: number): number {
    if (this.#isMissing(number)) {
      this.#findings.fault(line, `cutter compensation needs the diameter of tool ${number}; add it to ${TOOL_TABLE}`);
    }
    return this.toolOf(number).diameter;
  }

  select(block: Block): void {
    const tool = block.values[T];
    if (!isToolNumber(tool)) {
      return this.#findings.fault(block.line, `T${tool} is not a tool number; give a whole number, 0 or more`);
    }
    this.selected = tool;
    this.#selectionComment = block.comment;
    this.#events.selectTool(tool, block.line);
  }

  /** M6. */
  change({ line, comment: own }: Block, index: number): void {
    const tool = (this.current = this.selected ?? this.current);
    const comment = printable(own || this.#selectionComment || this.toolOf(tool).comment);
    this.#events.add({ kind: 'toolChange', index, tool, comment }, line);
  }

  /** M61. */
  declare(block: Block): void {
    const tool = block.value(Q) ?? NaN;
    if (!isToolNumber(tool)) return this.#findings.fault(block.line, "M61 needs the tool's number, as in M61 Q3");
    this.current = tool;
    this.#events.add({ kind: 'toolInSpindle', tool }, block.line);
  }

  #isMissing(number: number): boolean {
    return number !== 0 && !this.#tools.has(number);
  }
}
