// Where a job that starts from a line joins the program, and what is switched on by then.
import type { OutputState } from '../../gcode/output-state.ts';
import type { Program, ProgramEvent } from '../../gcode/program.ts';
import type { RestartMark } from '../../gcode/reading.ts';
import type { Place } from '../../gcode/start.ts';

/** Its place is the first that does anything. */
export interface Entry extends OutputState, Place {
  /** How many of the program's own are left out, or taken into the approach. */
  readonly moves: number;
  readonly events: number;
  /** Where the job opens with a tool change: that event, last, after the messages and pauses that lead up to it. */
  readonly change: readonly ProgramEvent[];
}

const SWITCHES: readonly ProgramEvent['kind'][] = ['spindle', 'coolant', 'outputs'];

export function entryOf(program: Program, mark: RestartMark, atFirst: OutputState): Entry {
  const { moves, events } = program;
  const first = events.at(mark.events);
  const { line, pass } = first?.afterMoves === mark.moves ? first : moves.get(mark.moves);
  const changeIndex = openingChangeOf(program, mark);
  let end = changeIndex === undefined ? mark.events : changeIndex + 1;
  // A spindle that the first lines start is turning before the tool goes down.
  while (changeIndex === undefined && events[end]?.afterMoves === mark.moves && switchesOn(events[end])) end++;

  let { spindle, coolant } = atFirst;
  let { digital } = mark;
  for (let index = 0; index < end; index++) {
    const event = events[index];
    if (event.kind === 'spindle') spindle = event.spindle;
    else if (event.kind === 'coolant') coolant = event.coolant;
    else if (event.kind === 'outputs' && index >= mark.events) digital = event.outputs;
  }
  const change = events.slice(mark.events, end).filter(({ kind }) => !SWITCHES.includes(kind));
  const joinsAfter = changeIndex === undefined ? mark.moves : events[changeIndex].afterMoves;
  return { line, pass, moves: joinsAfter, events: end, spindle, coolant, digital, change };
}

function switchesOn(event: ProgramEvent): boolean {
  return event.kind === 'coolant' || (event.kind === 'spindle' && event.spindle.direction !== 'off');
}

/** The index of a tool change that no move comes before, but for its own way to the change position. */
function openingChangeOf({ moves, events }: Program, mark: RestartMark): number | undefined {
  let index = mark.events;
  while (events[index]?.afterMoves === mark.moves && events[index].kind !== 'toolChange') index++;
  const event = events.at(index);
  if (event?.kind !== 'toolChange') return undefined;
  return moves.lines.subarray(mark.moves, event.afterMoves).every((line) => line === event.line) ? index : undefined;
}
