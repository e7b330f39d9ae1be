import type { Clock } from '../control/clock.ts';
import { codeOf, messageOf } from '../control/errors.ts';
import type { Profile } from '../machine/profile.ts';
import { describeDiskFault } from '../store/disk-words.ts';
import type { Store } from '../store/store.ts';
import { BackupKeeper } from './backup-keeper.ts';
import { answer } from './desks/answers.ts';
import { BusDesk } from './desks/bus-desk.ts';
import { OperatorDesk } from './desks/operator-desk.ts';
import { PortDesk } from './desks/port-desk.ts';
import { ProfileDesk, type MachineChange } from './desks/profile-desk.ts';
import { ProgramDesk } from './desks/program-desk.ts';
import { SupportDesk } from './desks/support-desk.ts';
import { RecoveryDesk } from './desks/recovery-desk.ts';
import type { Refusal, Workplace } from './desks/workplace.ts';
import { OperatorLog } from './operator-log/operator-log.ts';
import { Narrator } from './operator-log/narrator.ts';
import { LiveMachine, type StartMotion } from './live-machine.ts';
import type { Log } from './log.ts';
import type { MotionEvent } from './motion/messages.ts';
import { refusalIn, type Response } from './protocol/queries.ts';
import { Records } from './records.ts';
import type { Audience, Request } from './server/clients.ts';
import { needsWakefulness, refusalToChangeMachine } from './protocol/states.ts';
import { Wakefulness, type Inhibitor } from './wakefulness.ts';

export type SessionCommand = Exclude<Request, { type: 'endWhenUnused' }>;

export interface SessionOptions {
  readonly profile: Profile;
  /** The profile's text, if the command line named it. It then stays in use when a backup is restored. */
  readonly namedProfileJson?: string;
  readonly store: Store;
  readonly clock: Clock;
  readonly audience: Audience;
  readonly log: Log;
  readonly startMotion: StartMotion;
  readonly inhibitor: Inhibitor;
}

/** These only end motion or read the store, so a change of machine does not hold them up. */
const ALWAYS_TAKEN: ReadonlySet<Request['type']> = new Set([
  'stop',
  'feedHold',
  'jogEnd',
  'stopSpindle',
  'simulateEmergencyStop',
  'listRuns',
  'readRunStart',
  'readThumbnail',
  'listPorts',
  'listInterfaces',
  'makeSupportBundle',
]);
/** Beside those. The command line would end a service that refused its program. */
const TAKEN_WHILE_DAMAGED: ReadonlySet<Request['type']> = new Set([
  'restoreBackup',
  'keepEmptyStore',
  'openFile',
  'setPreferences',
]);
const CHANGING = 'The machine is being changed. Try again in a moment.';
const UNSTORED = 'The disk has refused offsets, tools or a run, which a change of machine would lose. Mend that first.';
const ENDING = 'Fairpath is stopping the machine and shutting down.';

/** Hands each command to whoever serves it, and has one machine at work at a time. */
export class Session {
  readonly profiles: ProfileDesk;
  readonly #options: SessionOptions;
  readonly #place: Workplace;
  readonly #programs: ProgramDesk;
  readonly #operator: OperatorDesk;
  readonly #ports: PortDesk;
  readonly #buses: BusDesk;
  readonly #support: SupportDesk;
  readonly #recovery: RecoveryDesk;
  readonly #backups: BackupKeeper;
  readonly #narrator: Narrator;
  readonly #wakefulness: Wakefulness;
  readonly #died = Promise.withResolvers<string>();
  readonly #unanswered = new Set<Promise<Response>>();
  #machine: LiveMachine;
  #change: Promise<Refusal> | undefined;
  #isEnding = false;

  constructor(options: SessionOptions) {
    const { profile, store, clock } = options;
    const operatorLog = new OperatorLog((entries) => options.audience.publish({ type: 'log', entries }));
    const audience: Audience = {
      publish: (message) => options.audience.publish(message),
      reportProblem(message) {
        operatorLog.add('error', message);
        options.audience.reportProblem(message);
      },
    };
    this.#options = options;
    this.#place = {
      store,
      audience,
      operatorLog,
      records: new Records(store, audience, clock),
      machine: () => this.#machine,
    };
    this.#narrator = new Narrator(operatorLog, {
      programName: () => this.#programs.program?.name ?? 'The job',
      units: () => store.operator.preferences().units ?? this.#machine.profile.units ?? 'mm',
    });
    this.#wakefulness = new Wakefulness(options.inhibitor, (failure) => {
      if (failure !== null) options.log.logger.warn({ reason: failure }, 'sleep not prevented');
      audience.publish({ type: 'awake', failure });
    });
    this.#machine = this.#startMachine(profile, profile.name);
    this.#programs = new ProgramDesk(this.#place);
    this.#operator = new OperatorDesk(this.#place);
    this.#ports = new PortDesk(this.#place);
    this.#buses = new BusDesk(this.#place);
    this.#support = new SupportDesk(this.#place, options.log);
    this.#recovery = new RecoveryDesk(this.#place, () => this.#takeUpStore());
    this.#backups = new BackupKeeper({
      store,
      clock,
      isWanted: () => this.#recovery.bar === undefined,
      reportProblem: audience.reportProblem,
    });
    this.profiles = new ProfileDesk(this.#place, (change) => this.#changeMachine(change));
  }

  get machine(): LiveMachine {
    return this.#machine;
  }

  /** Resolves to the cause if the motion thread of the machine in use ends by itself. */
  get died(): Promise<string> {
    return this.#died.promise;
  }

  /** Adds to the operator's log. */
  note(text: string): void {
    this.#place.operatorLog.add('info', text);
  }

  /** Waits for the machine, and opens the program that was open last. */
  async start(): Promise<void> {
    await this.#machine.motion.ready;
    this.#present(this.#machine);
    this.#machine.motion.connect();
    this.#recovery.publish();
    await this.#showStore();
  }

  /** Nothing is awaited before the motion thread is asked, so order is kept. */
  async command(command: SessionCommand): Promise<Response> {
    const pending = this.#serve(command);
    this.#unanswered.add(pending);
    try {
      const response = await pending;
      this.#narrator.noteCommand(command, refusalIn(response));
      return response;
    } catch (error) {
      if (!String(codeOf(error)).startsWith('SQLITE_')) throw error;
      return `That could not be done. ${describeDiskFault(error, this.#place.store.folder)}`;
    } finally {
      this.#unanswered.delete(pending);
    }
  }

  /** Stops the machine and records the run. Resolves to whether the machine was seen to come to rest. */
  async end(): Promise<boolean> {
    this.#isEnding = true;
    this.#programs.end();
    const [atRest] = await Promise.all([this.#machine.end(), this.#change]);
    this.#wakefulness.want(false);
    this.#place.records.retry();
    await this.#backups.end();
    this.#place.operatorLog.flush();
    return atRest;
  }

  async #serve(command: SessionCommand): Promise<Response> {
    if (this.#change && !ALWAYS_TAKEN.has(command.type)) return CHANGING;
    const { bar } = this.#recovery;
    if (bar !== undefined && !ALWAYS_TAKEN.has(command.type) && !TAKEN_WHILE_DAMAGED.has(command.type)) return bar;
    switch (command.type) {
      case 'restoreBackup':
        return this.#recovery.restoreBackup();
      case 'keepEmptyStore':
        return this.#recovery.keepEmptyStore();
      case 'dismissInterruption':
        return this.#recovery.dismissInterruption(command.runId);
      case 'openFile':
        return this.#programs.openFile(command.name, Buffer.from(command.base64, 'base64'), command.path);
      case 'openUpload':
        return this.#programs.openFile(command.name, command.content);
      case 'openExample':
        return this.#programs.openExample(command.name);
      case 'openStored':
        return this.#programs.openStored(command.programId);
      case 'reloadProgram':
        return this.#programs.reload();
      case 'closeProgram':
        return this.#programs.close();
      case 'removeProgram':
        return this.#programs.remove(command.programId);
      case 'setDialect':
        return this.#programs.setDialect(command.dialect);
      case 'setPreferences':
        return this.#operator.setPreferences(command.preferences);
      case 'saveMacro':
        return this.#operator.saveMacro(command);
      case 'deleteMacro':
        return this.#operator.deleteMacro(command.id);
      case 'mdi':
        return this.#operator.runMdi(command);
      case 'saveProfile':
        return this.profiles.save(command.json, command.replaces);
      case 'selectProfile':
        return this.profiles.select(command.name);
      case 'deleteProfile':
        return this.profiles.delete(command.name);
      case 'listRuns':
      case 'readRunStart':
      case 'readThumbnail':
        return answer(command, this.#place.store);
      case 'makeSupportBundle':
        return this.#support.makeBundle(this.#programs.program);
      case 'listPorts':
        return this.#ports.list();
      case 'testConnection':
        return this.#ports.test(command);
      case 'listInterfaces':
        return this.#buses.list();
      case 'scanBus':
        return this.#buses.scan(command.interface);
      case 'simulateEmergencyStop':
      case 'simulateInput':
        return this.#machine.motion.request(command);
      default:
        return this.#machine.motion.request({ type: 'command', command });
    }
  }

  async #showStore(): Promise<void> {
    this.#operator.publish();
    const refusal = await this.#programs.reopenLast();
    if (refusal !== undefined) this.#place.audience.reportProblem(`The last program is not open again: ${refusal}`);
  }

  async #takeUpStore(): Promise<Refusal> {
    // The command that has asked for this must not be waited for by the change of machine.
    this.#unanswered.clear();
    const refusal = await this.profiles.takeUp(this.#options.namedProfileJson);
    await this.#showStore();
    return refusal;
  }

  #startMachine(profile: Profile, storedName: string): LiveMachine {
    const { startMotion, log } = this.#options;
    const { store, audience, records } = this.#place;
    const workState = store.profiles.workState({ ...profile, name: storedName });
    return new LiveMachine(
      { profile, workState },
      { startMotion, logger: log.logger, audience, records, onEvent: (event) => this.#observe(event) },
    );
  }

  #observe(event: MotionEvent): void {
    this.#narrator.noteEvent(event);
    if (event.type !== 'status') return;
    this.#wakefulness.want(needsWakefulness(event.status));
    this.#backups.observe(event.status);
  }

  #present(machine: LiveMachine): void {
    this.#machine = machine;
    this.#narrator.noteMachine(machine.profile);
    machine.present();
    void machine.motion.died.then((cause) => machine === this.#machine && this.#died.resolve(cause));
  }

  #changeMachine(change: MachineChange): Promise<Refusal> {
    this.#change = this.#replaceMachine(change).finally(() => (this.#change = undefined));
    return this.#change;
  }

  /** The old machine is let go only once the new one has started, taken the program and been stored as the one in use. */
  async #replaceMachine({ profile, storedName, store }: MachineChange): Promise<Refusal> {
    // A jog that was sent just before shows in the status only once it has been answered.
    await Promise.allSettled([...this.#unanswered]);
    const old = this.#machine;
    const refusal = this.#isEnding ? ENDING : old.status && refusalToChangeMachine(old.status);
    if (refusal !== undefined) return refusal;
    // The next machine takes its offsets from the store.
    if (!this.#place.records.retry()) return UNSTORED;
    let next: LiveMachine | undefined;
    try {
      next = this.#startMachine(profile, storedName);
      await next.motion.ready;
      const notLoaded = await this.#programs.loadInto(next, this.#programs.program);
      if (notLoaded !== undefined || this.#isEnding) throw new Error(notLoaded ?? ENDING);
      store();
    } catch (error) {
      await next?.end();
      return `${profile.name} could not be started, so nothing has changed: ${messageOf(error)}`;
    }
    old.withdraw();
    this.#present(next);
    next.analyse(this.#programs.program);
    await old.end();
    // Only now, since both may have the same port.
    next.motion.connect();
    return undefined;
  }
}
