// The instants at which a motor steps.
//
// Invariant: the motor stands on the whole step that is nearest to its joint's position, so it steps exactly when that
// position crosses a half step.
import { jointIndex, turningTimes, type Trajectory } from '../../planner/trajectory.ts';

/** In steps. A joint that rests on a half step must not make its motor chatter with the rounding. */
const DEAD_BAND = 1e-6;
const RESOLUTION_SECONDS = 1e-8;
const MAX_ITERATIONS = 60;

export interface StepSink {
  add(time: number, direction: number): void;
}

export class StepGenerator {
  /** The whole step on which the motor stands. */
  step = 0;
  /** The joint's position at step 0. */
  origin = 0;
  private readonly joint: number;
  private readonly stepsPerMm: number;
  private readonly sink: StepSink;
  /** The span in hand, in steps, as a polynomial of the time since `start`. */
  private c0 = 0;
  private c1 = 0;
  private c2 = 0;
  private c3 = 0;
  private start = 0;

  constructor(joint: number, stepsPerMm: number, sink: StepSink) {
    this.joint = joint;
    this.stepsPerMm = stepsPerMm;
    this.sink = sink;
  }

  /** The span begins at `start`; `from` and `to` count from there. */
  run(trajectory: Trajectory, span: number, start: number, from: number, to: number): void {
    const i = jointIndex(span, this.joint);
    this.start = start;
    this.c0 = (trajectory[i] - this.origin) * this.stepsPerMm;
    const v = (this.c1 = trajectory[i + 1] * this.stepsPerMm);
    const a = trajectory[i + 2] * this.stepsPerMm;
    const j = trajectory[i + 3] * this.stepsPerMm;
    this.c2 = a / 2;
    this.c3 = j / 6;
    const [first, second] = turningTimes(v, a, j);
    let time = from;
    if (first > time && first < to) this.runOneWay(time, (time = first));
    if (second > time && second < to) this.runOneWay(time, (time = second));
    this.runOneWay(time, to);
  }

  private positionAt(time: number): number {
    return this.c0 + time * (this.c1 + time * (this.c2 + time * this.c3));
  }

  private runOneWay(from: number, to: number): void {
    const end = this.positionAt(to);
    const direction = end > this.step ? 1 : -1;
    for (let time = from; direction * (end - this.step) > 0.5 + DEAD_BAND; this.step += direction) {
      time = this.crossing(this.step + direction / 2, direction, time, to);
      this.sink.add(this.start + time, direction);
    }
  }

  /** Newton's method, kept between two times that hold the crossing. */
  private crossing(level: number, direction: number, from: number, to: number): number {
    let before = from;
    let after = to;
    let time = from;
    for (let iteration = 0; iteration < MAX_ITERATIONS && after - before > RESOLUTION_SECONDS; iteration++) {
      const excess = this.positionAt(time) - level;
      if (direction * excess < 0) before = time;
      else after = time;
      const next = time - excess / (this.c1 + time * (2 * this.c2 + 3 * time * this.c3));
      const isInside = next >= before && next <= after;
      if (isInside && Math.abs(next - time) < RESOLUTION_SECONDS) return next;
      time = isInside ? next : (before + after) / 2;
    }
    return time;
  }
}
