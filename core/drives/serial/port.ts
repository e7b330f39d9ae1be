// A real serial port, for any thread. Each line is a process of its own (port-process.ts), whose messages arrive on the
// event loop of the thread that opened it.
import type { ChildProcess } from 'node:child_process';
import type { Clock } from '../../control/clock.ts';
import { messageOf } from '../../control/errors.ts';
import type { Arrival, LineState, OpenLine, SerialLine } from './line.ts';
import type { FromPort, PortSettings, ToPort } from './port-messages.ts';
import { GONE, whyNotOpened } from './port-words.ts';

/** The process ends by itself after a second of draining. */
const KILL_MS = 5000;

export interface PortOptions {
  /** Forks port-process.ts, with the advanced serialisation. */
  readonly start: () => ChildProcess;
  /** What the board is sent if the line's thread or process dies. */
  readonly lastWords?: readonly number[];
  /** No line opens before it has resolved. */
  readonly free?: Promise<void>;
}

export class Port {
  readonly #settings: PortSettings;
  readonly #clock: Clock;
  readonly #options: PortOptions;
  #line: ProcessLine | undefined;

  constructor({ port, baud }: PortSettings, clock: Clock, options: PortOptions) {
    this.#settings = { port, baud };
    this.#clock = clock;
    this.#options = options;
  }

  /** Closes the last line, and waits for its lock on the port to go. */
  readonly open: OpenLine = () => {
    const free = Promise.all([this.close(), this.#options.free]);
    this.#line = new ProcessLine(this.#settings, this.#clock, this.#options, free, this.#line?.ended);
    return this.#line;
  };

  /** Resolves once another program could open the port. */
  async close(): Promise<void> {
    this.#line?.close();
    await this.#line?.ended;
  }
}

class ProcessLine implements SerialLine {
  state: LineState = { name: 'opening' };
  /** Of this line's process, and of every one before it. */
  readonly ended: Promise<unknown>;
  readonly #exited: PromiseWithResolvers<void> = Promise.withResolvers();
  readonly #settings: PortSettings;
  readonly #clock: Clock;
  #child: ChildProcess | undefined;
  #arrivals: Arrival[] = [];

  constructor(settings: PortSettings, clock: Clock, options: PortOptions, free: Promise<unknown>, earlier: unknown) {
    this.#settings = settings;
    this.#clock = clock;
    this.ended = Promise.all([earlier, this.#exited.promise]).then(() => undefined);
    free.then(() => this.#start(options)).catch((error: unknown) => this.#lose(messageOf(error)));
  }

  write(bytes: Uint8Array): void {
    if (this.state.name === 'open') this.#send(bytes);
  }

  take(): Arrival[] {
    return this.#arrivals.splice(0);
  }

  close(): void {
    if (this.state.name === 'closed') return;
    this.state = { name: 'closed', reason: 'The port was closed' };
    if (!this.#child) return this.#exited.resolve();
    this.#send({ type: 'close' });
    const timer = setTimeout(() => this.#child?.kill('SIGKILL'), KILL_MS);
    void this.#exited.promise.then(() => clearTimeout(timer));
  }

  #start({ start, lastWords = [] }: PortOptions): void {
    if (this.state.name === 'closed') return;
    this.#child = start();
    this.#child.on('message', (message: FromPort) => this.#receive(message));
    this.#child.on('error', (error) => this.#lose(error.message));
    // Unlike its exit, this follows its last message.
    this.#child.on('close', (code, signal) => this.#lose(signal ?? `exit code ${code}`));
    this.#send({ type: 'open', ...this.#settings, lastWords });
  }

  #receive(message: FromPort): void {
    const { port, baud } = this.#settings;
    if (this.state.name === 'closed') return;
    if (message instanceof Uint8Array) this.#arrivals.push({ time: this.#clock.now(), bytes: message });
    else if (message.type === 'opened') this.state = { name: 'open' };
    else {
      const reason = this.state.name === 'open' ? GONE : whyNotOpened(port, baud, message.cause);
      this.state = { name: 'closed', reason };
    }
  }

  /** A message that cannot be sent is followed by the process's end, which says why. */
  #send(message: ToPort): void {
    this.#child?.send(message, () => undefined);
  }

  #lose(cause: string): void {
    this.#exited.resolve();
    if (this.state.name === 'closed') return;
    const reason = `Fairpath's process for ${this.#settings.port} has failed (${cause}). If it does so again, reinstall Fairpath`;
    this.state = { name: 'closed', reason };
  }
}
