// The bridge as a process of the thread that opens it. Its stdin ends with that thread, however that comes about.
import { spawn, type ChildProcessByStdio } from 'node:child_process';
import type { Readable, Writable } from 'node:stream';
import type { Clock } from '../../control/clock.ts';
import { codeOf, messageOf } from '../../control/errors.ts';
import type { Arrival, LineState, OpenLine, SerialLine } from '../serial/line.ts';

/** At the end of its stdin it brings the axes to rest and ends. One that has not by now is hung. */
const KILL_MS = 5000;
const LAST_WORDS_LENGTH = 200;
export const NOT_LINUX =
  'EtherCAT needs Linux, since the bridge sends raw Ethernet frames in real time. Run Fairpath there';

export class Bridge {
  readonly #path: string;
  readonly #clock: Clock;
  readonly #free: Promise<void> | undefined;
  #line: BridgeLine | undefined;

  /** No process starts before `free` has resolved. */
  constructor(path: string, clock: Clock, free?: Promise<void>) {
    this.#path = path;
    this.#clock = clock;
    this.#free = free;
  }

  /** Ends the last process, and waits for its lock on the network port to go. */
  readonly open: OpenLine = () => {
    const free = Promise.all([this.close(), this.#free]);
    this.#line = new BridgeLine(this.#path, this.#clock, free, this.#line?.ended);
    return this.#line;
  };

  /** Resolves once another bridge could have the network port. */
  async close(): Promise<void> {
    this.#line?.close();
    await this.#line?.ended;
  }
}

class BridgeLine implements SerialLine {
  state: LineState = { name: 'opening' };
  /** Of this line's process, and of every one before it. */
  readonly ended: Promise<unknown>;
  readonly #exited: PromiseWithResolvers<void> = Promise.withResolvers();
  readonly #path: string;
  readonly #clock: Clock;
  #child: ChildProcessByStdio<Writable, Readable, Readable> | undefined;
  #arrivals: Arrival[] = [];
  #lastWords = '';

  constructor(path: string, clock: Clock, free: Promise<unknown>, earlier: unknown) {
    this.#path = path;
    this.#clock = clock;
    this.ended = Promise.all([earlier, this.#exited.promise]).then(() => undefined);
    free.then(() => this.#start()).catch((error: unknown) => this.#lose(whyNotStarted(path, error)));
  }

  write(bytes: Uint8Array): void {
    if (this.state.name === 'open') this.#child?.stdin.write(bytes);
  }

  take(): Arrival[] {
    return this.#arrivals.splice(0);
  }

  close(): void {
    if (this.state.name === 'closed') return;
    this.state = { name: 'closed', reason: 'The EtherCAT bridge was ended' };
    if (!this.#child) return this.#exited.resolve();
    this.#child.stdin.end();
    const timer = setTimeout(() => this.#child?.kill('SIGKILL'), KILL_MS);
    void this.#exited.promise.then(() => clearTimeout(timer));
  }

  #start(): void {
    if (this.state.name === 'closed') return;
    if (process.platform !== 'linux') return this.#lose(NOT_LINUX);
    // Detached, so that Ctrl+C in a terminal reaches only the service, which brakes on the path.
    const child = spawn(this.#path, [], { stdio: 'pipe', detached: true });
    this.#child = child;
    child.on('spawn', () => {
      if (this.state.name === 'opening') this.state = { name: 'open' };
    });
    child.on('error', (error) => this.#lose(whyNotStarted(this.#path, error)));
    // Unlike its exit, this follows the last of its output.
    child.on('close', (code, signal) => this.#lose(whyEnded(signal ?? `exit code ${code}`, this.#lastWords)));
    // A broken pipe is followed by the process's end, which says why.
    child.stdin.on('error', () => undefined);
    child.stdout.on('data', (bytes: Buffer) => {
      if (this.state.name !== 'closed') this.#arrivals.push({ time: this.#clock.now(), bytes });
    });
    child.stderr.setEncoding('utf8').on('data', (text: string) => {
      this.#lastWords = (this.#lastWords + text).slice(-LAST_WORDS_LENGTH);
    });
  }

  #lose(reason: string): void {
    this.#exited.resolve();
    if (this.state.name !== 'closed') this.state = { name: 'closed', reason };
  }
}

function whyNotStarted(path: string, error: unknown): string {
  const code = codeOf(error);
  if (code === 'ENOENT') {
    return `The EtherCAT bridge is not at ${path}. Install a Linux package of Fairpath, or build the bridge with "npm run build:bridge", which needs Rust`;
  }
  const step = code === 'EACCES' ? 'Make that file executable' : 'Reinstall Fairpath';
  return `The EtherCAT bridge at ${path} could not be started (${typeof code === 'string' ? code : messageOf(error)}). ${step}`;
}

function whyEnded(cause: string, lastWords: string): string {
  const words = lastWords.replace(/\s+/g, ' ').trim();
  return `The EtherCAT bridge has died (${words ? `${cause}: ${words}` : cause}), which leaves the drives to their watchdogs. Check that the machine is at rest`;
}
