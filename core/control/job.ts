// One run of a program, from its first stage to its end or to Stop.
import { WORK_SYSTEMS, type ProgramEvent, type WorkSystem } from '../gcode/program.ts';
import { OUTPUTS_OFF, type Drive, type DriveStatus } from './drive.ts';
import { JobFailure, PathFollower } from './path-follower.ts';
import type { JobOutline, Planner } from './planning.ts';
import { isWaitOver, type Stage } from './stages.ts';
import type { JobProgress, JobResult, MachineState } from './status.ts';

/** How much longer than planned the spindle may take to reach its speed. */
const SPINDLE_PATIENCE_SECONDS = 10;

/** The operator's switches, which outlast a job. */
export interface JobSettings {
  feedPercent: number;
  rapidPercent: number;
  optionalStop: boolean;
}

type Mode =
  | { readonly name: 'running' | 'held' | 'paused' }
  | { readonly name: 'stopping'; readonly outcome: 'stopped' | 'failed'; readonly reason: string };

export class Job {
  private readonly outline: JobOutline;
  private readonly drive: Drive;
  private readonly settings: Readonly<JobSettings>;
  private readonly follower: PathFollower;
  private readonly startedAt: number;
  private mode: Mode = { name: 'running' };
  private stageIndex = 0;
  /** Undefined until the present stage has begun. */
  private stageStartedAt: number | undefined;
  private waitedBefore = 0;
  private lastEventLine = 1;

  constructor(outline: JobOutline, drive: Drive, planner: Planner, settings: Readonly<JobSettings>, now: number) {
    this.outline = outline;
    this.drive = drive;
    this.settings = settings;
    this.follower = new PathFollower(drive, planner, outline.profile);
    this.startedAt = now;
  }

  hold(): void {
    if (this.mode.name === 'running') this.mode = { name: 'held' };
  }

  resume(): void {
    if (this.mode.name !== 'stopping') this.mode = { name: 'running' };
  }

  stop(outcome: 'stopped' | 'failed', reason: string): void {
    if (this.mode.name !== 'stopping') this.mode = { name: 'stopping', outcome, reason };
  }

  /** Returns the result once the job is over, with the machine at rest and its outputs off. */
  tick(status: DriveStatus): JobResult | undefined {
    try {
      while (this.mode.name === 'running' && this.stage && this.workOn(this.stage, status)) this.finishStage();
    } catch (error) {
      if (!(error instanceof JobFailure)) throw error;
      this.stop('failed', error.message);
    }
    if (this.stage?.kind === 'leg' && (this.mode.name !== 'running' || this.settings.feedPercent === 0)) {
      this.follower.brake(status.time);
    }
    const { mode } = this;
    const isOver =
      mode.name === 'stopping' ? this.follower.isAtRest(status.time) : mode.name === 'running' && !this.stage;
    if (!isOver) return undefined;
    this.drive.setOutputs(OUTPUTS_OFF);
    return mode.name === 'stopping'
      ? this.result(mode.outcome, mode.reason, status.time)
      : this.result('finished', undefined, status.time);
  }

  result(outcome: JobResult['outcome'], reason: string | undefined, now: number): JobResult {
    const { line, elapsed, fallbacks } = this.progress(now);
    return { outcome, reason, line, elapsed, fallbacks };
  }

  state(now: number): MachineState {
    return this.mode.name === 'held' && !this.follower.isAtRest(now) ? 'holding' : this.mode.name;
  }

  progress(now: number): JobProgress {
    const place = this.follower.progressAt(now);
    const { stage, stageStartedAt = now } = this;
    return {
      line: Math.max(this.lastEventLine, place ? this.outline.lines[place.move] : 0),
      distance: place?.distance ?? 0,
      elapsed: now - this.startedAt,
      waited: this.waitedBefore + (stage?.kind === 'event' ? Math.min(stage.waitSeconds, now - stageStartedAt) : 0),
      waitingFor: this.waitingFor(now),
      fallbacks: this.follower.fallbacks,
    };
  }

  /** That of the move in hand; undefined before the first. */
  workSystem(now: number): WorkSystem | undefined {
    const place = this.follower.progressAt(now);
    return place && WORK_SYSTEMS[this.outline.workSystems[place.move]];
  }

  private get stage(): Stage | undefined {
    return this.outline.stages[this.stageIndex];
  }

  private waitingFor(now: number): JobProgress['waitingFor'] {
    const { stage } = this;
    if (this.mode.name !== 'running' || stage === undefined || !this.follower.isAtRest(now)) return undefined;
    if (stage.kind === 'leg') {
      return this.settings.feedPercent === 0 ? 'override' : this.follower.blocked ? 'rapidOverride' : 'planner';
    }
    return stage.event.kind === 'dwell' || stage.event.kind === 'spindle' ? stage.event.kind : undefined;
  }

  private finishStage(): void {
    if (this.stage?.kind === 'event') this.waitedBefore += this.stage.waitSeconds;
    this.stageIndex++;
    this.stageStartedAt = undefined;
  }

  /** True once the stage is done. */
  private workOn(stage: Stage, { time }: DriveStatus): boolean {
    if (this.stageStartedAt === undefined) {
      this.stageStartedAt = time;
      if (stage.kind === 'leg') this.follower.beginLeg(stage.endMove, this.nextLegEnd());
      else this.perform(stage.event);
    }
    if (stage.kind === 'leg') {
      if (this.settings.feedPercent === 0) return false;
      this.follower.advance(time, { feed: this.settings.feedPercent / 100, rapid: this.settings.rapidPercent / 100 });
      return this.follower.hasFinishedLeg(time);
    }
    const { event, waitSeconds } = stage;
    if (!isWaitOver(time, this.stageStartedAt, waitSeconds)) return false;
    if (event.kind !== 'spindle' || event.spindle.rpm === 0 || this.drive.read().spindleAtSpeed) return true;
    if (isWaitOver(time, this.stageStartedAt, waitSeconds + SPINDLE_PATIENCE_SECONDS)) {
      throw new JobFailure(`The spindle did not reach ${event.spindle.rpm} rpm`);
    }
    return false;
  }

  private nextLegEnd(): number | undefined {
    const { stages } = this.outline;
    for (let index = this.stageIndex + 1; index < stages.length; index++) {
      const stage = stages[index];
      if (stage.kind === 'leg') return stage.endMove;
    }
    return undefined;
  }

  private perform(event: ProgramEvent): void {
    this.lastEventLine = event.line;
    const { outputs } = this.drive.read();
    if (event.kind === 'spindle') this.drive.setOutputs({ ...outputs, spindle: event.spindle });
    if (event.kind === 'coolant') this.drive.setOutputs({ ...outputs, coolant: event.coolant });
    if (event.kind === 'pause' && (!event.optional || this.settings.optionalStop)) this.mode = { name: 'paused' };
  }
}
