// A program as the things that the machine does in turn. Both the offline plan and a real job follow this list.
import type { Spindle } from '../../gcode/output-state.ts';
import type { Program, ProgramEvent } from '../../gcode/program.ts';
import type { Profile } from '../../machine/profile.ts';
import { legEndsOf } from '../../planner/leg-ends.ts';

export type Stage =
  /** Motion from rest to rest, until the program's first `endMove` moves are done. */
  | { readonly kind: 'leg'; readonly endMove: number }
  /** Done at rest, and followed by a wait. */
  | { readonly kind: 'event'; readonly event: ProgramEvent; readonly waitSeconds: number };

/** The joints lag behind their setpoints, so a probe may still trip this long after the commanded motion has ended. */
export const PROBE_SETTLE_SECONDS = 0.05;
/** Keeps a wait of a whole number of periods from rounding up to one more. */
export const TIME_SLACK = 1e-9;

export function isWaitOver(now: number, start: number, seconds: number): boolean {
  return now - start >= seconds - TIME_SLACK;
}

export function signedRpm({ direction, rpm }: Spindle): number {
  return direction === 'anticlockwise' ? -rpm : rpm;
}

export function stagesOf(program: Program, { spindle }: Profile): Stage[] {
  // The spindle's speed lies between these: only a tool change waits for it to run down, so it may still be coasting.
  let speeds = [program.startSpindle ? signedRpm(program.startSpindle) : 0];
  const secondsToReach = (rpm: number): number => {
    const change = Math.max(...speeds.map((speed) => Math.abs(rpm - speed)));
    speeds = [rpm];
    return spindle ? (spindle.spinUpTime * change) / spindle.maxRpm : 0;
  };
  const waitFor = (event: ProgramEvent): number => {
    if (event.kind === 'dwell') return event.seconds;
    if (event.kind === 'probed') return PROBE_SETTLE_SECONDS;
    if (event.kind === 'toolChange') return secondsToReach(0);
    if (event.kind !== 'spindle') return 0;
    if (event.spindle.rpm > 0) return secondsToReach(signedRpm(event.spindle));
    speeds = [speeds[0], 0];
    return 0;
  };

  const stages: Stage[] = [];
  const legEnds = legEndsOf(program);
  let legs = 0;
  const addLegsUpTo = (moveCount: number): void => {
    while (legEnds[legs] <= moveCount) stages.push({ kind: 'leg', endMove: legEnds[legs++] });
  };
  for (const event of program.events) {
    addLegsUpTo(event.afterMoves);
    stages.push({ kind: 'event', event, waitSeconds: waitFor(event) });
  }
  addLegsUpTo(program.moves.length);
  return stages;
}
