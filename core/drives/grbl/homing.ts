// The board finds its switches by itself. The axes are then numbered as the profile has them, and parked.
import type { HomingRun } from '../../control/motion.ts';
import { POSE_AXIS_NAMES, poseOf, type PoseAxis } from '../../geometry/pose.ts';
import { jointsOf } from '../../machine/rotary.ts';
import { isEndless, signTowardsSwitch, slidesOf } from '../../machine/slides.ts';
import { zeroShiftOf } from './agreement.ts';
import type { Mover, Steps } from './board.ts';
import { REAL_TIME, type Ticket } from './channel.ts';
import { JogMover } from './jog-mover.ts';
import type { Parts } from './parts.ts';
import type { Reply } from './replies.ts';
import { describeAlarm, describeError } from './wording.ts';

/** The board searches this share of the travel before it gives up. */
const SEARCH_SHARE = 1.5;
const LATCHING_SECONDS = 60;
/** For a board that does not list its pull-off. */
const LONGEST_PULL_OFF = 10;
const HOMING_ALARMS = [6, 7, 8, 9];

export class BoardHoming implements HomingRun, Mover {
  private readonly parts: Parts;
  private readonly steps: Steps;
  private readonly parking: JogMover;
  private failure: string | undefined;

  constructor(parts: Parts) {
    this.parts = parts;
    this.parking = new JogMover(parts);
    this.steps = this.home();
  }

  /** Only a reset stops the board's search, and it does so without braking. */
  abort(reason: string): void {
    const { board } = this.parts;
    if (this.failure !== undefined) return;
    this.parking.giveWay();
    if (board.mover === this) board.channel.command(REAL_TIME.reset);
    this.fail(reason);
  }

  tick(now: number): ReturnType<HomingRun['tick']> {
    const isDone = this.failure === undefined && this.steps.next().done === true;
    if (this.failure === undefined) return isDone ? { homed: true } : undefined;
    const isOver = this.parking.tick(now) && this.parts.board.mover !== this;
    return isOver ? { homed: false, reason: this.failure } : undefined;
  }

  hear(reply: Reply, ticket: Ticket | undefined): boolean {
    const { family } = this.parts.board.figures;
    if (reply.kind === 'error' && ticket) this.fail(describeError(reply.code, ticket.text));
    else if (reply.kind === 'alarm' && HOMING_ALARMS.includes(reply.code)) this.fail(describeAlarm(reply.code, family));
    else return false;
    return true;
  }

  /** Outputs wait, since the board takes no line while it homes. */
  giveWay(): void {}

  onFlushed(): void {
    this.failure ??= 'Homing was stopped';
  }

  private fail(reason: string): void {
    const { board } = this.parts;
    if (this.failure !== undefined) return;
    this.failure = reason;
    board.silenceAllowedSeconds = 0;
    if (board.mover === this) board.recover();
  }

  private *home(): Steps {
    const { board, profile } = this.parts;
    const { coordinates, figures } = board;
    const slides = slidesOf(profile);
    while (!this.parts.claim()) yield;
    board.mover = this;
    // Stock Grbl answers no query until it is done.
    board.silenceAllowedSeconds = this.longestSeconds();
    const ticket = board.channel.send('$H', board.silenceAllowedSeconds);
    while (ticket.answer === undefined) yield;
    board.silenceAllowedSeconds = 0;
    board.isLocked = false;
    yield* board.setUp();
    board.mover = undefined;
    const { shift } = coordinates;
    const homed = jointsOf(profile).filter((axis) => slides[axis].homing);
    coordinates.renumber(
      poseOf((axis) => (homed.includes(axis) ? zeroShiftOf(profile, figures, axis) - shift[axis] : 0)),
    );
    const stray = homed.find((axis) => !this.isAtSwitch(axis));
    if (stray !== undefined) {
      const [name, position] = [POSE_AXIS_NAMES[stray], Number(coordinates.measured[stray].toFixed(3))];
      const ours = slides[stray].homing?.switchPosition;
      return this.fail(`The board has homed ${name} to ${position}, but the profile has its switch at ${ours}`);
    }
    for (const order of [...new Set(homed.map((axis) => slides[axis].homing?.order ?? 0))].sort((a, b) => a - b)) {
      for (const axis of homed) {
        const { homing } = slides[axis];
        if (homing?.order !== order) continue;
        this.parking.goals.set(axis, { target: homing.parkPosition, speed: homing.seekSpeed, expiresAt: Infinity });
      }
      while (!this.parking.tick(board.clock.now())) yield;
    }
  }

  /** Whether the board and the profile agree on machine zero. */
  private isAtSwitch(axis: PoseAxis): boolean {
    const { board, profile } = this.parts;
    const { coordinates } = board;
    const slide = slidesOf(profile)[axis];
    if (!slide.homing || isEndless(slide)) return true;
    const [position, slack] = [coordinates.measured[axis], coordinates.resolution(axis)];
    const expected = board.figures.homing(axis)?.endPosition;
    if (expected !== undefined) return Math.abs(position - coordinates.shift[axis] - expected) <= slack;
    const pullOff = signTowardsSwitch(slide.homing) * (slide.homing.switchPosition - position);
    return pullOff >= -slack && pullOff <= LONGEST_PULL_OFF;
  }

  private longestSeconds(): number {
    const { board, profile } = this.parts;
    return jointsOf(profile).reduce<number>((sum, axis) => {
      const { min, max, homing } = slidesOf(profile)[axis];
      const speed = (board.figures.setting(25) ?? 0) / 60 || homing?.seekSpeed;
      return sum + (homing && speed ? (SEARCH_SHARE * (board.figures.travel(axis) ?? max - min)) / speed : 0);
    }, LATCHING_SECONDS);
  }
}
