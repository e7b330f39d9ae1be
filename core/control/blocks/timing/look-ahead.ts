// The motion that a GRBL planner makes of a leg's chords.
//
// Invariant: the tool can always stop by the end of the last chord in the planner, and goes as fast as that allows. A
// chord enters once its line has arrived and there is room, and the chord under way is then planned afresh.
import type { BoardFigures } from '../board.ts';
import type { Chord } from './chords.ts';
import { Wire } from './wire.ts';

/** Grbl holds its motors for this long after any stop ($1 as delivered), and does nothing else meanwhile. */
const STOP_SECONDS = 0.025;
const NOISE_MM = 1e-9;

/** A part of a chord at one acceleration, or a standstill before the chord. */
export interface Phase {
  readonly kind: 'ramp' | 'cruise' | 'standstill';
  readonly chord: Chord;
  readonly seconds: number;
  readonly startSpeed: number;
  /** How much of the chord is done at the phase's end, from 0 to 1. */
  readonly share: number;
}

interface Planned {
  readonly chord: Chord;
  /** The square of the highest speed at its start from which the tool can still stop. */
  entrySquare: number;
}

function enter(planner: Planned[], chord: Chord): void {
  planner.push({ chord, entrySquare: -1 });
  for (let i = planner.length - 1, exitSquare = 0; i > 0; i--) {
    const { cornerSquare, acceleration, length } = planner[i].chord;
    const entrySquare = Math.min(cornerSquare, exitSquare + 2 * acceleration.value * length);
    if (entrySquare === planner[i].entrySquare) return;
    exitSquare = planner[i].entrySquare = entrySquare;
  }
}

export function* phasesOf(chords: Iterator<Chord, void>, { plannerBlocks, baud }: BoardFigures): Generator<Phase> {
  const wire = new Wire(baud);
  const planner: Planned[] = [];
  let [time, speed, done, readyAt] = [0, 0, 0, 0];
  const fetch = (): Chord | undefined => {
    const { value } = chords.next();
    if (value && value.bytes > 0) readyAt = wire.send(value.bytes);
    return value ?? undefined;
  };
  let next = fetch();
  const mayEnter = (chord: Chord): boolean => planner.length < (chord.followsStop ? 1 : plannerBlocks);

  for (;;) {
    if (next && planner.length === 0) {
      const seconds = Math.max(readyAt - time, next.followsStop ? STOP_SECONDS : 0);
      if (seconds > 0) yield { kind: 'standstill', chord: next, seconds, startSpeed: 0, share: 0 };
      time = Math.max(readyAt, time + seconds);
    }
    while (next && mayEnter(next) && readyAt <= time) {
      enter(planner, next);
      wire.take(time);
      next = fetch();
    }
    if (planner.length === 0) return;

    const { chord } = planner[0];
    const acceleration = chord.acceleration.value;
    const gain = 2 * acceleration * (chord.length - done);
    const exit = Math.sqrt(Math.min(planner[1]?.entrySquare ?? 0, speed ** 2 + gain));
    const peak = Math.max(speed, exit, Math.min(chord.speed, Math.sqrt((speed ** 2 + exit ** 2 + gain) / 2)));
    const cruiseLength = (gain + speed ** 2 + exit ** 2 - 2 * peak ** 2) / (2 * acceleration);
    const trapezoid = [
      [acceleration, (peak - speed) / acceleration],
      [0, cruiseLength > NOISE_MM ? cruiseLength / peak : 0],
      [-acceleration, (peak - exit) / acceleration],
    ];
    const until = next && mayEnter(next) ? readyAt : Infinity;
    let isCutShort = false;
    for (const [rate, whole] of trapezoid) {
      isCutShort ||= time + whole > until;
      const seconds = Math.min(whole, until - time);
      if (!(seconds > 0)) continue;
      done = Math.min(chord.length, done + (speed + (rate * seconds) / 2) * seconds);
      yield { kind: rate === 0 ? 'cruise' : 'ramp', chord, seconds, startSpeed: speed, share: done / chord.length };
      speed += rate * seconds;
      time = isCutShort ? until : time + seconds;
    }
    if (isCutShort) continue;
    planner.shift();
    [speed, done] = [exit, 0];
  }
}
