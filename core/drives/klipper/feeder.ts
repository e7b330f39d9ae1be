// Keeps a configured board supplied with steps and outputs, a batch at a time.
//
// Invariant: all that comes before `sentUntil` is beyond recall, and nothing after it has been touched. That lies between
// a batch short of the lead and the lead ahead of the board. The plan's time never passes what the board has confirmed,
// so it never passes a halt either.
import { LEAD_SECONDS } from '../../machine/connection/klipper-limits.ts';
import type { Board } from './board.ts';
import { SWITCHING_SECONDS, type Plan } from './plan.ts';
import { ProtocolError } from './protocol/errors.ts';
import type { Sequence } from './sequence.ts';
import { describeStall } from './shutdown-words.ts';
import type { Switches } from './switches.ts';
import { REPORT_SECONDS } from './trigger.ts';

/** Longer batches pack better, and shorter ones keep more in hand for a stall. */
const BATCH_SECONDS = 0.02;
/** What is due sooner than this might not reach the board in time. */
const LEAST_LEAD_SECONDS = 0.02;
/** The plan's time runs this far behind the board's, so that it need not wait for each report. */
const LAG_SECONDS = 2 * REPORT_SECONDS;
/** A power that follows the speed is sent in this many steps, or it would change at every sample. */
const LASER_RAMP_STEPS = 64;

export class Feeder {
  sentUntil: number;
  private readonly board: Board;
  private readonly plan: Plan;
  private readonly switches: Switches;
  private readonly driverWatch: Sequence;
  private audit: Sequence;
  private halting: Sequence | undefined;
  /** Once the board has acknowledged a mark, it has all the steps until that time. */
  private readonly deliveries: { readonly mark: number; readonly until: number }[] = [];
  private deliveredUntil: number;
  private switchedUntil: number;
  private samplesAtPower = 0;
  private sampledPower = 0;

  constructor(board: Board, plan: Plan, switches: Switches) {
    this.board = board;
    this.plan = plan;
    this.switches = switches;
    this.sentUntil = this.deliveredUntil = this.switchedUntil = board.clock.now() + LEAD_SECONDS;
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
    this.plan.advanceTo(Math.min(clock.now() - LAG_SECONDS, trigger.clearUntil, this.deliveredUntil));
  }

  /** Throws if motion was due that has not been sent: the motors have then stopped dead, or are about to. */
  checkSupply(secondsAway: number): void {
    const { clock, queue } = this.board;
    const deadline = clock.now() + LEAST_LEAD_SECONDS;
    let isStarved = false;
    if (!this.halting) this.plan.timeline.visitSpans(this.sentUntil, deadline, () => (isStarved = true));
    if (!isStarved && queue.nextDue >= deadline) return;
    if (isStarved || secondsAway > LEAD_SECONDS / 4) throw new ProtocolError(describeStall(secondsAway));
    throw new ProtocolError("The board's move queue is too small for this speed; lower the speed or the microsteps");
  }

  /** Call on every touch. Throws what must cut the machine. */
  feed(): void {
    const { mcu, clock, queue, trigger, outputs } = this.board;
    const now = clock.now();
    const isBatchDue = this.sentUntil <= now + LEAD_SECONDS - BATCH_SECONDS;
    outputs.keepNow(this.plan.outputs, now);
    if (trigger.hasFired) this.halting ??= this.takeHalt();
    if (isBatchDue) this.makeBatch(Math.max(this.sentUntil, now + LEAST_LEAD_SECONDS), now + LEAD_SECONDS);
    if (this.halting === undefined) this.audit.next();
    else if (this.halting.next().done) this.halting = undefined;
    this.driverWatch.next();
    queue.send(trigger.reportedAt);
    const until = Math.min(this.sentUntil, queue.nextDue);
    if (until > (this.deliveries.at(-1)?.until ?? this.deliveredUntil))
      this.deliveries.push({ mark: mcu.mark(), until });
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
    this.makeSwitchings(Math.max(this.switchedUntil, from - SWITCHING_SECONDS), to);
    this.sentUntil = to;
  }

  private makeSwitchings(from: number, to: number): void {
    const { timeline, switchboard, outputs, laserChanges } = this.plan;
    let before = timeline.stateAt(from).position;
    for (let time = from + SWITCHING_SECONDS; time <= to; time += SWITCHING_SECONDS) {
      const after = outputs.laserEnabled ? timeline.stateAt(time).position : before;
      switchboard.runPeriod(time, before, after);
      const last = laserChanges[laserChanges.length - 1].power;
      const power = this.steadied(outputs.laserEnabled ? switchboard.laserPower : 0, last);
      const middle = time - SWITCHING_SECONDS / 2;
      if (power !== last) laserChanges.push({ time: middle, power });
      this.board.outputs.keepSwitchedAt(power, switchboard.digital, middle, middle + SWITCHING_SECONDS);
      before = after;
      this.switchedUntil = time;
    }
  }

  /** A small change waits until the power has settled. Going dark never waits. */
  private steadied(power: number, last: number): number {
    this.samplesAtPower = Math.abs(power - this.sampledPower) < 1e-6 ? this.samplesAtPower + 1 : 0;
    this.sampledPower = power;
    const isSmall = power > 0 && Math.abs(power - last) < 1 / LASER_RAMP_STEPS;
    return isSmall && this.samplesAtPower !== 1 ? last : power;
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
      plan.advanceTo(Math.min(time, this.deliveredUntil));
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
    trigger.start(this.sentUntil);
  }
}
