import type { Worker } from 'node:worker_threads';
import { messageOf } from '../../control/errors.ts';
import type { Pending, Planner, PlanningReply, PlanningRequest } from '../../control/planning.ts';
import type { ProgramText } from '../../gcode/lines.ts';

/** A program's text is sent once, and then left out. That is how the worker knows it to be the same. */
export type WorkerRequest =
  PlanningRequest | (Omit<Extract<PlanningRequest, { text: ProgramText }>, 'text'> & { readonly text: undefined });

/** Plans in a worker. If that dies, everything asked of it fails, and the next request starts another. */
export class WorkerPlanner implements Planner {
  readonly #startWorker: () => Worker;
  /** Oldest first, as the worker answers. */
  readonly #pending: Pending[] = [];
  #worker: Worker | undefined;
  #textSent: ProgramText | undefined;
  /** The lanes with a program loaded, each with the words for its worker's death if that has come. */
  readonly #loaded = new Map<PlanningRequest['lane'], string | undefined>();

  constructor(startWorker: () => Worker) {
    this.#startWorker = startWorker;
    // Started ahead, so that the first Cycle start does not wait for it.
    this.#worker = this.#start();
  }

  ask(request: PlanningRequest): Pending {
    if (request.type === 'load') this.#loaded.set(request.lane, undefined);
    // A worker that died between two requests has taken the job's program with it.
    const death = 'text' in request ? undefined : this.#loaded.get(request.lane);
    if (death !== undefined) return { reply: { type: 'failed', message: death } };
    try {
      const worker = (this.#worker ??= this.#start());
      if ('text' in request && request.lane === undefined) {
        const { text } = request;
        worker.postMessage(
          (text === this.#textSent ? { ...request, text: undefined } : request) satisfies WorkerRequest,
        );
        this.#textSent = text;
      } else worker.postMessage(request);
    } catch (error) {
      return { reply: { type: 'failed', message: `The planner cannot be reached: ${messageOf(error)}` } };
    }
    const pending: Pending = { reply: undefined };
    this.#pending.push(pending);
    return pending;
  }

  #start(): Worker {
    const worker = this.#startWorker();
    this.#textSent = undefined;
    const fail = (cause: string): void => {
      if (this.#worker !== worker) return;
      this.#worker = undefined;
      void worker.terminate();
      const message = `The planner ended unexpectedly: ${cause}`;
      for (const lane of this.#loaded.keys()) this.#loaded.set(lane, message);
      for (const pending of this.#pending.splice(0)) pending.reply = { type: 'failed', message };
    };
    worker.on('message', (reply: PlanningReply) => {
      const pending = this.#worker === worker ? this.#pending.shift() : undefined;
      if (pending) pending.reply = reply;
    });
    worker.on('messageerror', (error) => fail(messageOf(error)));
    worker.on('error', (error) => fail(messageOf(error)));
    worker.on('exit', (code) => fail(`exit code ${code}`));
    return worker;
  }
}
