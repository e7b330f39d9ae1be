// One run of a program, from its first stage to its end or to Stop.
import type { ProgramText } from '../../gcode/lines.ts';
import type { FrameChange, ManualEnd, ProgramEvent } from '../../gcode/program.ts';
import type { StartState, ToolChangeResult, WorkSystem } from '../../gcode/start.ts';
import { kinematicsOf } from '../../machine/kinematics/index.ts';
import { AS_PROGRAMMED, type Overrides } from '../../planner/route.ts';
import { ALL_ABILITIES, faultsOfAbility } from '../abilities.ts';
import { Course } from './course.ts';
import type { BaseDrive, DriveStatus } from '../drive.ts';
import { isEventOver, SPINDLE_PATIENCE_SECONDS, switchOutputsFor } from './events.ts';
import type { Motion } from '../motion.ts';
import { describeFirstFault } from '../cycle/notices.ts';
import type { JobOutline } from './outline.ts';
import { JobFailure } from './path-follower.ts';
import type { Pending, Planner } from '../planning.ts';
import { ProbeWatch } from './probe-watch.ts';
import { SingleBlock } from './single-block.ts';
import { isSpindleReady, type SpindleControl } from '../spindle-control.ts';
import type { Stage } from './stages.ts';
import type { JobProgress, JobResult, MachineState, ToolChange } from '../status.ts';

/** With the feed override at 0 % a locked move goes on, and slows to this share for the move at which the tool stops. */
const CRAWL = 0.02;
/** How long a tap may turn at the bottom of its hole without moving. A floating holder gives only a few mm. */
const TAP_PATIENCE_SECONDS = 0.3;

/** The operator's switches, which outlast a job. */
export interface JobSettings {
  feedPercent: number;
  rapidPercent: number;
  spindlePercent: number;
  optionalStop: boolean;
  singleBlock: boolean;
}

export interface JobOptions {
  readonly text: ProgramText;
  readonly start: StartState;
  readonly drive: BaseDrive;
  readonly motion: Motion;
  readonly planner: Planner;
  readonly spindle: SpindleControl;
  readonly settings: Readonly<JobSettings>;
  /** Called for each event as the job reaches it. */
  onEvent(event: ProgramEvent): void;
  /** The job goes on in a reading from this start, which has the result of one more probe or tool change. */
  onReread(start: StartState): void;
}

type Mode =
  | { readonly name: 'running' | 'held' }
  | { readonly name: 'paused'; readonly toolChange?: ToolChange }
  | { readonly name: 'toolChange'; readonly toolChange: ToolChange }
  | { readonly name: 'stopping'; readonly outcome: 'stopped' | 'failed'; readonly reason: string };

export class Job {
  private readonly options: JobOptions;
  private readonly drive: BaseDrive;
  private readonly startedAt: number;
  private start: StartState;
  private course: Course;
  private mode: Mode = { name: 'running' };
  private isHoldPutOff = false;
  private heldAt = 0;
  private probe: ProbeWatch | undefined;
  private rereading: { readonly pending: Pending; readonly cause: string } | undefined;
  private toolChangeIndex = 0;
  private spindleAwaitedSince: number | undefined;
  private readonly block = new SingleBlock();
  private waitedBefore = 0;
  private fallbacksBefore = 0;

  constructor(outline: JobOutline, options: JobOptions, now: number) {
    this.options = options;
    this.drive = options.drive;
    this.start = options.start;
    this.course = this.courseOf(outline);
    this.startedAt = now;
  }

  hold(): void {
    if (this.mode.name !== 'running') return;
    this.isHoldPutOff = this.course.isTapping;
    if (this.isHoldPutOff) return;
    this.mode = { name: 'held' };
    this.heldAt = this.drive.read().time;
  }

  /** After a tool change, takes what the operator has changed in it. */
  resume(changes?: Omit<ToolChangeResult, 'index'>): void {
    if (changes) {
      const result = { ...changes, index: this.toolChangeIndex, place: this.course.place(this.drive.read().time) };
      const toolChangeResults = [...(this.start.toolChangeResults ?? []), result];
      this.reread({ toolChangeResults }, 'the tool change');
    }
    this.spindleAwaitedSince = undefined;
    if (this.mode.name === 'paused') this.block.release();
    if (this.mode.name === 'held') this.resumeWait();
    if (this.mode.name === 'held' || this.mode.name === 'paused') this.mode = { name: 'running' };
  }

  /** Whether the job was waiting for this tool. It then waits on, for Cycle start. */
  confirmTool(tool: number): boolean {
    if (this.mode.name !== 'toolChange' || this.mode.toolChange.tool !== tool) return false;
    this.mode = { ...this.mode, name: 'paused' };
    return true;
  }

  stop(outcome: 'stopped' | 'failed', reason: string): void {
    if (this.mode.name !== 'stopping') this.mode = { name: 'stopping', outcome, reason: this.withPlace(reason) };
  }

  /** Returns the result once the job is over, with the machine at rest and any laser dark. */
  tick(status: DriveStatus): JobResult | undefined {
    const { time } = status;
    this.gateLaser(time);
    if (!this.options.settings.singleBlock) this.block.reset();
    try {
      this.probe?.look(status, this.course.follower.isAtRest(time));
      while (
        this.mode.name === 'running' &&
        this.isRead() &&
        this.course.stage &&
        this.workOn(this.course.stage, time)
      );
    } catch (error) {
      if (!(error instanceof JobFailure)) throw error;
      this.stop('failed', error.message);
      this.gateLaser(time);
    }
    const { mode } = this;
    const { follower, stage } = this.course;
    if (stage?.kind === 'leg' && mode.name !== 'running') follower.brake(time, this.probe !== undefined);
    const isOver =
      mode.name === 'stopping' ? follower.isAtRest(time) : mode.name === 'running' && !stage && !this.rereading;
    if (!isOver) return undefined;
    follower.abandon?.();
    this.drive.disarm?.();
    this.drive.setOutputs({ laserEnabled: false });
    return mode.name === 'stopping'
      ? this.result(mode.outcome, mode.reason, time)
      : this.result('finished', undefined, time);
  }

  /** The result of a job whose motion and outputs have been cut. */
  alarm(cause: string, now: number): JobResult {
    return this.result('alarm', this.withPlace(cause), now);
  }

  state(now: number): MachineState {
    const { name } = this.mode;
    const isHolding = name === 'held' ? !this.course.follower.isAtRest(now) : name === 'running' && this.isHoldPutOff;
    return isHolding ? 'holding' : name;
  }

  progress(now: number): JobProgress {
    const { course } = this;
    const { stage, stageStartedAt = now } = course;
    return {
      ...course.place(now),
      distance: course.distance(now),
      elapsed: now - this.startedAt,
      waited: this.waitedBefore + (stage?.kind === 'event' ? Math.min(stage.waitSeconds, now - stageStartedAt) : 0),
      waitingFor: this.waitingFor(now),
      lock: course.isTapping ? 'tapping' : course.areOverridesLocked(now) ? 'overrides' : undefined,
      isProbing: this.isProbing,
      toolChange: this.toolChange,
      fallbacks: this.fallbacksBefore + course.follower.fallbacks,
    };
  }

  isMoving(now: number): boolean {
    return !this.course.follower.isAtRest(now);
  }

  /** That of the move in hand; undefined before the first. In a tool change, the one that the new tool will cut in. */
  workSystem(now: number): WorkSystem | undefined {
    return (this.toolChange && this.course.workSystemAfter(this.toolChangeIndex)) ?? this.course.workSystem(now);
  }

  /** Undefined in a tool change too, where the operator may set the zero anew. */
  frame(now: number): FrameChange | undefined {
    return this.toolChange ? undefined : this.course.frame(now);
  }

  get toolChange(): ToolChange | undefined {
    return 'toolChange' in this.mode ? this.mode.toolChange : undefined;
  }

  get isProbing(): boolean {
    return this.probe !== undefined;
  }

  get isTapping(): boolean {
    return this.course.isTapping;
  }

  get manualEnd(): ManualEnd | undefined {
    return this.course.outline.manualEnd;
  }

  private courseOf(outline: JobOutline): Course {
    const { drive, motion, planner } = this.options;
    return new Course(outline, drive, motion.follower(outline, planner));
  }

  private result(outcome: JobResult['outcome'], reason: string | undefined, now: number): JobResult {
    const { line, pass, elapsed, fallbacks } = this.progress(now);
    return { outcome, reason, line, pass, elapsed, fallbacks };
  }

  /** Adds what the operator must know before moving the machine again. */
  private withPlace(reason: string): string {
    if (this.course.isTapping) return `${reason}, with the tap in the hole (unscrew it by hand before moving)`;
    return this.mode.name === 'toolChange' ? `${reason}, in a tool change (check which tool is in)` : reason;
  }

  /** The laser cuts on while a hold brakes, so that the cut has no gap. Stop, the door and any failure put it out at once. */
  private gateLaser(now: number): void {
    if (!this.course.outline.profile.laser) return;
    const isCutting = ['running', 'holding'].includes(this.state(now));
    this.drive.setOutputs({ laserEnabled: isCutting && !this.drive.read().inputs.doorOpen });
  }

  /** A pierce that a hold has cut short gets the rest of its time. Nor does a hold use up the patience with a spindle. */
  private resumeWait(): void {
    const { stage, stageStartedAt } = this.course;
    if (stageStartedAt === undefined || stage?.kind !== 'event') return;
    this.course.stageStartedAt = Math.max(stageStartedAt, this.drive.read().time - stage.waitSeconds);
    if (stage.event.kind !== 'dwell' || !stage.event.laserPower) return;
    const burntSeconds = this.heldAt - stageStartedAt;
    this.course.stageStartedAt = this.drive.read().time - burntSeconds;
    this.drive.burn(stage.event.laserPower, stage.waitSeconds - burntSeconds);
  }

  private waitingFor(now: number): JobProgress['waitingFor'] {
    const { stage, follower } = this.course;
    if (this.mode.name !== 'running' || !follower.isAtRest(now)) return undefined;
    if (this.rereading) return 'planner';
    if (this.spindleAwaitedSince !== undefined) return 'spindle';
    if (stage === undefined) return undefined;
    if (stage.kind === 'leg') {
      if (this.overridesAt(now) === undefined) return 'override';
      return follower.barredBy === 'blocked' ? 'rapidOverride' : 'planner';
    }
    const { kind } = stage.event;
    return kind === 'toolChange' ? 'spindleStop' : kind === 'dwell' || kind === 'spindle' ? kind : undefined;
  }

  /** Undefined where the feed override stops the tool. */
  private overridesAt(now: number): Overrides | undefined {
    // A change of override may bring the tool to rest, even if it changes no feed.
    if (this.course.isTapping) return AS_PROGRAMMED;
    const { feedPercent, rapidPercent } = this.options.settings;
    const [feed, rapid] = [feedPercent / 100, rapidPercent / 100];
    // A faster probe would press further into the work than the program has allowed for.
    if (feed > 0) return { feed: this.probe ? Math.min(1, feed) : feed, rapid };
    return this.course.areOverridesLocked(now) ? { feed: CRAWL, rapid: Math.min(CRAWL, rapid) } : undefined;
  }

  /** True once the stage is done. */
  private workOn(stage: Stage, now: number): boolean {
    const { course } = this;
    const { settings, spindle } = this.options;
    spindle.override(course.areOverridesLocked(now) ? 100 : settings.spindlePercent);
    if (settings.singleBlock && !this.isInBlock(stage, now)) return this.pause();
    if (stage.kind === 'leg' && this.awaitsSpindle(now)) return false;
    if (course.stageStartedAt === undefined) {
      course.beginStage(stage, now);
      if (stage.kind === 'event') this.begin(stage.event);
    }
    const { stageStartedAt = now } = course;
    const isDone =
      stage.kind === 'leg' ? this.move(stageStartedAt, now) : isEventOver(stage, this.drive, stageStartedAt, now);
    if (!isDone) return false;
    if (stage.kind === 'event') {
      this.waitedBefore += stage.waitSeconds;
      this.conclude(stage.event);
    }
    course.finishStage(stage);
    if (this.isHoldPutOff) this.hold();
    return true;
  }

  private pause(): false {
    this.mode = { name: 'paused' };
    return false;
  }

  private isInBlock(stage: Stage, now: number): boolean {
    const { course, block } = this;
    if (course.stageStartedAt === undefined) return block.admits(course.lineOf(stage)) || course.isTapping;
    return stage.kind === 'leg' || block.admits(course.place(now).line);
  }

  /** No motion starts from rest, after a hold either, while the spindle is off its speed. */
  private awaitsSpindle(now: number): boolean {
    const status = this.drive.read();
    const isWaiting = !isSpindleReady(status) && !this.isMoving(now);
    this.spindleAwaitedSince = isWaiting ? (this.spindleAwaitedSince ?? now) : undefined;
    const patience = SPINDLE_PATIENCE_SECONDS + (this.course.outline.profile.spindle?.spinUpTime ?? 0);
    if (now - (this.spindleAwaitedSince ?? now) <= patience) return isWaiting;
    throw new JobFailure(`The spindle did not reach ${Math.round(status.outputs.spindle.rpm)} rpm`);
  }

  /** True once the leg is done. */
  private move(startedAt: number, now: number): boolean {
    const { follower } = this.course;
    const hasTripped = this.probe?.hasTripped === true;
    const overrides = hasTripped ? undefined : this.overridesAt(now);
    if (overrides === undefined) {
      follower.brake(now, this.probe !== undefined);
      return hasTripped && follower.isAtRest(now);
    }
    const isStepping = this.options.settings.singleBlock && !this.course.isTapping;
    follower.advance(now, isStepping ? { ...overrides, untilMove: this.block.untilMove(this.course, now) } : overrides);
    if (follower.hasFinishedLeg(now)) return true;
    if (follower.barredBy === 'stepped' && follower.isAtRest(now)) return this.pause();
    if (now - startedAt > TAP_PATIENCE_SECONDS && follower.isAtRest(now) && this.course.isStuckInTap(now)) {
      throw new JobFailure('Planning fell behind');
    }
    return false;
  }

  private begin(event: ProgramEvent): void {
    const { drive, course, options } = this;
    switchOutputsFor(event, drive, options.spindle);
    options.onEvent(event);
    if (event.kind === 'probe') this.probe = new ProbeWatch(event, drive, kinematicsOf(course.outline.profile));
    if (event.kind === 'pause' && (!event.optional || options.settings.optionalStop)) this.pause();
  }

  /** What follows an event's wait. */
  private conclude(event: ProgramEvent): void {
    if (event.kind === 'toolChange') {
      this.mode = { name: 'toolChange', toolChange: { tool: event.tool, comment: event.comment } };
      this.toolChangeIndex = event.index;
    }
    if (event.kind !== 'probed' || !this.probe) return;
    const result = { ...this.probe.result(this.drive.read()), place: { line: event.line, pass: event.pass } };
    const probeResults = [...(this.start.probeResults ?? []), result];
    this.probe = undefined;
    this.drive.disarm?.();
    this.reread({ probeResults }, "the probe's result");
  }

  /** Has the whole program read and checked again with what has become known. */
  private reread(known: Partial<StartState>, cause: string): void {
    const { planner, text } = this.options;
    this.start = { ...this.start, ...known };
    this.rereading = { pending: planner.ask({ type: 'load', text, start: this.start }), cause };
  }

  /** False while a new reading is awaited. Once that has come, the job is in it. */
  private isRead(): boolean {
    if (this.rereading === undefined) return true;
    const { drive, options } = this;
    const { pending, cause } = this.rereading;
    const { reply } = pending;
    if (reply?.type === 'failed') throw new JobFailure(`Planning failed: ${reply.message}`);
    if (reply?.type !== 'loaded' && reply?.type !== 'refused') return false;
    this.rereading = undefined;
    options.onReread(this.start);
    if (reply.type === 'refused') {
      throw new JobFailure(`Line ${describeFirstFault(reply.findings)}. That follows from ${cause}`);
    }
    const faults = faultsOfAbility(reply.outline.stages, drive.read().abilities ?? ALL_ABILITIES);
    if (faults.length > 0) throw new JobFailure(`Line ${describeFirstFault(faults)}`);
    this.fallbacksBefore += this.course.follower.fallbacks;
    this.course = this.courseOf(reply.outline);
    return true;
  }
}
