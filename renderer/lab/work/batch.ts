// Tasks on one program, shared among a few workers.
import type { AnswerTo, Subject, Task } from './tasks.ts';

/** Each holds a copy of the program. */
const MAX_WORKERS = 4;

export interface Request<Asked extends Task> {
  readonly text: Blob;
  readonly subject: Subject;
  readonly task: Asked;
}

export type Reply<Answer> = { readonly share: number } | { readonly answer: Answer } | { readonly failure: string };

export interface BatchOwner<Asked extends Task> {
  startWorker(): Worker;
  onAnswer(task: Asked, answer: AnswerTo<Asked>): void;
  onProgress(share: number, underWay: readonly Asked[]): void;
  onEnd(failure?: string): void;
}

/** One core is left to the machine, unless it is the only one. */
export function workerCountFor(cores: number): number {
  return Math.max(1, Math.min(MAX_WORKERS, cores - 1));
}

/** Every task is waiting, in one worker's hands, or answered. A worker exists only while it has a task. */
export class Batch<Asked extends Task> {
  readonly #common: Omit<Request<Asked>, 'task'>;
  readonly #owner: BatchOwner<Asked>;
  readonly #count: number;
  readonly #waiting: Asked[];
  readonly #inHand = new Map<Worker, { readonly task: Asked; share: number }>();

  constructor(common: Omit<Request<Asked>, 'task'>, tasks: readonly Asked[], owner: BatchOwner<Asked>) {
    this.#common = common;
    this.#owner = owner;
    this.#count = tasks.length;
    this.#waiting = [...tasks];
  }

  run(workerCount: number): void {
    while (this.#inHand.size < workerCount && this.#waiting.length > 0) {
      const worker = this.#owner.startWorker();
      worker.onmessage = ({ data }: MessageEvent<Reply<AnswerTo<Asked>>>) => this.#receive(worker, data);
      worker.onerror = ({ message }) =>
        this.#receive(worker, { failure: `The computing failed: ${message || 'its code did not load'}.` });
      this.#giveNext(worker);
    }
    this.#report();
  }

  /** Ends the workers. What they had in hand starts afresh at the next `run`. */
  halt(): void {
    this.#waiting.unshift(...[...this.#inHand.values()].map(({ task }) => task));
    for (const worker of this.#inHand.keys()) worker.terminate();
    this.#inHand.clear();
  }

  #giveNext(worker: Worker): void {
    const task = this.#waiting.shift();
    if (task) {
      this.#inHand.set(worker, { task, share: 0 });
      worker.postMessage({ ...this.#common, task } satisfies Request<Asked>);
    } else {
      this.#inHand.delete(worker);
      worker.terminate();
    }
  }

  #receive(worker: Worker, reply: Reply<AnswerTo<Asked>>): void {
    const work = this.#inHand.get(worker);
    if (!work) return;
    if ('failure' in reply) {
      this.halt();
      return this.#owner.onEnd(reply.failure);
    }
    if ('share' in reply) {
      work.share = reply.share;
    } else {
      this.#owner.onAnswer(work.task, reply.answer);
      this.#giveNext(worker);
    }
    this.#report();
  }

  #report(): void {
    const works = [...this.#inHand.values()];
    const left = works.reduce((sum, { share }) => sum + 1 - share, this.#waiting.length);
    if (works.length + this.#waiting.length === 0) return this.#owner.onEnd();
    this.#owner.onProgress(
      1 - left / this.#count,
      works.map(({ task }) => task),
    );
  }
}
