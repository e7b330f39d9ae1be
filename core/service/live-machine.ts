import type { Worker } from 'node:worker_threads';
import type { Logger } from 'pino';
import type { MachineStatus } from '../control/status.ts';
import { drawThumbnail } from '../jobs/thumbnail.ts';
import type { Profile } from '../machine/profile.ts';
import { Analyser } from './analysis/analyser.ts';
import { analyseInWorker, type AnalysisMessage } from './analysis/task.ts';
import { readExamples } from './examples.ts';
import { releaseCopies } from './garbage.ts';
import type { MotionEvent, MotionSetup } from './motion/messages.ts';
import { MotionLink } from './motion/motion-link.ts';
import { PROTOCOL_VERSION } from './protocol/messages.ts';
import type { Records } from './records.ts';
import type { Audience } from './server/clients.ts';
import type { SharedProgram } from './shared-program.ts';

export type StartMotion = (setup: MotionSetup) => Worker;

export interface MachineSurroundings {
  readonly startMotion: StartMotion;
  readonly audience: Audience;
  readonly records: Records;
  readonly logger: Logger;
  onEvent(event: MotionEvent): void;
}

/**
 * One profile at work: its motion thread, the analysis of the open program on it, and the records of what it does.
 * It tells nobody anything until it is presented, so that it can start beside the one that it is to replace.
 */
export class LiveMachine {
  readonly profile: Profile;
  readonly examples: ReadonlyMap<string, Uint8Array>;
  readonly motion: MotionLink;
  readonly #surroundings: MachineSurroundings;
  readonly #analyser: Analyser;
  #status: MachineStatus | undefined;
  #isPresented = false;
  #awaitsThumbnail: number | undefined;

  constructor(setup: MotionSetup, surroundings: MachineSurroundings) {
    this.profile = setup.profile;
    this.examples = readExamples(setup.profile);
    this.#surroundings = surroundings;
    this.#analyser = new Analyser({
      profile: setup.profile,
      run: analyseInWorker,
      publish: (message) => this.#publishAnalysis(message),
      onCycleTime: (programId, seconds) => surroundings.records.saveCycleTime(programId, seconds),
    });
    this.motion = new MotionLink(surroundings.startMotion(setup), (event) => this.#observe(event));
  }

  get status(): MachineStatus | undefined {
    return this.#status;
  }

  /** From now on it is the machine that the screens show. */
  present(): void {
    const { profile, examples } = this;
    this.#isPresented = true;
    this.#surroundings.audience.publish({
      type: 'hello',
      version: PROTOCOL_VERSION,
      profile,
      examples: [...examples.keys()],
    });
    if (this.#status) this.#observe({ type: 'status', status: this.#status });
  }

  withdraw(): void {
    this.#isPresented = false;
    this.analyse(undefined);
  }

  anticipate(text: SharedProgram['text'] | undefined): void {
    this.#analyser.anticipate(text);
  }

  analyse(program: SharedProgram | undefined): void {
    this.#awaitsThumbnail = program?.id;
    this.#analyser.setProgram(program);
  }

  /** Stops the machine and records the run. Resolves to whether the machine was seen to come to rest. */
  async end(): Promise<boolean> {
    const atRest = await this.motion.halt();
    this.analyse(undefined);
    // The run is still open only if the motion thread could not report its end.
    const { line = 0, pass, elapsed = 0, fallbacks = 0 } = this.#status?.job ?? {};
    const reason = 'Motion control failed.';
    if (this.#isPresented)
      this.#surroundings.records.endRun({ outcome: 'failed', reason, line, pass, elapsed, fallbacks });
    return atRest;
  }

  #publishAnalysis(message: AnalysisMessage): void {
    const { audience, records } = this.#surroundings;
    audience.publish(message);
    if (message.type !== 'path') return;
    setImmediate(releaseCopies, message.path.points.byteLength);
    // A start from a line leaves out part of the path.
    if (this.#awaitsThumbnail === undefined || this.#status?.restart) return;
    records.saveThumbnail(this.#awaitsThumbnail, drawThumbnail(message.path));
    this.#awaitsThumbnail = undefined;
  }

  #observe(event: MotionEvent): void {
    const before = this.#status;
    if (event.type === 'status') this.#status = event.status;
    if (!this.#isPresented) return;
    const { audience, records, logger, onEvent } = this.#surroundings;
    logEvent(logger, event, before);
    onEvent(event);
    switch (event.type) {
      case 'status':
        audience.publish(event);
        records.observe(event.status);
        return this.#analyser.observe(event.status);
      case 'workStateChanged':
        return records.saveWorkState(this.profile, event.workState);
      case 'probed':
        records.noteReading(event.start);
        return this.#analyser.followProbe(event.start);
      case 'jobStarted':
        return this.#analyser.followJob(event.start, records.beginRun({ ...event, profile: this.profile }));
      case 'jobEnded':
        return records.endRun(event.result);
    }
  }
}

/** A height map has thousands of figures, and is in the store. */
function logEvent(logger: Logger, event: MotionEvent, before: MachineStatus | undefined): void {
  switch (event.type) {
    case 'status': {
      const { state, notice, link } = event.status;
      if (link?.state !== before?.link?.state) logger.info({ link: link?.state, firmware: link?.firmware }, 'link');
      if (state !== before?.state) logger.info({ state, notice }, 'machine state');
      return;
    }
    case 'probed':
      return logger.info(event.start.probeResults?.at(-1), 'probe result');
    case 'workStateChanged':
      return logger.info({ ...event, workState: { ...event.workState, heightMap: undefined } }, 'machine event');
    case 'jobStarted':
      return logger.info({ ...event, start: { ...event.start, heightMap: undefined } }, 'machine event');
    default:
      return logger.info(event, 'machine event');
  }
}
