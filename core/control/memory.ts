// What the operator and the running program leave behind: zeros, tools, the height map and messages.
import type { ProgramEvent } from '../gcode/program.ts';
import type { HeightMap, Tool, WorkSystem } from '../gcode/start.ts';
import { ORIGIN } from '../geometry/vector.ts';
import { MAX_TOOLS } from './command-limits.ts';
import { Surface } from './height-map/surface.ts';
import type { ProbeReport } from './probing/report.ts';
import type { Outcome } from './routines/routine.ts';
import type { ProgramMessage } from './status.ts';
import { withTools, type WorkState } from './work-state.ts';
import { WorkZeros } from './work-zeros.ts';

/** Each status carries them, so they are few. */
const MAX_MESSAGES = 20;

export class Memory {
  readonly zeros: WorkZeros;
  tool: number;
  /** It has not been measured since it was put in, and may stand out by any length. */
  isToolNew = false;
  /** The latest of the present or the last job, oldest first. */
  messages: readonly ProgramMessage[] = [];
  probeReport: ProbeReport | undefined;
  heightMap: HeightMap | undefined;
  followsHeightMap: boolean | undefined;
  private changedTools: readonly Tool[];
  private readonly profileTools: readonly Tool[];
  private reported: WorkState;
  /** The level that a map had before the change of offset which `with` undoes. */
  private levelUndo: { readonly level: number; readonly of: HeightMap; readonly with: unknown } | undefined;

  constructor(state: WorkState, profileTools: readonly Tool[]) {
    this.zeros = new WorkZeros(state);
    this.tool = state.tool;
    this.changedTools = state.changedTools;
    this.heightMap = state.heightMap;
    this.followsHeightMap = state.followsHeightMap;
    this.profileTools = profileTools;
    this.reported = state;
  }

  get workState(): WorkState {
    const { offsets, rotations, workSystem } = this.zeros;
    const { tool, changedTools, heightMap, followsHeightMap } = this;
    return { offsets, rotations, workSystem, tool, changedTools, heightMap, followsHeightMap };
  }

  /** One that is not in the table has no size. */
  toolOf(number: number): Tool {
    const isIt = (tool: Tool): boolean => tool.number === number;
    const blank = { number, offset: ORIGIN, diameter: 0, comment: '' };
    return this.changedTools.find(isIt) ?? this.profileTools.find(isIt) ?? blank;
  }

  /** Returns the reason if it is refused. */
  setTools(tools: readonly Tool[]): string | undefined {
    const twice = tools.find(({ number }, index) => tools.findIndex((tool) => tool.number === number) < index);
    if (twice) return `T${twice.number} is given twice.`;
    const changed = withTools(this.changedTools, tools);
    if (changed.length > MAX_TOOLS) return `The table holds ${MAX_TOOLS} tools at most.`;
    this.changedTools = changed;
    return undefined;
  }

  /** A tool that the profile has goes back to the profile's figures. Returns the reason if it is refused. */
  removeTool(number: number): string | undefined {
    const isInProfile = this.profileTools.some((tool) => tool.number === number);
    const kept = this.changedTools.filter((tool) => tool.number !== number);
    if (kept.length === this.changedTools.length) {
      return isInProfile ? `T${number} is in the machine's profile. Remove it there.` : `There is no T${number}.`;
    }
    if (number === this.tool && !isInProfile) return `T${number} is in the spindle, and its length is in use.`;
    this.changedTools = kept;
    return undefined;
  }

  declareTool(number: number): void {
    this.isToolNew ||= number !== this.tool;
    this.tool = number;
  }

  /** Takes each event as the job reaches it. */
  note(event: ProgramEvent): void {
    if (event.kind === 'workOffset') this.zeros.setOffset(event.workSystem, event.offset, event.rotation);
    if (event.kind === 'toolInSpindle') this.declareTool(event.tool);
    if (event.kind === 'toolChange') this.isToolNew = true;
    if (event.kind === 'toolData') this.changedTools = withTools(this.changedTools, [event.tool]);
    if (event.kind === 'message') {
      this.messages = [...this.messages.slice(1 - MAX_MESSAGES), { line: event.line, text: event.text }];
    }
  }

  /** Takes what a routine has found. */
  keep({ workOffset, tool, heightMap, report }: Outcome, workSystem: WorkSystem): void {
    if (workOffset) this.zeros.setOffset(workSystem, workOffset.offset, workOffset.rotation);
    if (tool) [this.changedTools, this.isToolNew] = [withTools(this.changedTools, [tool]), false];
    if (heightMap) [this.heightMap, this.followsHeightMap] = [heightMap, true];
    this.probeReport = report ?? this.probeReport;
  }

  /** Z zero has just been set with the tool here. True if that is over the map, whose level is then taken there. */
  levelAt(x: number, y: number): boolean {
    const map = this.heightMap;
    const surface = map && new Surface(map);
    if (!map || surface?.distanceTo([x, y, 0]) !== 0) return false;
    this.setLevel(map, surface.heightAt(x, y));
    return true;
  }

  undoOffsetChange(): void {
    const { zeros, heightMap, levelUndo } = this;
    const { undo } = zeros;
    if (!undo) return;
    zeros.setOffset(undo.workSystem, undo.offset, undo.rotation);
    if (levelUndo?.with === undo && levelUndo.of === heightMap) this.setLevel(heightMap, levelUndo.level);
  }

  /** The work state, if it has changed since the last call. A run of G10 lines is thus stored once. */
  takeChange(): WorkState | undefined {
    const { workState, reported } = this;
    this.reported = workState;
    const names = Object.keys(workState) as (keyof WorkState)[];
    return names.some((name) => workState[name] !== reported[name]) ? workState : undefined;
  }

  private setLevel(map: HeightMap, level: number): void {
    if (level === map.level) return;
    this.heightMap = { ...map, level };
    this.levelUndo = { level: map.level, of: this.heightMap, with: this.zeros.undo };
  }
}
