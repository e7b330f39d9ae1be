import { DialectWatch } from './dialects.ts';
import { EventList } from './events.ts';
import { FindingList } from './findings.ts';
import { Passes } from './flow/passes.ts';
import { Modes } from './modes.ts';
import { MoveList } from './move-list.ts';
import { FootingList } from './motion/footing-list.ts';
import { Targets } from './motion/targets.ts';
import { Toolpath } from './motion/toolpath.ts';
import { FrameLog } from './offsets/frame-log.ts';
import { Frames } from './offsets/frames.ts';
import { ToolLength } from './offsets/tool-length.ts';
import { Outputs } from './outputs.ts';
import { OriginTrace } from './restart/origin-trace.ts';
import { amendedPast, settingOf } from './restart/past.ts';
import type { SkippedLines } from './restart/skipped-lines.ts';
import type { Dialect, MachineSettings, StartState } from './start.ts';
import { ToolRack } from './tool-rack.ts';

/** The control as a program finds it, and changes it line by line. */
export interface State {
  readonly start: StartState;
  readonly machine: MachineSettings;
  readonly dialect: Dialect;
  readonly findings: FindingList;
  readonly watch: DialectWatch;
  readonly passes: Passes;
  readonly modes: Modes;
  readonly frames: Frames;
  readonly targets: Targets;
  readonly tools: ToolRack;
  readonly toolLength: ToolLength;
  readonly events: EventList;
  readonly outputs: Outputs;
  readonly toolpath: Toolpath;
  /** Where the job starts from a line. */
  readonly skipped: SkippedLines | undefined;
}

export function startingState(start: StartState, machine: MachineSettings, lineCount: number): State {
  const dialect = start.dialect ?? machine.dialect ?? 'linuxcnc';
  const findings = new FindingList();
  const watch = new DialectWatch(dialect, findings);
  const modes = new Modes(dialect, machine.units ?? 'mm', findings);
  const restart = start.manual ? undefined : start.restart;
  const position = restart?.origin ?? start.position;
  const past = restart?.past && amendedPast(restart.past, settingOf(start, machine.tools));
  const atTop = { ...start, ...past?.began };
  const passes = new Passes(lineCount);
  const moves = new MoveList(position, lineCount);
  const frames = new Frames(atTop, new FrameLog(moves));
  const targets = new Targets(modes, frames, findings);
  const events = new EventList(moves, passes);
  const outputs = new Outputs(events, machine.laser, findings);
  if (start.outputsOn) outputs.takeOver(start.outputsOn, false);
  const tools = new ToolRack(atTop.tools ?? machine.tools ?? [], atTop.tool ?? 0, events, findings);
  const toolLength = new ToolLength(machine.automaticToolLength === true || start.manual !== undefined, frames, tools);
  const toolpath = new Toolpath(position, moves, modes, frames, outputs, passes);
  if (start.heightMap && !start.manual) toolpath.footings = new FootingList();
  const skipped = restart && { endLine: restart.line, endPass: restart.pass ?? 1, past, trace: new OriginTrace() };
  return {
    start,
    machine,
    dialect,
    findings,
    watch,
    passes,
    modes,
    frames,
    targets,
    tools,
    toolLength,
    events,
    outputs,
    toolpath,
    skipped,
  };
}
