import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { readProfile } from '../../core/machine/read-profile.ts';

export interface IronState {
  readonly position: readonly number[];
  readonly spindleOn: boolean;
  readonly spindleDuty: number;
  readonly flood: boolean;
}

/** An emulated board in a thread of its own, behind a real pty. */
export class PtyBoard {
  readonly path: string;
  /** The given profile, with this port. */
  readonly profileJson: string;
  readonly #folder = mkdtempSync(join(tmpdir(), 'fairpath-pty-'));
  readonly #worker: Worker;
  readonly #calls = new Map<number, PromiseWithResolvers<unknown>>();
  #nextId = 0;

  /** Unless it `isFreeRunning`, in real time, its clock goes on only by `step`. */
  static async start(written: { connection: object }, isFreeRunning: boolean, options = {}): Promise<PtyBoard> {
    const board = new PtyBoard(written, isFreeRunning, options);
    await board.plugIn();
    return board;
  }

  private constructor(written: { connection: object }, isFreeRunning: boolean, options: object) {
    this.path = join(this.#folder, 'board');
    this.profileJson = JSON.stringify({ ...written, connection: { ...written.connection, port: this.path } });
    const workerData = { path: this.path, profile: readProfile(this.profileJson), options, isFreeRunning };
    this.#worker = new Worker(new URL('./pty-thread.js', import.meta.url), { workerData, execArgv: [] });
    this.#worker.on('message', ({ id, result }: { id: number; result: unknown }) => {
      this.#calls.get(id)?.resolve(result);
      this.#calls.delete(id);
    });
    this.#worker.on('error', (error) => this.#calls.forEach((call) => call.reject(error)));
  }

  /** Waits for the host's first `written` bytes, and runs until `time`. Resolves to the number of bytes ever sent. */
  step(time: number, written: number): Promise<number> {
    return this.#call('step', time, written);
  }

  setOpen(isOpen: boolean): Promise<void> {
    return this.#call('setOpen', isOpen);
  }

  pull(options: { silently?: boolean } = {}): Promise<void> {
    return this.#call('pull', options);
  }

  plugIn(): Promise<void> {
    return this.#call('plugIn');
  }

  iron(): Promise<IronState> {
    return this.#call('iron');
  }

  /** Calls one of the iron's methods, such as `setDoorOpen`. */
  work(method: string, ...values: unknown[]): Promise<void> {
    return this.#call('work', method, ...values);
  }

  async end(): Promise<void> {
    if (this.#worker.threadId >= 0) await this.#call('end');
    await this.#worker.terminate();
    rmSync(this.#folder, { recursive: true, force: true });
  }

  #call<Result>(name: string, ...values: unknown[]): Promise<Result> {
    const call = Promise.withResolvers<unknown>();
    this.#calls.set(++this.#nextId, call);
    this.#worker.postMessage({ id: this.#nextId, name, values });
    return call.promise as Promise<Result>;
  }
}
