// The steps of an approach, as moves and events. A laser is dark in all of them.
import type { MoveList } from '../../gcode/move-list.ts';
import type { OutputState } from '../../gcode/output-state.ts';
import { PLAIN_TRAITS, type Action, type ProgramEvent, type Traits } from '../../gcode/program.ts';
import type { Place, WorkSystem } from '../../gcode/start.ts';
import { pointOf, poseDistance, ROTARY, type Pose } from '../../geometry/pose.ts';
import type { WayIn } from './way-in.ts';

export class ApproachWriter {
  static readonly MAX_MOVES = 4;
  readonly events: ProgramEvent[] = [];
  #traits: Traits;
  readonly #atFirst: OutputState;
  readonly #moves: MoveList;
  readonly #place: Place;
  readonly #workSystem: WorkSystem;

  constructor(moves: MoveList, place: Place, workSystem: WorkSystem, atFirst: OutputState) {
    this.#atFirst = atFirst;
    this.#traits = { ...PLAIN_TRAITS, outputs: atFirst.digital };
    this.#moves = moves;
    this.#place = place;
    this.#workSystem = workSystem;
  }

  act(action: Action, { line, pass } = this.#place): void {
    this.events.push({ ...action, line, pass, afterMoves: this.#moves.length });
  }

  /** A delta's tool may have to come down to where it can cross. */
  retract({ height, briskFeed }: WayIn): void {
    this.#goToHeight(height, height < this.#pose[2] ? briskFeed : Infinity);
  }

  switchTo({ spindle, coolant, digital }: OutputState): void {
    const { spindle: turning, coolant: flowing } = this.#atFirst;
    if (spindle.direction !== turning.direction || spindle.rpm !== turning.rpm) this.act({ kind: 'spindle', spindle });
    if (coolant.mist !== flowing.mist || coolant.flood !== flowing.flood) this.act({ kind: 'coolant', coolant });
    if (digital !== this.#atFirst.digital) this.act({ kind: 'outputs', outputs: digital });
    this.#traits = { ...PLAIN_TRAITS, outputs: digital };
  }

  cross({ height, target: [x, y, , angle] }: WayIn): void {
    this.#go([x, y, height, angle], Infinity);
  }

  descend({ slowHeight, target, briskFeed, slowFeed }: WayIn): void {
    this.#goToHeight(slowHeight, briskFeed);
    this.#goToHeight(target[2], slowFeed);
  }

  get #pose(): Pose {
    return this.#moves.poseAfter(this.#moves.length);
  }

  #goToHeight(height: number, feed: number): void {
    const [x, y, , angle] = this.#pose;
    this.#go([x, y, height, angle], feed);
  }

  /** Each ends at rest, so that no corner is rounded. */
  #go(to: Pose, feed: number): void {
    const from = this.#pose;
    if (poseDistance(from, to) === 0) return;
    this.#moves.push(
      {
        curve: { kind: 'line', from: pointOf(from), to: pointOf(to) },
        fromAngle: from[ROTARY],
        toAngle: to[ROTARY],
        feed,
        feedMeasure: 'mm',
        pathMode: 'exactStop',
        tolerance: undefined,
        workSystem: this.#workSystem,
        ...this.#place,
      },
      this.#traits,
    );
  }
}
