// The state machine. At most one cycle is under way (the open program, MDI or a macro), and at most one activity
// (homing, jogging or a routine).
//
// Invariant: an activity runs only while there is no cycle or the cycle waits at rest, so one thing at a time has the drive.
import type { WorkSystem } from '../gcode/start.ts';
import { poseAt, subtractPoses, type Pose } from '../geometry/pose.ts';
import { kinematicsOf, type Kinematics } from '../machine/kinematics/index.ts';
import { hasUnhomedRotary, parkedJoints, slideKinematicsOf } from '../machine/slides.ts';
import { Cycle, type CycleOrder } from './cycle/cycle.ts';
import { OUTPUTS_OFF, type DriveStatus } from './drive.ts';
import type { Ending } from './cycle/execution.ts';
import type { HomingRun, Jogging } from './motion.ts';
import type { Parts } from './parts.ts';
import { RoutineFailure, type NamedRoutine, type RoutineContext } from './routines/routine.ts';
import { RoutineRunner, type RoutineEnd } from './routines/runner.ts';
import type { ControlEvent, MachineState } from './status.ts';
import { toolPositionOf } from './tool-position.ts';

type Activity =
  | { readonly kind: 'homing'; readonly homing: HomingRun }
  | { readonly kind: 'jogging'; readonly jogger: Jogging }
  /** One that Cycle start has begun `resumes` the cycle when it is done. */
  | { readonly kind: 'routine'; readonly runner: RoutineRunner; readonly resumes: boolean };

const UNMEASURED =
  'This tool has not been measured since it went in, so its Z zero will not hold. Measure it, then zero Z again.';

const BESIDE_MAP = 'Z was zeroed beside the height map, so depths may be off by its unevenness. Zero Z over the map.';

export interface MachineListener {
  onEvent(event: ControlEvent): void;
  onCycleEnd(cycle: Cycle, ending: Ending): void;
}

export class Machine {
  readonly parts: Parts;
  homed: boolean;
  notice: string | undefined;
  cycle: Cycle | undefined;
  private activity: Activity | undefined;
  private isInAlarm = false;
  private isConnecting = false;
  private readonly toolKinematics: Kinematics;
  private readonly listener: MachineListener;

  constructor(parts: Omit<Parts, 'toolPosition'>, homed: boolean, listener: MachineListener) {
    const toolPosition = (): Pose => toolPositionOf(parts.drive.read().commanded.position, this.kinematics);
    this.parts = { ...parts, toolPosition };
    this.homed = homed;
    this.listener = listener;
    this.toolKinematics = kinematicsOf(parts.profile);
    if (!homed && hasUnhomedRotary(parts.profile)) parts.memory.zeros.doubtRotary();
  }

  /** An unhomed delta's counts may match no position of the tool. */
  get kinematics(): Kinematics {
    return this.homed ? this.toolKinematics : slideKinematicsOf(this.parts.profile);
  }

  get routine(): RoutineRunner | undefined {
    return this.activity?.kind === 'routine' ? this.activity.runner : undefined;
  }

  get activeJogger(): Jogging | undefined {
    return this.activity?.kind === 'jogging' ? this.activity.jogger : undefined;
  }

  /** From a tool change's prompt on, lengths are the new tool's: the operator may zero it before confirming. */
  get toolNumber(): number {
    return this.cycle?.job?.toolChange?.tool ?? this.parts.memory.tool;
  }

  state(now: number): MachineState {
    if (this.isInAlarm) return 'alarm';
    const { activity } = this;
    if (activity) return activity.kind === 'routine' ? activity.runner.state : activity.kind;
    return this.cycle?.state(now) ?? (this.isConnecting ? 'connecting' : this.homed ? 'idle' : 'unhomed');
  }

  /** The operator's choice, or during a cycle the program's. */
  workSystem(now: number): WorkSystem {
    return this.cycle?.job?.workSystem(now) ?? this.parts.memory.zeros.workSystem;
  }

  tipOf(position: Pose): Pose {
    return subtractPoses(position, poseAt(this.parts.memory.toolOf(this.toolNumber).offset, 0));
  }

  /** A zero allows for the length in the table, so the measurement at Cycle start would shift it by the difference. */
  refusalOfZeroingZ(): string | undefined {
    const tool = this.cycle?.job?.toolChange?.tool;
    if (!tool || !this.parts.profile.toolSetter?.atEveryChange || this.cycle?.excursion?.isToolMeasured)
      return undefined;
    return `Measure T${tool} first, on the Tools page: its new length would shift a Z zero that is set now.`;
  }

  /** Call when Z zero has been set with the tool at this X and Y. */
  noteZeroOfZ(x: number, y: number): void {
    const { memory, profile } = this.parts;
    const isBesideMap = !memory.levelAt(x, y) && memory.followsHeightMap;
    const isUnmeasured =
      profile.toolSetter?.atEveryChange && (memory.isToolNew || memory.toolOf(this.toolNumber).offset[2] === 0);
    if (isUnmeasured || isBesideMap) this.notice = isUnmeasured ? UNMEASURED : BESIDE_MAP;
    else if (this.notice === UNMEASURED || this.notice === BESIDE_MAP) this.notice = undefined;
  }

  tick(status: DriveStatus): void {
    this.isConnecting = status.link?.state === 'connecting';
    if (status.fault !== undefined) this.raiseAlarm(status.fault);
    if (this.activity) this.tickActivity(this.activity, status);
    const { cycle } = this;
    const ending = this.activity ? undefined : cycle?.tick(status);
    if (cycle === undefined || ending === undefined) return;
    const keepsOutputs = ending.kind !== 'ran' || (cycle.manual && ending.result.outcome === 'finished');
    if (!keepsOutputs) this.parts.drive.setOutputs(OUTPUTS_OFF);
    this.cycle = undefined;
    this.notice = cycle.describe(ending);
    const workSystem = cycle.job?.workSystem(status.time);
    // Someone who replaces a broken tool would zero the wrong one, and restart on the old tool's zero.
    if (this.notice && !cycle.manual && workSystem && workSystem !== this.parts.memory.zeros.workSystem) {
      this.notice += ` The job was in ${workSystem}: choose that before setting a zero.`;
    }
    this.listener.onCycleEnd(cycle, ending);
  }

  raiseAlarm(cause: string): void {
    if (this.isInAlarm) return;
    const { cycle } = this;
    const { drive, profile, memory } = this.parts;
    this.isInAlarm = true;
    this.activity = this.cycle = undefined;
    this.homed = false;
    if (hasUnhomedRotary(profile)) memory.zeros.doubtRotary();
    const { time, link } = drive.read();
    const result = cycle?.job?.alarm(cause, time);
    const step = link?.state === 'lost' ? 'Then reconnect' : 'Remove the cause, reset the alarm';
    this.notice = `${result?.reason ?? cause}. ${step}, and home the machine.`;
    if (cycle && result) this.listener.onCycleEnd(cycle, { kind: 'ran', result });
  }

  resetAlarm(): void {
    this.parts.drive.reset();
    this.isInAlarm = false;
    this.notice = undefined;
  }

  home(): void {
    this.homed = false;
    this.begin({ kind: 'homing', homing: this.parts.motion.home() });
  }

  homeHere(): void {
    const { drive, profile } = this.parts;
    const { position } = drive.read().commanded;
    drive.shiftPosition(subtractPoses(parkedJoints(profile, position[3]), position));
    this.homed = true;
    this.notice = undefined;
  }

  jogger(): Jogging {
    const jogger = this.activeJogger ?? this.parts.motion.jogger(this.homed);
    this.begin({ kind: 'jogging', jogger });
    return jogger;
  }

  /** Returns the reason if the routine refuses to begin. Without a routine, a cycle that it `resumes` goes on at once. */
  startRoutine(make: (context: RoutineContext) => NamedRoutine | undefined, resumes = false): string | undefined {
    try {
      const routine = make(this.routineContext());
      if (routine) this.begin({ kind: 'routine', runner: new RoutineRunner(routine, this.parts), resumes });
      else if (resumes) this.cycle?.resume();
      return undefined;
    } catch (error) {
      if (error instanceof RoutineFailure) return `${error.message}.`;
      throw error;
    }
  }

  startCycle(order: CycleOrder): void {
    this.notice = undefined;
    this.cycle = new Cycle(order, this.parts, (event) => this.listener.onEvent(event));
  }

  /** First does whatever the operator's changes since the cycle stopped have made necessary. */
  resumeCycle(): string | undefined {
    this.notice = undefined;
    return this.startRoutine((context) => this.cycle?.leave().nextRoutine(context), true);
  }

  /** Call before anything that a waiting cycle must know of changes: the position, an output, an offset or a tool. */
  leaveCycle(): void {
    if (this.cycle?.isWaiting(this.parts.drive.read().time)) this.cycle.leave();
  }

  /** Ends any activity, and holds the cycle. */
  hold(reason: string): void {
    this.endActivity(reason);
    this.cycle?.hold();
  }

  stop(outcome: 'stopped' | 'failed', reason: string): void {
    const hasCycleBegun = this.cycle?.job !== undefined;
    this.endActivity(reason);
    this.cycle?.stop(outcome, reason);
    // A tool that may be cutting keeps its spindle until it has come to rest.
    if (!hasCycleBegun) this.parts.drive.setOutputs(OUTPUTS_OFF);
  }

  private endActivity(reason: string): void {
    const { activity } = this;
    if (activity?.kind === 'homing') activity.homing.abort('Homing was stopped');
    this.activeJogger?.end();
    this.routine?.abort(reason);
  }

  private begin(activity: Activity): void {
    this.leaveCycle();
    this.activity = activity;
    this.notice = undefined;
  }

  private routineContext(): RoutineContext {
    const { profile, memory, drive, toolPosition } = this.parts;
    const workSystem = this.workSystem(drive.read().time);
    const { offsets, rotations } = memory.zeros;
    const [offset, rotation] = [offsets[workSystem], rotations[workSystem] ?? 0];
    return { profile, position: toolPosition(), workSystem, offset, rotation, tool: memory.toolOf(this.toolNumber) };
  }

  private tickActivity(activity: Activity, status: DriveStatus): void {
    if (activity.kind === 'jogging' && activity.jogger.tick(status.time)) this.activity = undefined;
    if (activity.kind === 'homing') {
      const result = activity.homing.tick(status.time);
      if (result === undefined) return;
      this.activity = undefined;
      this.homed = result.homed;
      if (!result.homed) this.notice = `${result.reason}. Home the machine again.`;
    }
    if (activity.kind === 'routine') {
      const end = activity.runner.tick(status);
      if (end) this.endRoutine(activity, end, status.time);
    }
  }

  private endRoutine({ runner, resumes }: Extract<Activity, { kind: 'routine' }>, end: RoutineEnd, now: number): void {
    this.activity = undefined;
    if ('failure' in end) {
      this.notice = `${runner.name} did not finish. ${end.failure}.`;
      return;
    }
    this.parts.memory.keep(end.outcome, this.workSystem(now));
    if (end.outcome.zTouchedAt) this.noteZeroOfZ(...end.outcome.zTouchedAt);
    if (end.outcome.tool && this.cycle) this.cycle.leave().isToolMeasured = true;
    if (resumes) {
      this.notice = this.resumeCycle();
    }
  }
}
