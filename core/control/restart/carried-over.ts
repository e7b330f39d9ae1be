// What the skipped lines store in the controller, and which tool they leave in the spindle.
import type { Action, Finding, ProgramEvent } from '../../gcode/program.ts';
import { isSamePlace } from '../../gcode/restart/past.ts';
import type { StartState, Tool } from '../../gcode/start.ts';
import { poseDistance } from '../../geometry/pose.ts';
import { distance } from '../../geometry/vector.ts';
import type { Entry } from './entry.ts';

/** Less than this, in mm or degrees, is no change that an operator would notice. */
const UNCHANGED = 1e-6;

export interface CarriedOver {
  readonly actions: readonly Action[];
  /** The one that goes down. */
  readonly tool: number;
  readonly findings: readonly Finding[];
}

export function carriedOver(
  skipped: readonly ProgramEvent[],
  start: StartState,
  table: readonly Tool[],
  { line, change }: Entry,
): CarriedOver {
  const inSpindle = start.tool ?? 0;
  const stored = new Map<string | number, ProgramEvent>();
  let tool = inSpindle;
  let changeLine: number | undefined;
  for (const event of skipped) {
    if (event.kind === 'workOffset') stored.set(event.workSystem, event);
    else if (event.kind === 'toolData') stored.set(event.tool.number, event);
    // What the operator left at that change is in the controller already.
    else if (event.kind === 'toolChanged') stored.clear();
    else if (event.kind === 'toolInSpindle') tool = event.tool;
    else if (event.kind === 'toolChange') [tool, changeLine] = [event.tool, event.line];
  }

  const opening = change.at(-1);
  // So is what they left at the change in which the resumed run ended.
  if (opening?.kind === 'toolChange' && start.restart?.past && isSamePlace(opening, start.restart)) stored.clear();

  const actions: Action[] = [...stored.values()];
  const findings = [...stored.values()].flatMap((event): Finding[] => {
    const changed = nameIfChanged(event, start, table);
    const message = `this G10 is carried out though its line is skipped, and changes ${changed}; check the approach`;
    return changed === undefined ? [] : [{ severity: 'warning', line: event.line, message }];
  });
  if (opening?.kind === 'toolChange') return { actions, tool: opening.tool, findings };
  if (tool !== inSpindle && changeLine === undefined) actions.push({ kind: 'toolInSpindle', tool });
  else if (tool !== inSpindle) {
    const held = inSpindle === 0 ? 'no tool' : `tool ${inSpindle}`;
    const advice = `put that in and set it as the tool in the spindle, or start from the M6 on line ${changeLine}`;
    findings.push({
      severity: 'fault',
      line,
      message: `this line needs tool ${tool}, but the spindle has ${held}; ${advice}`,
    });
  }
  return { actions, tool, findings };
}

function nameIfChanged(
  event: ProgramEvent,
  { offsets, rotations }: StartState,
  table: readonly Tool[],
): string | undefined {
  if (event.kind === 'workOffset') {
    const { workSystem, offset, rotation } = event;
    const change = poseDistance(offset, offsets[workSystem]) + Math.abs(rotation - (rotations?.[workSystem] ?? 0));
    return change > UNCHANGED ? workSystem : undefined;
  }
  if (event.kind !== 'toolData') return undefined;
  const { number, offset, diameter } = event.tool;
  const old = table.find((tool) => tool.number === number);
  const isSame = old && distance(offset, old.offset) + Math.abs(diameter - old.diameter) <= UNCHANGED;
  return isSame ? undefined : `tool ${number}`;
}
