// A job that starts from a line: the reading is cut there, and an approach is put in front.
// Nothing in the approach may depend on what follows a probe or a tool change, since it must be the same when the
// program is read again with their results.
import { MoveList } from '../../gcode/move-list.ts';
import { frameAfter } from '../../gcode/offsets/frame-log.ts';
import { turnedPose } from '../../gcode/offsets/frames.ts';
import { isRefused, type Program } from '../../gcode/program.ts';
import type { Reading, RestartMark } from '../../gcode/reading.ts';
import type { StartState } from '../../gcode/start.ts';
import { subtractPoses } from '../../geometry/pose.ts';
import type { Profile } from '../../machine/profile.ts';
import { OUTPUTS_OFF } from '../drive.ts';
import { ApproachWriter } from './approach.ts';
import { carriedOver } from './carried-over.ts';
import { entryOf } from './entry.ts';
import { wayInOf } from './way-in.ts';

/** `lineCount` is that of the text, and is asked for only to explain a line that was not reached. */
export function startFromLine(
  reading: Reading,
  line: number,
  start: StartState,
  profile: Profile,
  lineCount: () => number,
): Program {
  const { mark } = reading;
  if (mark && mark.moves < reading.moves.length) return cutAt(reading, mark, start, profile);
  if (isRefused(reading.findings)) return reading;
  const last = lineCount();
  const message =
    line > last
      ? `the job cannot start from line ${line}, as the program ends at line ${last}; choose an earlier line`
      : mark
        ? 'nothing moves from this line on, so the job cannot start from it; choose an earlier line'
        : 'the program never reaches this line, so the job cannot start from it; choose a line that is carried out';
  return { ...reading, findings: [...reading.findings, { severity: 'fault', line: Math.min(line, last), message }] };
}

function cutAt(reading: Reading, mark: RestartMark, start: StartState, profile: Profile): Program {
  const { moves, events, toolSelections = [], frames = [], known, independent } = reading;
  const outputs = start.outputsOn ?? OUTPUTS_OFF;
  const entry = entryOf(reading, mark, outputs);
  const { line, pass, spindle, coolant } = entry;
  const carried = carriedOver(events.slice(0, mark.events), start, start.tools ?? profile.tools ?? [], entry);
  const way = wayInOf(reading, entry, start.position, profile);
  const { workSystem } = moves.get(Math.min(entry.moves, moves.length - 1));
  const list = new MoveList(start.position, moves.length - entry.moves + ApproachWriter.MAX_MOVES);
  const writer = new ApproachWriter(list, { line, pass }, workSystem, outputs);

  for (const action of carried.actions) writer.act(action);
  writer.retract(way);
  writer.switchTo(entry);
  writer.cross(way);
  writer.descend(way);
  for (const event of entry.change) writer.act(event, event);

  const approachMoves = list.length;
  const addedMoves = approachMoves - entry.moves;
  const addedEvents = writer.events.length - entry.events;
  for (let index = entry.moves; index < moves.length; index++) list.push(moves.get(index), moves.traitsAt(index));
  const renumbered = <Item extends { readonly afterMoves: number }>(item: Item): Item => ({
    ...item,
    afterMoves: Math.max(item.afterMoves, entry.moves) + addedMoves,
  });
  const extentOf = (extent: Program['known']): Program['known'] =>
    extent && { moves: extent.moves + addedMoves, events: extent.events + addedEvents };
  const frame = frameAfter(frames, mark.moves);
  return {
    start: start.position,
    moves: list,
    events: writer.events.concat(events.slice(entry.events).map(renumbered)),
    toolSelections: toolSelections.slice(mark.toolSelections).map(renumbered),
    frames: [
      { ...frame, afterMoves: 0 },
      ...frames.filter(({ afterMoves }) => afterMoves > mark.moves).map(renumbered),
    ],
    startSpindle: reading.startSpindle,
    known: extentOf(known),
    independent: extentOf(independent),
    approach: {
      line,
      pass,
      moves: approachMoves,
      height: way.height,
      target: way.target,
      workTarget: turnedPose(subtractPoses(way.target, frame.zero), -frame.degrees),
      workSystem,
      feed: way.slowFeed,
      tool: carried.tool,
      spindle,
      coolant,
    },
    findings: [...reading.findings, ...carried.findings, ...way.findings],
  };
}
