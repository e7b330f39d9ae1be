// G38.2 to G38.5, and how much of a program can be known before they have run.
import { pointOf, poseAt, poseDistance, POSE_AXES, ROTARY, ZERO_POSE, type Pose } from '../../geometry/pose.ts';
import type { Vector } from '../../geometry/vector.ts';
import { poseLetter, type Block } from '../block.ts';
import type { ProbeCode } from '../codes.ts';
import { LINUXCNC_OR_GRBL } from '../dialects.ts';
import type { Program } from '../program.ts';
import { SKIPPED } from '../reading.ts';
import { isSamePlace } from '../restart/past.ts';
import { RESOLUTION_MM } from '../rounding.ts';
import type { State } from '../state.ts';
import type { Manner } from './toolpath.ts';

const PROBING: Manner = { pace: 'probe', pathMode: 'exactStop', lock: undefined, footing: 'probe' };
const PROBED: Manner = { ...PROBING, footing: 'machine' };

export class Probing {
  /** Of the last probe, in the program coordinates of its time. */
  position = ZERO_POSE;
  isTripped = false;
  /** A probe that had to trip has missed, so the job ends here. */
  hasFailed = false;
  known: Program['known'];
  independent: Program['independent'];
  /** A parameter has been read that rests on a result not yet known. */
  hasReadGuess = false;
  /** The axes that stand wherever a probe without a result stops them. */
  openLetters = 0;
  #count = 0;
  #lastLine = 0;
  /** Of the last probe before the path came to depend on one. */
  #decisiveLine = 0;
  /** Set while the last probe is one that the job skips. */
  #refuseSkipped: (() => void) | undefined;
  readonly #state: State;

  constructor(state: State) {
    this.#state = state;
  }

  /** Returns why the line cannot be carried out, if so. */
  probe(block: Block, code: ProbeCode, to: Vector, toAngle: number): string | undefined {
    const { modes, toolpath, events, frames, start, skipped, passes } = this.#state;
    const { line } = block;
    const from = toolpath.pose;
    const target = poseAt(to, toAngle);
    if (modes.isInverseTime) return 'a probing move cannot run under G93; add G94';
    if (poseDistance(from, target) < RESOLUTION_MM) return `${code} goes nowhere; give it a target away from the tool`;
    const isTurnOnly = poseDistance(from, poseAt(to, from[ROTARY])) < RESOLUTION_MM / 2;
    const feed = modes.feed * (isTurnOnly ? 1 : modes.feedUnits.millimetres);
    this.#state.watch.notice(line, code, LINUXCNC_OR_GRBL);
    const index = skipped && !skipped.mark ? SKIPPED : this.#count++;
    this.#lastLine = line;
    this.#refuseSkipped = undefined;
    const until = code === 'G38.2' || code === 'G38.3' ? 'contact' : 'release';
    const isMissAnError = code === 'G38.2' || code === 'G38.4';
    events.add({ kind: 'probe', index, target, feed, until, isMissAnError }, line);
    const place = { line, pass: passes.of(line) };
    const result =
      index === SKIPPED
        ? skipped?.past?.probes.find((probe) => isSamePlace(probe, place))
        : start.probeResults?.[index];
    const rest: Pose = result?.restPosition ?? target;
    toolpath.add(
      { kind: 'line', from: toolpath.position, to: pointOf(rest) },
      rest[ROTARY],
      line,
      result ? PROBED : PROBING,
    );
    events.add({ kind: 'probed', index }, line);
    this.position = frames.poseInProgram(result?.position ?? target);
    this.isTripped = result?.isTripped ?? true;
    this.hasFailed = isMissAnError && !this.isTripped;
    if (result) return undefined;
    this.known ??= this.#extent();
    for (const axis of POSE_AXES) if (target[axis] !== from[axis]) this.openLetters |= 1 << poseLetter(axis);
    return undefined;
  }

  /** What is done from here on would differ with the result. */
  depend(): void {
    if (!this.known || this.independent) return;
    this.independent = this.#extent();
    this.#decisiveLine = this.#lastLine;
  }

  /** The job leaves out the probes so far. `refuse` is called, now or later, with the line of one whose result matters. */
  skipAll(refuse: (line: number) => void): void {
    if (!this.known) return;
    if (this.openLetters !== 0) this.depend();
    if (this.independent) refuse(this.#decisiveLine);
    else this.#refuseSkipped = () => refuse(this.#lastLine);
    this.known = this.independent = undefined;
    this.hasReadGuess = false;
    this.openLetters = 0;
  }

  readGuess(): void {
    this.#refuseSkipped?.();
    this.depend();
    this.hasReadGuess = this.known !== undefined;
  }

  #extent(): Program['known'] {
    return { moves: this.#state.toolpath.moves.length, events: this.#state.events.events.length };
  }
}
