// A program as the things that the machine does in turn. Both the offline plan and a real job follow this list.
import type { Program, ProgramEvent, Spindle } from '../gcode/program.ts';
import type { Profile } from '../machine/profile.ts';

export type Stage =
  /** Motion from rest to rest, until the program's first `endMove` moves are done. */
  | { readonly kind: 'leg'; readonly endMove: number }
  /** Done at rest, and followed by a wait. */
  | { readonly kind: 'event'; readonly event: ProgramEvent; readonly waitSeconds: number };

/** Keeps a wait of a whole number of periods from rounding up to one more. */
const TIME_SLACK = 1e-9;

export function isWaitOver(now: number, start: number, seconds: number): boolean {
  return now - start >= seconds - TIME_SLACK;
}

export function signedRpm({ direction, rpm }: Spindle): number {
  return direction === 'anticlockwise' ? -rpm : rpm;
}

export function stagesOf({ moves, events }: Program, { spindle }: Profile): Stage[] {
  const stages: Stage[] = [];
  let movesDone = 0;
  // The spindle's speed lies between these: nothing waits for it to run down, so it may still be coasting.
  let speeds = [0];
  const waitFor = (event: ProgramEvent): number => {
    if (event.kind === 'dwell') return event.seconds;
    if (event.kind !== 'spindle' || spindle === undefined) return 0;
    const rpm = signedRpm(event.spindle);
    const change = Math.max(...speeds.map((speed) => Math.abs(rpm - speed)));
    speeds = rpm === 0 ? [speeds[0], 0] : [rpm];
    return rpm === 0 ? 0 : (spindle.spinUpTime * change) / spindle.maxRpm;
  };
  for (const event of events) {
    if (event.afterMoves > movesDone) stages.push({ kind: 'leg', endMove: event.afterMoves });
    movesDone = event.afterMoves;
    stages.push({ kind: 'event', event, waitSeconds: waitFor(event) });
  }
  if (moves.length > movesDone) stages.push({ kind: 'leg', endMove: moves.length });
  return stages;
}
