// An emulated bus on the real clock, in a thread, and a program that starts the real bridge on it: for a real service.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { bridgeCommand } from './namespace.js';

const quoted = (word) => `'${word.replaceAll("'", `'\\''`)}'`;

export class FreeRunningBus {
  #folder = mkdtempSync(join(tmpdir(), 'fairpath-bus-'));
  #waiting = new Map();
  #lastId = 0;
  #worker;

  /** `written` is a profile as its file has it. The rest is as for `ethercatMachine`. */
  static async start(written, wiring = undefined, options = {}) {
    const bus = new FreeRunningBus(written, wiring, options);
    await bus.#answerTo(0);
    return bus;
  }

  constructor(written, wiring, options) {
    const socketPath = join(this.#folder, 'tap');
    const command = bridgeCommand(options.interface ?? written.connection.interface, `UNIX-CONNECT:${socketPath}`)
      .map(quoted)
      .join(' ');
    /** For FAIRPATH_ETHERCAT_BRIDGE. */
    this.bridgePath = join(this.#folder, 'bridge');
    const script = `#!/bin/sh\necho $$ >${quoted(join(this.#folder, 'pid'))}\nexec ${command}\n`;
    writeFileSync(this.bridgePath, script, { mode: 0o755 });
    const workerData = { socketPath, profileJson: JSON.stringify(written), wiring, options };
    this.#worker = new Worker(new URL('free-running-thread.js', import.meta.url), { workerData });
    this.#worker.on('message', ({ id, result }) => {
      this.#waiting.get(id).resolve(result);
      this.#waiting.delete(id);
    });
    this.#worker.on('error', (error) => {
      this.failure = error;
      this.#waiting.forEach(({ reject }) => reject(error));
    });
  }

  /** The iron's position and outputs, and each servo's state. */
  state() {
    return this.#call('state');
  }

  received(servo) {
    return this.#call('received', servo);
  }

  /** Calls a method of the machine, such as 'bus.dropFrames', 'iron.jam' or 'servos.1.axis.fail'. */
  work(path, ...values) {
    return this.#call('work', path, ...values);
  }

  async killBridge(signal = 'SIGKILL') {
    if (!(await this.state()).isBridgeRunning) throw new Error('No bridge is running');
    process.kill(Number(readFileSync(join(this.#folder, 'pid'), 'utf8')), signal);
  }

  /** A bridge that is still running ends with its tap. */
  async end() {
    await this.#worker.terminate();
    rmSync(this.#folder, { recursive: true });
  }

  #call(name, ...values) {
    if (this.failure) return Promise.reject(this.failure);
    this.#worker.postMessage({ id: ++this.#lastId, name, values });
    return this.#answerTo(this.#lastId);
  }

  #answerTo(id) {
    return new Promise((resolve, reject) => this.#waiting.set(id, { resolve, reject }));
  }
}
