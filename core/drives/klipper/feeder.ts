// Keeps a configured board supplied with steps and outputs, a batch at a time.
//
// Invariant: all that comes before `sentUntil` is beyond recall, and nothing after it has been touched. That lies between
// a batch short of the lead and the lead ahead of the board. The plan's time never passes what the board has confirmed,
// so it never passes a halt either.
//
// The lead is long enough for a stall of the computer. A held jog must brake sooner than that, so it gets a short one.
import { LEAD_SECONDS } from '../../machine/connection/klipper-limits.ts';
import type { Board } from './board.ts';
import type { Plan } from './plan.ts';
import { ProtocolError } from './protocol/errors.ts';
import { until, type Sequence } from './sequence.ts';
import { describeStall } from './shutdown-words.ts';
import { Switcher } from './switcher.ts';
import type { Switches } from './switches.ts';
import { REPORT_SECONDS } from './trigger.ts';

/** Longer batches pack better, and shorter ones keep more in hand for a stall. */
const LONG = { leadSeconds: LEAD_SECONDS, batchSeconds: 0.02 };
/** A lease less the time between two renewals, with a little to spare. */
const SHORT = { leadSeconds: 0.09, batchSeconds: 0.01 };
/** What is due sooner than this might not reach the board in time. */
const MIN_LEAD_SECONDS = 0.02;
/** The plan's time runs this far behind the board's, so that it need not wait for each report. */
const LAG_SECONDS = 2 * REPORT_SECONDS;

export class Feeder {
  sentUntil: number;
  private readonly board: Board;
  private readonly plan: Plan;
  private readonly switches: Switches;
  private readonly driverWatch: Sequence;
  private audit: Sequence;
  private halting: Sequence | undefined;
  /** Once the board has acknowledged a mark, it has all the steps until that time. */
  private readonly deliveries: { readonly mark: number; until: number }[] = [];
  private deliveredUntil: number;
  private readonly switcher: Switcher;
  /** No step may come before the trigger has started. */
  private triggerStart: number;
  private shortLead: { readonly until: number; readonly haltSpeeds: readonly number[] } | undefined;
  /** When the steps of a held jog ran out, until the plan has come to that. */
  private dryAt = Infinity;

  constructor(board: Board, plan: Plan, switches: Switches) {
    this.board = board;
    this.plan = plan;
    this.switches = switches;
    this.sentUntil = board.clock.now() + LEAD_SECONDS;
    this.deliveredUntil = this.triggerStart = this.sentUntil;
    this.switcher = new Switcher(plan, board.outputs);
    this.driverWatch = board.watchDrivers();
    this.audit = board.motors.audit(() => plan.time);
    board.motors.placeAt(plan.position);
    board.trigger.start(this.sentUntil);
    board.trigger.arm(this.sentUntil);
  }

  /** Takes the plan's time as far as the board has confirmed. */
  confirm(): void {
    const { mcu, clock, trigger } = this.board;
    while (this.deliveries.length > 0 && mcu.hasDelivered(this.deliveries[0].mark)) {
      this.deliveredUntil = this.deliveries[0].until;
      this.deliveries.shift();
    }
    this.plan.advanceTo(Math.min(clock.now() - LAG_SECONDS, trigger.clearUntil, this.deliveredUntil, this.dryAt));
  }

  /** Returns the board's time. Below `haltSpeeds`, a stall that outlasts the short lead does no harm. */
  shortenLead(seconds: number, haltSpeeds: readonly number[]): number {
    const { clock, motors } = this.board;
    const now = clock.now();
    this.shortLead = { until: now + seconds, haltSpeeds };
    // Standing still has taken no commands, so that much can be recalled.
    const recalled = Math.max(now + SHORT.leadSeconds, motors.movingUntil, this.triggerStart);
    if (recalled < this.sentUntil) {
      this.sentUntil = recalled;
      this.deliveredUntil = Math.min(this.deliveredUntil, recalled);
      for (const delivery of this.deliveries) delivery.until = Math.min(delivery.until, recalled);
    }
    return now;
  }

  /** Throws if motion was due that has not been sent: the motors have then stopped dead, or are about to. */
  checkSupply(secondsAway: number): void {
    const { clock, queue } = this.board;
    const deadline = clock.now() + MIN_LEAD_SECONDS;
    let isStarved = false;
    if (!this.halting) this.plan.timeline.visitSpans(this.sentUntil, deadline, () => (isStarved = true));
    if (queue.nextDue >= deadline) {
      if (!isStarved) return;
      if (this.mayRunDry()) {
        this.dryAt = this.sentUntil;
        this.halting = this.runDry();
        return;
      }
    }
    if (isStarved || secondsAway > LEAD_SECONDS / 4) throw new ProtocolError(describeStall(secondsAway));
    throw new ProtocolError("The board's move queue is too small for this speed; lower the speed or the microsteps");
  }

  /** Call on every touch. Throws what must cut the machine. */
  feed(): void {
    const { mcu, clock, queue, trigger, outputs } = this.board;
    const now = clock.now();
    if (this.shortLead && now >= this.shortLead.until) this.shortLead = undefined;
    const { leadSeconds, batchSeconds } = this.shortLead ? SHORT : LONG;
    const isBatchDue = this.sentUntil <= now + leadSeconds - batchSeconds;
    outputs.keepNow(this.plan.outputs, now);
    if (trigger.hasFired) this.halting ??= this.takeHalt();
    if (isBatchDue) this.makeBatch(Math.max(this.sentUntil, now + MIN_LEAD_SECONDS), now + leadSeconds);
    if (this.halting === undefined) this.audit.next();
    else if (this.halting.next().done) this.halting = undefined;
    this.driverWatch.next();
    queue.send(trigger.reportedAt);
    const given = Math.min(this.sentUntil, queue.nextDue);
    if (given > (this.deliveries.at(-1)?.until ?? this.deliveredUntil)) {
      this.deliveries.push({ mark: mcu.mark(), until: given });
    }
  }

  private makeBatch(from: number, to: number): void {
    const { motors, outputs, trigger } = this.board;
    const { timeline } = this.plan;
    if (this.halting === undefined) {
      const fault = this.switches.faultOfMoving(timeline.stateAt(from).position, timeline.stateAt(to).position);
      if (fault !== undefined) throw new ProtocolError(fault);
      trigger.arm(from);
      motors.generate(timeline, from, to);
    }
    outputs.keepSpindleAt(this.plan.outputs, from, to);
    this.switcher.run(from, to);
    this.sentUntil = to;
  }

  private mayRunDry(): boolean {
    const { velocity } = this.plan.timeline.stateAt(this.sentUntil);
    return this.shortLead?.haltSpeeds.every((speed, joint) => Math.abs(velocity[joint]) <= speed) ?? false;
  }

  /** The motors stop dead where their steps end, which is a halt like that at a latch. */
  private *runDry(): Sequence {
    const { plan } = this;
    const { trigger } = this.board;
    yield* until(() => plan.time >= this.dryAt || trigger.hasFired);
    if (trigger.hasFired) yield* this.takeHalt();
    else {
      plan.standAt(plan.position);
      plan.haltedAt = plan.time;
    }
    this.dryAt = Infinity;
  }

  /** The latch, the position and the time change together, once all of them are known. */
  private *takeHalt(): Sequence {
    const { motors, trigger, queue, inputs } = this.board;
    const { plan } = this;
    queue.dropSteps();
    const { time, sensors } = yield* trigger.findCause();
    const state = plan.timeline.stateAt(time);
    for (const sensor of sensors) {
      if (!('fault' in sensor)) continue;
      inputs.noteActive(sensor.pin);
      plan.advanceTo(Math.min(time, this.deliveredUntil, this.dryAt));
      throw new ProtocolError(sensor.fault);
    }
    yield* motors.recount();
    const wholeSteps = motors.positionAfter(state);
    for (const sensor of sensors) if ('latch' in sensor) sensor.latch(state.position, wholeSteps);
    plan.standAt(wholeSteps);
    plan.switchboard.burn(0, time, time);
    plan.advanceTo(time);
    plan.haltedAt = plan.time;
    this.audit = motors.audit(() => plan.time);
    trigger.start((this.triggerStart = this.sentUntil));
  }
}
