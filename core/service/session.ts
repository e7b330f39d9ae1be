import type { Logger } from 'pino';
import { messageOf } from '../control/message-of.ts';
import type { MachineStatus } from '../control/status.ts';
import { drawingFormatOf } from '../drawing/format.ts';
import { MAX_DRAWING_BYTES, TOO_LARGE } from '../drawing/limits.ts';
import { decodeText } from '../gcode/decode.ts';
import type { Profile } from '../machine/profile.ts';
import type { Store } from '../store/store.ts';
import { Analyser } from './analysis/analyser.ts';
import { analyseInWorker } from './analysis/task.ts';
import { releaseCopies } from './garbage.ts';
import { startWorker } from './locations.ts';
import type { MotionEvent, MotionSetup } from './motion/messages.ts';
import { MotionLink } from './motion/motion-link.ts';
import { MAX_PROGRAM_BYTES, PROTOCOL_VERSION, type OpenDrawing, type OpenProgram } from './protocol/messages.ts';
import { paginate } from './protocol/text-pages.ts';
import { Records } from './records.ts';
import type { Audience, Request } from './server/clients.ts';
import { shareProgram } from './shared-program.ts';
import { isInJob, refusalToOpen } from './states.ts';

export type SessionCommand = Exclude<Request, { type: 'endWhenUnused' }>;

export interface SessionOptions {
  readonly profile: Profile;
  readonly store: Store;
  readonly examples: ReadonlyMap<string, Uint8Array>;
  readonly audience: Audience;
  readonly logger: Logger;
}

/** One machine at work: joins its motion thread, the open program and its analysis, and the records of it all. */
export class Session {
  readonly motion: MotionLink;
  readonly #options: SessionOptions;
  readonly #records: Records;
  readonly #analyser: Analyser;
  #status: MachineStatus | undefined;
  #programId: number | undefined;

  constructor(options: SessionOptions) {
    const { profile, store, examples, audience } = options;
    this.#options = options;
    this.#records = new Records(store, profile, audience);
    this.#analyser = new Analyser({
      profile,
      run: analyseInWorker,
      publish: (message) => {
        audience.publish(message);
        if (message.type === 'path') setImmediate(releaseCopies, message.path.points.byteLength);
      },
      onCycleTime: (programId, seconds) => this.#records.saveCycleTime(programId, seconds),
    });
    audience.publish({ type: 'hello', version: PROTOCOL_VERSION, profile, examples: [...examples.keys()] });
    const setup: MotionSetup = { profile, workState: store.profiles.workState(profile) };
    this.motion = new MotionLink(startWorker('motion/motion-thread', setup), (event) => this.#observe(event));
  }

  get status(): MachineStatus | undefined {
    return this.#status;
  }

  get inJob(): boolean {
    return this.#status !== undefined && isInJob(this.#status.state);
  }

  /** Waits for the machine, and opens the program that was open last. */
  async start(): Promise<void> {
    await this.motion.ready;
    const refusal = await this.#load(this.#options.store.programs.selected());
    if (refusal !== undefined) this.#options.audience.reportProblem(`The last program is not open again: ${refusal}`);
  }

  /** Resolves to the reason for a refusal. Nothing is awaited before the motion thread is asked, so order is kept. */
  async command(command: SessionCommand): Promise<string | undefined> {
    switch (command.type) {
      case 'openFile':
        if (drawingFormatOf(command.name)) return this.#openDrawing(command);
        return this.#openBytes(command.name, Buffer.from(command.base64, 'base64'));
      case 'openUpload':
        if (!drawingFormatOf(command.name)) return this.#openBytes(command.name, command.content);
        return this.#openDrawing({ name: command.name, base64: command.content.toString('base64') });
      case 'openExample': {
        const bytes = this.#options.examples.get(command.name);
        return bytes ? this.#openBytes(command.name, bytes) : 'There is no such example.';
      }
      case 'openStored': {
        if (this.inJob) return this.#refusalToOpen(0);
        const program = this.#options.store.programs.find(command.programId);
        return program ? this.#openText(program.name, program.text) : 'There is no such program in the job list.';
      }
      case 'closeProgram':
        return this.#load(undefined);
      case 'simulateEmergencyStop':
        return this.motion.request(command);
      case 'simulateInput':
      case 'setPreferences':
      case 'saveMacro':
      case 'deleteMacro':
      case 'saveProfile':
      case 'selectProfile':
      case 'deleteProfile':
        return 'The service cannot do that.';
      case 'setDialect': {
        const refusal = await this.motion.request({ type: 'command', command });
        const programId = this.#programId;
        if (refusal === undefined && programId !== undefined) this.#records.saveDialect(programId, command.dialect);
        return refusal;
      }
      default:
        return this.motion.request({ type: 'command', command });
    }
  }

  /** Stops the machine and records the run. Resolves to whether the machine was seen to come to rest. */
  async end(): Promise<boolean> {
    const atRest = await this.motion.halt();
    this.#analyser.setProgram(undefined);
    // The run is still open only if the motion thread could not report its end.
    const { line = 0, elapsed = 0, fallbacks = 0 } = this.#status?.job ?? {};
    this.#records.endRun({ outcome: 'failed', reason: 'Motion control failed.', line, elapsed, fallbacks });
    return atRest;
  }

  #refusalToOpen(size: number): string | undefined {
    return this.#status && refusalToOpen(this.#status.state, size);
  }

  /** Closes the open program, which Cycle start would otherwise run from behind the drawing. */
  async #openDrawing({ name, base64 }: OpenDrawing): Promise<string | undefined> {
    const size = Buffer.byteLength(base64, 'base64');
    if (size > MAX_DRAWING_BYTES) return `${name} was not opened: ${TOO_LARGE}.`;
    return this.#refusalToOpen(size) ?? this.#load(undefined, { name, base64 });
  }

  async #openBytes(name: string, bytes: Uint8Array): Promise<string | undefined> {
    if (bytes.length > MAX_PROGRAM_BYTES) return `The program is larger than ${MAX_PROGRAM_BYTES / 2 ** 20} MB.`;
    return this.#refusalToOpen(bytes.length) ?? this.#openText(name, decodeText(bytes));
  }

  async #openText(name: string, text: string): Promise<string | undefined> {
    const refusal = this.#refusalToOpen(text.length);
    if (refusal !== undefined) return refusal;
    releaseCopies(text.length);
    let program: OpenProgram;
    try {
      program = this.#options.store.programs.save(name, text, new Date());
    } catch (error) {
      return `The program could not be stored, so it was not opened: ${messageOf(error)}.`;
    }
    releaseCopies(text.length);
    return this.#load(program);
  }

  async #load(program: OpenProgram | undefined, drawing?: OpenDrawing): Promise<string | undefined> {
    const shared = program && shareProgram(program);
    const dialect = program && this.#options.store.programs.dialectOf(program.id);
    const refusal = await this.motion.request({ type: 'loadProgram', program: shared, dialect });
    if (refusal !== undefined) return refusal;
    this.#programId = program?.id;
    const size = program?.text.length ?? 0;
    releaseCopies(size);
    this.#options.audience.publish(
      shared
        ? { type: 'programText', programText: { ...shared, ...paginate(shared.text) } }
        : { type: 'program', program: null },
    );
    this.#options.audience.publish({ type: 'drawing', drawing: drawing ?? null });
    setImmediate(releaseCopies, size);
    this.#analyser.setProgram(shared);
    this.#records.saveOpenProgram(program?.id ?? null);
    return undefined;
  }

  #observe(event: MotionEvent): void {
    const { audience, logger } = this.#options;
    if (event.type === 'probed') logger.info(event.start.probeResults?.at(-1), 'probe result');
    else if (event.type !== 'status') logger.info(event, 'machine event');
    switch (event.type) {
      case 'status': {
        const { state, notice } = event.status;
        if (state !== this.#status?.state) logger.info({ state, notice }, 'machine state');
        this.#status = event.status;
        audience.publish(event);
        return this.#analyser.observe(event.status);
      }
      case 'workStateChanged':
        return this.#records.saveWorkState(event.workState);
      case 'probed':
        return this.#analyser.followProbe(event.start);
      case 'jobStarted':
        return this.#analyser.followJob(event.start, this.#records.beginRun(event.programId, event.start));
      case 'jobEnded':
        return this.#records.endRun(event.result);
    }
  }
}
