// The machine's state machine. It does one activity at a time, and acts only inside `tick` and `command`.
import type { ProgramText } from '../gcode/lines.ts';
import type { Dialect, ProgramEvent, StartState } from '../gcode/program.ts';
import type { Pose } from '../geometry/pose.ts';
import { kinematicsOf, type Kinematics } from '../machine/kinematics/index.ts';
import type { Profile } from '../machine/profile.ts';
import { hasUnhomedRotary, slideKinematicsOf } from '../machine/slides.ts';
import { toolSpeed } from '../planner/verifier/tool-motion.ts';
import type { MachineCommand } from './commands.ts';
import { OUTPUTS_OFF, type Drive, type DriveStatus } from './drive.ts';
import { Homing } from './homing.ts';
import { Job, type JobSettings } from './job.ts';
import { Jogger } from './jog.ts';
import { Memory } from './memory.ts';
import { messageOf } from './message-of.ts';
import { describeEnd, describeRefusal } from './notices.ts';
import { type Pending, type Planner } from './planning.ts';
import { ReadAhead } from './read-ahead.ts';
import { refusalOfAxes, refusalsIn } from './refusals.ts';
import type { ControlEvent, MachineState, MachineStatus } from './status.ts';
import { toolPositionOf } from './tool-position.ts';
import { startStateOf, type ReadingChoices, type WorkState } from './work-state.ts';
import type { WorkZeros } from './work-zeros.ts';

export interface ControllerOptions {
  readonly profile: Profile;
  /** Its clock is the controller's only source of time. */
  readonly drive: Drive;
  readonly planner: Planner;
  readonly workState: WorkState;
  readonly onEvent: (event: ControlEvent) => void;
  /** For a drive that already knows where the machine is. */
  readonly homed?: boolean;
}

type Activity =
  | { readonly kind: 'none' | 'alarm' }
  | { readonly kind: 'homing'; readonly homing: Homing }
  | { readonly kind: 'jogging'; readonly jogger: Jogger }
  | { readonly kind: 'starting'; readonly pending: Pending; readonly text: ProgramText; readonly start: StartState }
  | { readonly kind: 'job'; readonly job: Job };

const NONE: Activity = { kind: 'none' };

export class Controller {
  private readonly options: ControllerOptions;
  private readonly drive: Drive;
  private readonly toolKinematics: Kinematics;
  private readonly settings: JobSettings = { feedPercent: 100, rapidPercent: 100, optionalStop: false };
  private readonly readAhead: ReadAhead;
  private readonly memory: Memory;
  private readonly zeros: WorkZeros;
  private choices: ReadingChoices = { dialect: undefined, blockDelete: false };
  private activity = NONE;
  private homed: boolean;
  private notice: string | undefined;
  private programText: ProgramText | undefined;

  constructor(options: ControllerOptions) {
    this.options = options;
    this.drive = options.drive;
    this.toolKinematics = kinematicsOf(options.profile);
    this.readAhead = new ReadAhead(options.planner);
    this.homed = options.homed ?? false;
    this.memory = new Memory(options.workState);
    this.zeros = this.memory.zeros;
    if (!this.homed && hasUnhomedRotary(options.profile)) this.zeros.doubtRotary();
  }

  tick(): void {
    this.guarded(() => this.work(this.drive.read()));
    const workState = this.memory.takeChange();
    if (workState) this.options.onEvent({ type: 'workStateChanged', workState });
  }

  /** Returns the reason if the command is refused. */
  command(command: MachineCommand): string | undefined {
    // Judge it on the machine as it is now, and act on it now, not at the next tick.
    this.tick();
    const refusal =
      refusalOfAxes(command, this.options.profile) ??
      this.refusals(this.drive.read())[command.type] ??
      this.guarded(() => this.obey(command));
    this.tick();
    return refusal;
  }

  /** Without a dialect, the profile's applies. */
  loadProgram(text: ProgramText | undefined, dialect?: Dialect): string | undefined {
    if (this.isInJob) return 'Stop the job first.';
    this.programText = text;
    this.choices = { ...this.choices, dialect };
    this.memory.messages = [];
    if (this.activity.kind === 'none' && this.homed) this.notice = undefined;
    return undefined;
  }

  /** A feed hold that the operator did not ask for. */
  hold(reason: string): void {
    if (!['starting', 'running'].includes(this.stateAt(this.drive.read().time))) return;
    this.command({ type: 'feedHold' });
    if (this.activity.kind !== 'alarm') this.notice = reason;
  }

  status(): MachineStatus {
    const drive = this.drive.read();
    const { time, commanded, outputs } = drive;
    const job = this.activity.kind === 'job' ? this.activity.job : undefined;
    const workSystem = job?.workSystem(time) ?? this.zeros.workSystem;
    const machinePosition = this.toolPosition(drive);
    return {
      ...this.memory.workState,
      ...this.choices,
      state: this.stateAt(time),
      notice: this.notice,
      homed: this.homed,
      simulated: this.drive.simulated,
      machinePosition,
      workPosition: this.zeros.workPosition(machinePosition, workSystem),
      workSystem,
      rotaryZeroInDoubt: this.zeros.isRotaryInDoubt(workSystem),
      speed: toolSpeed(this.kinematics, commanded.position, commanded.velocity),
      spindle: outputs.spindle,
      actualRpm: drive.actualRpm,
      coolant: outputs.coolant,
      digitalOutputs: outputs.digital,
      laserPower: drive.laserPower,
      inputs: drive.inputs,
      ...this.settings,
      spindlePercent: 100,
      singleBlock: false,
      toolLength: 0,
      offsetUndo: undefined,
      spindleAtSpeed: drive.spindleAtSpeed,
      manual: undefined,
      mdiModes: undefined,
      wayBack: undefined,
      isApproachConfirmed: false,
      interruptedLine: undefined,
      probeReport: undefined,
      job: job?.progress(time),
      messages: this.memory.messages,
      refusals: this.refusals(drive),
    };
  }

  private get isInJob(): boolean {
    return this.activity.kind === 'starting' || this.activity.kind === 'job';
  }

  /** An unhomed delta's counts may match no position of the tool. */
  private get kinematics(): Kinematics {
    return this.homed ? this.toolKinematics : slideKinematicsOf(this.options.profile);
  }

  /** Whatever goes wrong in the control logic itself leaves the machine in doubt, so it is cut. */
  private guarded(work: () => string | undefined): string | undefined {
    try {
      return work();
    } catch (error) {
      const reason = `The control stopped the machine: ${messageOf(error)}`;
      this.drive.cut(reason);
      this.raiseAlarm(reason);
      return reason;
    }
  }

  private stateAt(now: number): MachineState {
    const { activity } = this;
    if (activity.kind === 'none') return this.homed ? 'idle' : 'unhomed';
    return activity.kind === 'job' ? activity.job.state(now) : activity.kind;
  }

  private refusals({ time, inputs }: DriveStatus): MachineStatus['refusals'] {
    const hasProgram = this.programText !== undefined;
    return refusalsIn({
      state: this.stateAt(time),
      hasProgram,
      emergencyStop: inputs.emergencyStop,
      isInJob: this.isInJob,
    });
  }

  private toolPosition({ commanded }: DriveStatus): Pose {
    return toolPositionOf(commanded.position, this.kinematics);
  }

  private startState(drive: DriveStatus): StartState {
    return startStateOf({ ...this.memory.workState, ...this.choices }, this.toolPosition(drive), this.options.profile);
  }

  private work(drive: DriveStatus): undefined {
    if (drive.fault !== undefined) this.raiseAlarm(drive.fault);
    if (this.activity.kind === 'starting') this.startOnceLoaded(this.activity, drive.time);
    const { activity } = this;
    if (activity.kind === 'none' && this.homed && this.programText !== undefined) {
      this.readAhead.tick(drive.time, this.programText, this.startState(drive));
    } else this.readAhead.interrupt();
    if (activity.kind === 'jogging' && activity.jogger.tick(drive.time)) this.activity = NONE;
    if (activity.kind === 'homing') {
      const result = activity.homing.tick(drive.time);
      if (result === undefined) return;
      this.activity = NONE;
      this.homed = result.homed;
      if (!result.homed) this.notice = `${result.reason}. Home the machine again.`;
    }
    if (activity.kind === 'job') {
      const result = activity.job.tick(drive);
      if (result === undefined) return;
      this.activity = NONE;
      this.notice = describeEnd(result);
      this.options.onEvent({ type: 'jobEnded', result });
    }
  }

  private raiseAlarm(cause: string): void {
    const { activity } = this;
    if (activity.kind === 'alarm') return;
    this.activity = { kind: 'alarm' };
    this.homed = false;
    if (hasUnhomedRotary(this.options.profile)) this.zeros.doubtRotary();
    const result = activity.kind === 'job' ? activity.job.alarm(cause, this.drive.read().time) : undefined;
    this.notice = `${result?.reason ?? cause}. Remove the cause, reset the alarm, and home the machine.`;
    if (result) this.options.onEvent({ type: 'jobEnded', result });
  }

  private startOnceLoaded(
    { pending: { reply }, text, start }: Extract<Activity, { kind: 'starting' }>,
    now: number,
  ): void {
    if (reply === undefined) return;
    this.activity = NONE;
    if (reply.type === 'refused') this.notice = describeRefusal(reply.findings);
    if (reply.type === 'failed') this.notice = `Not started, because planning failed: ${reply.message}.`;
    if (reply.type !== 'loaded') return;
    const { drive, planner, onEvent } = this.options;
    const job = new Job(
      reply.outline,
      {
        text,
        start,
        drive,
        planner,
        settings: this.settings,
        onEvent: (event) => this.note(event),
        onReread: (probedStart) => onEvent({ type: 'probed', start: probedStart }),
      },
      now,
    );
    this.activity = { kind: 'job', job };
    this.memory.messages = [];
    onEvent({ type: 'jobStarted', start });
  }

  private note(event: ProgramEvent): void {
    this.memory.note(event);
    if (event.kind === 'message') this.options.onEvent({ type: 'message', line: event.line, text: event.text });
  }

  private obey(command: MachineCommand): string | undefined {
    const { activity } = this;
    switch (command.type) {
      case 'home':
        this.homed = false;
        this.begin({ kind: 'homing', homing: new Homing(this.drive, this.options.profile) });
        break;
      case 'jogStep':
        return this.jogger().step(command.axis, command.distance, command.speed);
      case 'jogStart':
        return this.jogger().start(command.axis, command.direction, command.speed);
      case 'jogRenew':
        if (activity.kind === 'jogging') activity.jogger.renew(command.axis);
        break;
      case 'jogEnd':
        if (activity.kind === 'jogging') activity.jogger.end(command.axis);
        break;
      case 'setWorkPosition':
        this.zeros.setPosition(command.axes, command.position, this.toolPosition(this.drive.read()));
        break;
      case 'selectWorkSystem':
        this.zeros.workSystem = command.workSystem;
        break;
      case 'cycleStart':
        this.cycleStart();
        break;
      case 'feedHold':
      case 'stop':
        this.halt(command.type);
        break;
      case 'setFeedOverride':
        this.settings.feedPercent = command.percent;
        break;
      case 'setRapidOverride':
        this.settings.rapidPercent = command.percent;
        break;
      case 'setOptionalStop':
        this.settings.optionalStop = command.enabled;
        break;
      case 'setBlockDelete':
        this.choices = { ...this.choices, blockDelete: command.enabled };
        break;
      case 'setDialect':
        this.choices = { ...this.choices, dialect: command.dialect ?? undefined };
        break;
      case 'confirmTool':
        if (activity.kind !== 'job' || !activity.job.confirmTool(command.tool)) return 'The job asks for another tool.';
        this.memory.tool = command.tool;
        break;
      case 'resetAlarm':
        this.drive.reset();
        this.begin(NONE);
        break;
    }
    return undefined;
  }

  private begin(activity: Activity): void {
    this.activity = activity;
    this.notice = undefined;
  }

  private jogger(): Jogger {
    if (this.activity.kind === 'jogging') return this.activity.jogger;
    const jogger = new Jogger(this.drive, this.options.profile);
    this.begin({ kind: 'jogging', jogger });
    return jogger;
  }

  private cycleStart(): void {
    this.notice = undefined;
    if (this.activity.kind === 'job') this.activity.job.resume();
    else if (this.programText !== undefined) {
      const start = this.startState(this.drive.read());
      const pending = this.options.planner.ask({ type: 'load', text: this.programText, start });
      this.begin({ kind: 'starting', pending, text: this.programText, start });
    }
  }

  /** Feed hold and Stop both end whatever moves; only a job can be resumed after a hold. */
  private halt(how: 'feedHold' | 'stop'): void {
    const { activity } = this;
    if (activity.kind === 'homing') activity.homing.abort('Homing was stopped');
    if (activity.kind === 'jogging') activity.jogger.end();
    if (activity.kind === 'starting') {
      this.activity = NONE;
      this.notice = 'The job was not started. Press Cycle start to run it.';
    }
    if (activity.kind === 'job' && how === 'feedHold') activity.job.hold();
    else if (activity.kind === 'job') activity.job.stop('stopped', 'Stopped by the operator');
    else if (how === 'stop') this.drive.setOutputs(OUTPUTS_OFF);
  }
}
