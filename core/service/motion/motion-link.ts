import type { Worker } from 'node:worker_threads';
import { messageOf } from '../../control/errors.ts';
import type { FromMotion, MotionEvent, MotionRequest, ToMotion } from './messages.ts';

/** Far longer than any machine takes to brake. */
const HALT_TIMEOUT_MS = 30_000;
const ENDED = 'Motion control has ended. Start Fairpath again.';

/** The main thread's end of the motion thread. */
export class MotionLink {
  /** Settles with the first status, or with the reason why the machine cannot be driven. */
  readonly ready: Promise<void>;
  /** Resolves to the cause if the thread ends without being told to. */
  readonly died: Promise<string>;
  readonly #worker: Worker;
  readonly #replies = new Map<number, (refusal: string | undefined) => void>();
  readonly #halted = Promise.withResolvers<boolean>();
  #nextId = 1;
  #ended = false;

  constructor(worker: Worker, onEvent: (event: MotionEvent) => void) {
    const ready: PromiseWithResolvers<void> = Promise.withResolvers();
    const died = Promise.withResolvers<string>();
    this.ready = ready.promise;
    this.died = died.promise;
    this.#worker = worker;

    worker.on('message', (message: FromMotion) => {
      if (message.type === 'halted') return this.#halted.resolve(true);
      if (message.type !== 'reply') {
        ready.resolve();
        return onEvent(message);
      }
      this.#replies.get(message.id)?.(message.refusal);
      this.#replies.delete(message.id);
    });

    // Everything that the thread sent has arrived by its exit, which follows any error.
    let cause: string | undefined;
    worker.on('error', (error) => (cause = messageOf(error)));
    worker.on('exit', (code) => {
      cause ??= `exit code ${code}`;
      ready.reject(new Error(cause));
      if (!this.#ended) died.resolve(cause);
      this.#ended = true;
      this.#halted.resolve(false);
      for (const reply of this.#replies.values()) reply(ENDED);
      this.#replies.clear();
    });
  }

  /** Resolves to the reason for a refusal. Requests take effect in the order of these calls. */
  request(request: MotionRequest): Promise<string | undefined> {
    if (this.#ended) return Promise.resolve(ENDED);
    const id = this.#nextId++;
    this.#post({ type: 'request', id, request });
    return new Promise((resolve) => this.#replies.set(id, resolve));
  }

  hold(reason: string): void {
    this.#post({ type: 'hold', reason });
  }

  connect(): void {
    this.#post({ type: 'connect' });
  }

  heartbeat(): void {
    this.#post({ type: 'heartbeat' });
  }

  /** Stops the machine and ends the thread. Resolves to whether the machine was seen to come to rest. */
  async halt(): Promise<boolean> {
    this.#post({ type: 'halt' });
    const timeout = setTimeout(() => this.#halted.resolve(false), HALT_TIMEOUT_MS);
    const atRest = await this.#halted.promise;
    clearTimeout(timeout);
    this.#ended = true;
    await this.#worker.terminate();
    return atRest;
  }

  #post(message: ToMotion): void {
    this.#worker.postMessage(message);
  }
}
