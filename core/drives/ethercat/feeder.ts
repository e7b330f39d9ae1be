// Streams the plan to the bridge, from one `ready` until the next fault.
//
// Invariant: the bridge holds the plan for longer ahead than it waits for a silent service. So a stall is either ridden
// through or ends as a silence, and never as an underrun.
import type { Clock } from '../../control/clock.ts';
import { POSE_AXES, type Pose } from '../../geometry/pose.ts';
import { jointIndex, spanDuration, SPAN_SIZE, type Trajectory } from '../../planner/trajectory.ts';
import type { BusClock } from './bus-clock.ts';
import type { Channel } from './channel.ts';
import type { Wiring } from './configuration.ts';
import { Levels } from './levels.ts';
import type { Plan } from './plan.ts';
import { MAX_SPANS, SILENCE_SECONDS, type Order } from './protocol.ts';

/** At the shortest cycle, an output that changes in every one stays within MAX_LEVELS. */
const AHEAD_SECONDS = 2 * SILENCE_SECONDS;
/** For an order to reach the bridge, even if the service is held up while it sends it. */
const LEAD_SECONDS = 0.025;
/** Spans and levels go out in turns of this much, so that neither waits behind all of the other. */
const SLICE_SECONDS = 0.02;
const ALIVE_SECONDS = SILENCE_SECONDS / 15;
/** The bridge reads only so much in a cycle. */
const SECONDS_PER_ORDER = 8e-6;
/** Just before a time, at any reading of the clock. */
const INSTANT_SECONDS = 1e-7;

export interface FeederParts {
  readonly wiring: Wiring;
  readonly plan: Plan;
  readonly clock: Clock;
  readonly busClock: BusClock;
  readonly channel: Channel;
  /** The drive's time at which the bus's clock was zero. */
  readonly epoch: number;
  /** The joints' positions at which the bridge counts zero. */
  origin(): Pose;
}

export class Feeder {
  private readonly parts: FeederParts;
  private readonly levels: Levels;
  /** The starts of the spans that the bridge may still hold, in order. */
  private readonly starts: number[] = [];
  /** Every span that starts by then has been sent. */
  private lastStart: number;
  private fedUntil: number;
  /** When the bridge will have read all that it has been sent. */
  private readAt = -Infinity;
  private sentAt = -Infinity;

  constructor(parts: FeederParts) {
    this.parts = parts;
    this.levels = new Levels(parts.wiring, parts.plan, parts.epoch);
    this.lastStart = this.fedUntil = parts.plan.time;
  }

  get earliestChange(): number {
    return Math.max(this.present, this.readAt) + LEAD_SECONDS;
  }

  send(orders: readonly Order[]): void {
    if (orders.length === 0) return;
    this.parts.channel.send(orders);
    this.sentAt = this.parts.clock.now();
    this.readAt = Math.max(this.readAt, this.present) + orders.length * SECONDS_PER_ORDER;
  }

  /** Call when the plan's motion has been replaced from `start` on. */
  replaceMotion(start: number): void {
    while (this.starts[this.starts.length - 1] >= start) this.starts.pop();
    this.lastStart = Math.min(this.lastStart, start - INSTANT_SECONDS);
    this.replaceSwitching(start);
  }

  /** The same for the laser and the digital outputs alone. */
  replaceSwitching(start: number): void {
    this.levels.rewind(start);
    this.fedUntil = Math.min(this.fedUntil, start);
    this.feed();
  }

  changeOutputs(): void {
    this.send(this.levels.steady());
    this.replaceSwitching(this.parts.plan.time);
  }

  feed(): void {
    const { plan, clock } = this.parts;
    const horizon = this.present + AHEAD_SECONDS;
    while (this.starts[1] <= plan.time) this.starts.shift();
    this.fedUntil = Math.max(this.fedUntil, plan.time);
    while (this.fedUntil < horizon) {
      const orders: Order[] = [];
      const until = this.fedUntil + SLICE_SECONDS;
      const hasRoom = this.addSpans(until, orders);
      this.levels.work(until, orders);
      this.send(orders);
      if (!hasRoom) break;
      this.fedUntil = until;
    }
    if (clock.now() - this.sentAt >= ALIVE_SECONDS) this.send(['alive']);
  }

  private get present(): number {
    const { epoch, busClock, clock, plan } = this.parts;
    return Math.max(plan.time, epoch + busClock.at(clock.now()));
  }

  /** Each goes whole, even where later motion cuts it short. False if the bridge has no room for them all. */
  private addSpans(until: number, orders: Order[]): boolean {
    const { lastStart } = this;
    let hasRoom = true;
    this.parts.plan.timeline.visitSpans(lastStart, until, (trajectory, span, start) => {
      if (start <= lastStart) return;
      // Spans too short for the clock to tell apart go together, so a few places are kept for them.
      hasRoom &&= this.starts.length < MAX_SPANS - 16 || start === this.lastStart;
      if (!hasRoom) return;
      orders.push(this.orderOf(trajectory, span, start));
      this.starts.push(start);
      this.lastStart = start;
    });
    return hasRoom;
  }

  private orderOf(trajectory: Trajectory, span: number, start: number): Order {
    const joints = Array.from(trajectory.subarray(jointIndex(span, 0), (span + 1) * SPAN_SIZE));
    const origin = this.parts.origin();
    for (const joint of POSE_AXES) joints[4 * joint] -= origin[joint];
    return { span: { start: start - this.parts.epoch, duration: spanDuration(trajectory, span), joints } };
  }
}
