// Takes axes towards their goals with the board's jog commands.
//
// Invariant: the board never holds more than it needs to keep its speed, so it stops by itself if the host dies. At most
// one line is unanswered, and a cancel waits for that answer: Grbl would start the line afterwards, and grblHAL would
// drop it unanswered.
import { poseDistance, poseOf, type Pose, type PoseAxis } from '../../geometry/pose.ts';
import { jointsOf } from '../../machine/rotary.ts';
import { slidesOf } from '../../machine/slides.ts';
import { jogLine } from './block-text.ts';
import type { Mover } from './board.ts';
import { REAL_TIME, type Ticket } from './channel.ts';
import type { Parts } from './parts.ts';
import type { Reply } from './replies.ts';

export interface Goal {
  readonly target: number;
  readonly speed: number;
  readonly expiresAt: number;
}

/** Beyond the braking distance. It covers the age of a report, and the line's way to the board. */
const LEAD_SECONDS = 0.16;
const INCREMENT_SECONDS = 0.04;
/** No more than this many increments fill the lead, so that they fit into the board's planner. */
const MAX_INCREMENTS = 10;
/** Grbl brakes only after the steps that it has prepared, so it is cancelled this long before a lease ends. */
const PREPARED_SECONDS = 0.05;
/** No line is sent for this long before that, so that the cancel need not wait. */
const ANSWER_SECONDS = 0.025;
const SOFT_LIMIT_ERROR = 15;

export class JogMover implements Mover {
  readonly goals = new Map<PoseAxis, Goal>();
  private readonly parts: Parts;
  /** Where the lines sent so far end. */
  private sentTo: Pose;
  private line: Ticket | undefined;
  private mark = 0;
  private isCancelling = false;

  constructor(parts: Parts) {
    this.parts = parts;
    this.sentTo = parts.board.coordinates.position;
  }

  get isMoving(): boolean {
    return this.parts.board.mover === this;
  }

  /** A cancel stops every axis. Those that still have a goal start again. */
  drop(axes: readonly PoseAxis[]): void {
    if (axes.filter((axis) => this.goals.delete(axis)).length > 0) this.brake();
  }

  /** True once nothing moves, and no goal is left. */
  tick(now: number): boolean {
    const { board } = this.parts;
    this.drop([...this.goals].filter(([, goal]) => goal.expiresAt <= now).map(([axis]) => axis));
    const leaseSeconds = Math.min(...[...this.goals.values()].map(({ expiresAt }) => expiresAt - now));
    // A renewal that comes after all starts the jog again.
    if (leaseSeconds <= PREPARED_SECONDS) this.brake();
    const maySend = leaseSeconds > PREPARED_SECONDS + ANSWER_SECONDS;
    if (!this.isMoving) {
      if (this.goals.size === 0) return true;
      if (!this.parts.claim() || !maySend) return false;
      board.mover = this;
      this.sentTo = board.coordinates.position;
      this.isCancelling = false;
      this.mark = board.channel.mark();
    }
    if (maySend && !this.isCancelling && !this.line && board.isReady) this.sendIncrement();
    return false;
  }

  hear(reply: Reply, ticket: Ticket | undefined): boolean {
    const { channel } = this.parts.board;
    if (ticket && ticket === this.line) {
      this.line = undefined;
      this.mark = channel.mark();
      if (reply.kind === 'error' && reply.code === SOFT_LIMIT_ERROR) {
        this.giveWay();
        return true;
      }
      if (this.isCancelling) this.cancel();
    }
    if (reply.kind !== 'report') return false;
    if (this.isCancelling && reply.state === 'Jog') this.cancel();
    if (reply.state === 'Idle' && !this.line && channel.reportsSince(this.mark) > 0) this.noteRest();
    // The board's own hold button, pressed between two increments.
    if (reply.state === 'Hold') this.parts.board.flush();
    return false;
  }

  giveWay(): void {
    this.drop([...this.goals.keys()]);
  }

  onFlushed(): void {
    this.goals.clear();
    this.line = undefined;
  }

  private brake(): void {
    if (!this.isMoving || this.isCancelling) return;
    this.isCancelling = true;
    this.cancel();
  }

  private cancel(): void {
    const { channel } = this.parts.board;
    if (this.line) return;
    channel.command(REAL_TIME.cancelJog);
    channel.hurry();
  }

  private noteRest(): void {
    const { board, profile } = this.parts;
    const { coordinates } = board;
    const { sentTo, goals } = this;
    // A cancel that meets the jog's own end leaves Grbl suspended, though it says Idle.
    if (this.isCancelling && board.figures.family === 'Grbl') board.channel.command(REAL_TIME.resume);
    // Short of that, the board has cancelled the jog itself.
    if (!this.isCancelling && !coordinates.isAt(sentTo)) goals.clear();
    const rest = poseOf((axis) => {
      const [measured, resolution] = [coordinates.measured[axis], coordinates.resolution(axis)];
      const { min = 0, max = 0 } = slidesOf(profile).at(axis) ?? {};
      return [sentTo[axis], min, max].find((exact) => Math.abs(exact - measured) <= resolution) ?? measured;
    });
    coordinates.settleAt(rest);
    for (const [axis, { target }] of goals) if (rest[axis] === target) goals.delete(axis);
    if (goals.size === 0 || this.isCancelling) board.mover = undefined;
  }

  private sendIncrement(): void {
    const { board, profile } = this.parts;
    const { coordinates, figures } = board;
    const { sentTo } = this;
    const moving = [...this.goals].filter(([axis, { target }]) => target !== sentTo[axis]);
    if (moving.length === 0) return;
    const most = (of: (axis: PoseAxis, goal: Goal) => number): number =>
      Math.max(...moving.map(([axis, goal]) => of(axis, goal)));
    const accelerationOf = (axis: PoseAxis): number =>
      figures.maxAcceleration(axis) ?? profile.joints[axis].maxAcceleration;
    const lead = LEAD_SECONDS + most((axis, { speed }) => speed / accelerationOf(axis) / 2);
    const ahead = most((axis, { speed }) => {
      return Math.max(0, Math.abs(sentTo[axis] - coordinates.measured[axis]) - coordinates.resolution(axis)) / speed;
    });
    if (lead - ahead < Math.max(INCREMENT_SECONDS, lead / MAX_INCREMENTS)) return;
    // It ends where the first axis arrives, so that each keeps its own speed.
    const secondsTo = (axis: PoseAxis, { target, speed }: Goal): number => Math.abs(target - sentTo[axis]) / speed;
    const seconds = Math.min(lead - ahead, ...moving.map(([axis, goal]) => secondsTo(axis, goal)));
    this.sentTo = poseOf((axis) => {
      const goal = this.goals.get(axis);
      if (!goal || secondsTo(axis, goal) <= seconds) return goal?.target ?? sentTo[axis];
      return sentTo[axis] + Math.sign(goal.target - sentTo[axis]) * goal.speed * seconds;
    });
    const axes = jointsOf(profile).filter((axis) => this.sentTo[axis] !== sentTo[axis]);
    const speed = poseDistance(sentTo, this.sentTo) / seconds;
    this.line = board.channel.send(jogLine(this.sentTo, speed, axes, coordinates));
  }
}
