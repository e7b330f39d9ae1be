// Keeps the drive supplied with a job's motion, and swaps what is buffered for a hold or a new feed.
//
// Invariant: what the drive holds always ends at rest on the path, at `rest`. A late or lost reply from the planner can
// therefore only make the machine stop there.
import { traitsAt } from '../../gcode/traits.ts';
import { endOf } from '../../geometry/polyline.ts';
import type { Profile } from '../../machine/profile.ts';
import { planHold } from '../../planner/hold.ts';
import { planLineHold } from '../../planner/line-hold.ts';
import { areSameOverrides, AS_PROGRAMMED, type Overrides } from '../../planner/route.ts';
import { placeAt, remainderAt, standStill, type Remainder } from '../../planner/stretch.ts';
import { durationOf } from '../../planner/trajectory.ts';
import type { Stretch } from '../../planner/verifier/path.ts';
import { handoverOf, type WindowAnswer, type WindowRequest } from '../../planner/window.ts';
import type { Drive, Switching } from '../drive.ts';
import type { JobOutline } from './outline.ts';
import type { Pending, Planner } from '../planning.ts';
import { switchingsOf, type MoveTraits } from './switchings.ts';

/** Planning pauses once this much motion is buffered. */
const BUFFER_SECONDS = 5;
/** How far ahead a hold and an override join the motion at the first try; further after each try that is late. */
const HOLD_LEAD_SECONDS = 0.015;
const OVERRIDE_LEAD_SECONDS = 0.025;
/** A stop in closed form takes next to no time to work out. */
const SHARP_HOLD_LEAD_SECONDS = 0.002;
/** A hold that has found no way to brake on the path for this long gives up. */
const HOLD_PATIENCE_SECONDS = 1;

/** Where the next window starts, and when. */
interface Join {
  readonly from: WindowRequest['from'];
  readonly time: number;
}

interface Request {
  readonly pending: Pending;
  readonly join: Join;
  readonly endMove: number;
  readonly overrides: Overrides;
  /** It replaces buffered motion for an override. */
  readonly urgent: boolean;
  /** The motion that it was to follow is gone. Its reply is still awaited, so that requests do not pile up. */
  isVoid?: true;
}

/** The job cannot go on, but the machine can still be brought to rest on the path. */
export class JobFailure extends Error {}

export class PathFollower {
  fallbacks = 0;
  private readonly drive: Drive;
  private readonly planner: Planner;
  private readonly profile: Profile;
  private readonly traits: MoveTraits;
  /** Each is in force from its start until the next one's. */
  private buffered: { readonly start: number; readonly stretch: Stretch }[] = [];
  private rest: { readonly time: number; readonly distance: number };
  /** Undefined once the leg is planned to its end. */
  private next: Join | undefined;
  private request: Request | undefined;
  private leg: { readonly endMove: number; readonly nextEndMove: number | undefined } | undefined;
  private bufferedOverrides = AS_PROGRAMMED;
  private isPlannedOnlyFromRest = false;
  /** Why these overrides let the tool go no further than what is buffered. */
  private bar: { readonly cause: 'stepped' | 'blocked'; readonly overrides: Overrides } | undefined;
  private holdLead = HOLD_LEAD_SECONDS;
  private overrideLead = OVERRIDE_LEAD_SECONDS;
  private braking: { readonly since: number; planned: boolean } | undefined;
  private haltedAt: number | undefined;

  constructor(drive: Drive, planner: Planner, { profile, traits, startDistance }: JobOutline) {
    this.drive = drive;
    this.planner = planner;
    this.profile = profile;
    this.traits = traits;
    this.rest = { time: 0, distance: startDistance };
    this.haltedAt = drive.read().haltedAt;
  }

  /** The following leg's first window is planned while this leg ends. */
  beginLeg(endMove: number, nextEndMove: number | undefined): void {
    this.leg = { endMove, nextEndMove };
    this.next = this.joinAtRest();
  }

  isAtRest(now: number): boolean {
    return now >= this.rest.time;
  }

  get barredBy(): 'stepped' | 'blocked' | undefined {
    return this.bar?.cause;
  }

  hasFinishedLeg(now: number): boolean {
    return this.next === undefined && this.isAtRest(now);
  }

  /** Where on the path the tool is, and in which move. */
  progressAt(now: number): { distance: number; move: number } | undefined {
    const current = this.buffered.findLast((entry) => entry.start <= now);
    return current && placeAt(current.stretch, Math.min(now, this.rest.time) - current.start);
  }

  /** Call on every tick while the tool should go on. */
  advance(now: number, overrides: Overrides): void {
    if (this.leg === undefined) return;
    if (this.takeHalt()) throw new JobFailure('A switch or the probe stopped the motors');
    this.braking = undefined;
    while (this.buffered.length > 1 && this.buffered[1].start <= now) this.buffered.shift();
    // Not left until the planner's next reply, which a method can take many seconds over.
    if (this.isPlannedOnlyFromRest && !this.isAtRest(now) && !areSameOverrides(overrides, this.bufferedOverrides)) {
      if (!this.changeFeedAtRest(overrides)) return;
      if (this.request) this.request.isVoid = true;
    }
    const { endMove } = this.leg;
    for (;;) {
      const request = this.request ?? this.ask(now, overrides);
      const reply = request?.pending.reply;
      if (request === undefined || reply === undefined) return;
      if (reply.type === 'failed') {
        // What is wrong with the next leg must not leave a tap in its hole.
        if (request.endMove > endMove && traitsAt(this.traits.runs, endMove - 1).lock === 'tapOut') return;
        throw new JobFailure(`Planning failed: ${reply.message}`);
      }
      // An override's own reply is taken even if the knob has moved since, or turning it steadily would change nothing.
      const isOutdated =
        request.isVoid ||
        request.endMove < endMove ||
        (!areSameOverrides(request.overrides, overrides) && !request.urgent);
      if (!isOutdated && request.endMove > endMove) return;
      this.request = undefined;
      if (reply.type === 'window' && !isOutdated && !this.take(request, reply.window)) return;
    }
  }

  /** Call on every tick while the tool should come to rest, or stay there. Throws if it cannot be made to. */
  brake(now: number, isSharp = false): void {
    if (this.takeHalt()) this.braking = { since: now, planned: true };
    if (isSharp && this.braking === undefined) this.holdLead = SHARP_HOLD_LEAD_SECONDS;
    this.braking ??= { since: now, planned: false };
    if (this.braking.planned) return;
    this.request = undefined;
    this.braking.planned = this.tryHold(isSharp);
    if (!this.braking.planned && now - this.braking.since > HOLD_PATIENCE_SECONDS) {
      throw new Error('no way to brake on the path was found');
    }
  }

  /** True if the drive has stopped at a latch. The tool is then within a step of the path, and the leg cannot go on. */
  private takeHalt(): boolean {
    const { haltedAt } = this.drive.read();
    if (haltedAt === undefined || haltedAt === this.haltedAt) return false;
    this.haltedAt = haltedAt;
    const distance = this.progressAt(haltedAt)?.distance ?? this.rest.distance;
    this.buffered = this.buffered.filter((entry) => entry.start <= haltedAt);
    this.rest = { time: Math.min(haltedAt, this.rest.time), distance };
    this.request = undefined;
    return true;
  }

  private joinAtRest(): Join {
    return { from: this.rest.distance, time: this.rest.time };
  }

  /** The buffered motion from `time` or just after, with the time on the drive's clock; undefined if it is over. */
  private remainderAt(time: number): Remainder | undefined {
    for (const [index, { start, stretch }] of this.buffered.entries()) {
      const end = this.buffered[index + 1]?.start ?? this.rest.time;
      const remainder = time < end ? remainderAt(stretch, Math.max(0, time - start)) : undefined;
      if (remainder && start + remainder.time < end) return { ...remainder, time: start + remainder.time };
    }
    return undefined;
  }

  /** Solved on this thread, so that a hold needs nothing from a planner that may be busy or dead. */
  private tryHold(isSharp = false): boolean {
    const remainder = this.remainderAt(this.drive.earliestChange() + this.holdLead);
    if (remainder !== undefined) {
      const { time, stretch, atRest } = remainder;
      const sharpHold = isSharp && !atRest ? planLineHold(stretch, this.profile) : undefined;
      const hold = atRest ? undefined : (sharpHold ?? planHold(stretch, this.profile));
      if (hold === undefined && !atRest) return false;
      if (
        !this.drive.follow(hold?.trajectory ?? standStill(stretch, this.profile), time, hold && this.switchingsOf(hold))
      ) {
        this.holdLead = Math.min(2 * this.holdLead, HOLD_PATIENCE_SECONDS / 2);
        return false;
      }
      if (hold) this.buffer(time, hold);
      else {
        this.buffered = this.buffered.filter((entry) => entry.start < time);
        this.rest = { time, distance: stretch.distances[0] };
      }
    }
    this.holdLead = HOLD_LEAD_SECONDS;
    this.bar = undefined;
    this.next = this.joinAtRest();
    return true;
  }

  private switchingsOf(stretch: Stretch): Switching[] {
    return switchingsOf(stretch, this.traits, this.profile.period);
  }

  private buffer(start: number, stretch: Stretch): void {
    this.buffered = [...this.buffered.filter((entry) => entry.start <= start), { start, stretch }];
    this.rest = { time: start + durationOf(stretch.trajectory), distance: endOf(stretch.path) };
  }

  /** Undefined if there is nothing to plan for now. */
  private ask(now: number, overrides: Overrides): Request | undefined {
    const override = areSameOverrides(overrides, this.bufferedOverrides)
      ? undefined
      : this.remainderAt(this.drive.earliestChange() + this.overrideLead);
    const join = override
      ? { from: override.atRest ? override.stretch.distances[0] : override.stretch, time: override.time }
      : (this.next ?? this.joinAtRest());
    const urgent = override !== undefined;
    if (this.bar && !urgent && areSameOverrides(overrides, this.bar.overrides)) return undefined;
    this.bar = undefined;
    const endMove = urgent || this.next ? this.leg?.endMove : this.leg?.nextEndMove;
    if (endMove === undefined || join.time > now + BUFFER_SECONDS) return undefined;
    const window = { from: join.from, endMove, overrides, urgent };
    const pending = this.planner.ask({ type: 'window', window, executed: this.progressAt(now)?.distance ?? 0 });
    this.request = { pending, join, endMove, overrides, urgent };
    return this.request;
  }

  /** False if it could not be used, and asking again must wait for the next tick. */
  private take({ join, overrides, urgent }: Request, window: WindowAnswer): boolean {
    if (window === 'finished') {
      this.next = undefined;
      return true;
    }
    if (typeof window === 'string') {
      // An override's answer is about buffered motion, which must not be left to start the barred move.
      if (urgent) return this.changeFeedAtRest(overrides);
      this.bar = { cause: window, overrides };
      return true;
    }
    const fromRest = typeof join.from === 'number';
    if (window.fallback && urgent && !fromRest) {
      if (!this.changeFeedAtRest(overrides)) return false;
      this.fallbacks++;
      return true;
    }
    const { trajectory } = window.stretch;
    const switchings = this.switchingsOf(window.stretch);
    const start = fromRest && !urgent ? this.drive.followFromRest(trajectory, join.time, switchings) : join.time;
    if ((urgent || !fromRest) && !this.drive.follow(trajectory, start, switchings)) {
      // The reply came this long after it was due, so that much more, and half again, should do.
      if (urgent) this.overrideLead = 1.5 * (this.overrideLead + this.drive.earliestChange() - start);
      else this.next = this.joinAtRest();
      return false;
    }
    this.buffer(start, window.stretch);
    this.bufferedOverrides = overrides;
    this.isPlannedOnlyFromRest = window.onlyFromRest === true;
    this.overrideLead = OVERRIDE_LEAD_SECONDS;
    if (window.fallback) this.fallbacks++;
    const handover = handoverOf(window);
    this.next = { from: handover.from, time: start + handover.time };
    return true;
  }

  /** Brings the tool to rest, to go on from there under the new overrides. */
  private changeFeedAtRest(overrides: Overrides): boolean {
    if (!this.tryHold()) return false;
    this.bufferedOverrides = overrides;
    return true;
  }
}
