// A program that follows a probed surface.
import { MAX_MOVES } from '../../gcode/limits.ts';
import type { Finding, Program, ProgramEvent } from '../../gcode/program.ts';
import type { Footings, Reading } from '../../gcode/reading.ts';
import type { HeightMap, StartState } from '../../gcode/start.ts';
import { ROTARY } from '../../geometry/pose.ts';
import type { Profile } from '../../machine/profile.ts';
import { Leveller } from './leveller.ts';
import { isSoundMap, Surface } from './surface.ts';

/** A cut along the very edge of the map is over it. */
const EDGE_SLACK_MM = 0.05;
/** So far beside the map, its edge is still a fair guess at the surface. */
const MAX_BEYOND_MM = 5;

export function followSurface(
  reading: Reading,
  footings: Footings,
  map: HeightMap,
  start: StartState,
  profile: Profile,
): Reading {
  const { moves, events, mark, known, independent } = reading;
  const refused = (line: number, message: string): Reading => ({
    ...reading,
    findings: [...reading.findings, { severity: 'fault', line, message }],
  });
  if (!isSoundMap(map)) return refused(1, 'the height map is damaged; probe it again, or switch it off');
  const leveller = new Leveller(reading.start, moves.length, new Surface(map), map.level, profile);
  const outside = new CutsOutside();
  /** For each count of the program's moves, that of the new ones. */
  const counts = new Uint32Array(moves.length + 1);
  const laidEvents: ProgramEvent[] = [];

  for (let index = 0; index <= moves.length; index++) {
    counts[index] = leveller.moves.length;
    while (events[laidEvents.length]?.afterMoves === index)
      laidEvents.push(lay(events[laidEvents.length], leveller, start));
    if (index === moves.length) break;
    const move = moves.get(index);
    if (move.toAngle !== move.fromAngle) {
      return refused(move.line, 'A turns here, and takes the probed surface with it; switch the height map off');
    }
    const beyondMm = leveller.add(move, moves.traitsAt(index), footings.of(index), footings.isTimed(index));
    if (index >= (mark?.moves ?? 0)) outside.note(beyondMm, move.line, index >= (independent?.moves ?? Infinity));
    if (leveller.moves.length > MAX_MOVES) {
      return refused(
        move.line,
        `the height map makes more than ${MAX_MOVES} moves of the program; split it, or loosen the tolerance`,
      );
    }
  }

  const renumbered = <Item extends { readonly afterMoves: number }>(item: Item): Item => ({
    ...item,
    afterMoves: counts[Math.min(item.afterMoves, moves.length)],
  });
  return {
    start: reading.start,
    startSpindle: reading.startSpindle,
    moves: leveller.moves,
    events: laidEvents,
    toolSelections: reading.toolSelections?.map(renumbered),
    frames: reading.frames?.map(renumbered),
    known: known && { ...known, moves: counts[known.moves] },
    independent: independent && { ...independent, moves: counts[independent.moves] },
    mark: mark && { ...mark, moves: counts[mark.moves] },
    findings: [...reading.findings, ...outside.findings, ...checkZeroing(reading, start)],
  };
}

/** For an event that the leveller has come to. */
function lay(event: ProgramEvent, leveller: Leveller, { toolChangeResults }: StartState): ProgramEvent {
  const afterMoves = leveller.moves.length;
  if (event.kind === 'toolChanged') {
    leveller.level = toolChangeResults?.find(({ index }) => index === event.index)?.heightMapLevel ?? leveller.level;
  }
  if (event.kind !== 'probe') return { ...event, afterMoves };
  const { target } = event;
  return { ...event, afterMoves, target: [target[0], target[1], target[2] + leveller.raise, target[ROTARY]] };
}

/** The cut that goes furthest beside the map. One that depends on a probe only warns: the result decides. */
class CutsOutside {
  #furthest: { readonly mm: number; readonly line: number; readonly isFault: boolean } | undefined;

  note(mm: number, line: number, isGuess: boolean): void {
    if (mm <= EDGE_SLACK_MM) return;
    const isFault = mm > MAX_BEYOND_MM && !isGuess;
    const before = this.#furthest;
    if (!before || (isFault === before.isFault ? mm > before.mm : isFault)) this.#furthest = { mm, line, isFault };
  }

  get findings(): Finding[] {
    if (!this.#furthest) return [];
    const { mm, line, isFault } = this.#furthest;
    const advice = isFault
      ? '; probe a map that covers the job, or switch it off'
      : ", at the height of the map's edge";
    const message = `the tool cuts up to ${Number(mm.toFixed(2))} mm outside the height map${advice}`;
    return [{ severity: isFault ? 'fault' : 'warning', line, message }];
  }
}

/** A Z zero that the program probes for itself is taken to lie at the map's level, wherever it was found. */
function checkZeroing({ events }: Program, { offsets }: StartState): Finding[] {
  const probe = events.findIndex(({ kind }) => kind === 'probe');
  const zeroing = events.find(
    (event, index) => index > probe && event.kind === 'workOffset' && event.offset[2] !== offsets[event.workSystem][2],
  );
  const message =
    'the height map counts from where Z zero was last set by hand; probe at that same place, or the job is off by the difference';
  return probe >= 0 && zeroing ? [{ severity: 'warning', line: zeroing.line, message }] : [];
}
